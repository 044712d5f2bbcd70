// The part of Jupyter Server's REST API that JupyterLab needs.
import { KERNEL_NAME, kernelSpec } from "../tslab/kernelspec";
import type { Contents } from "./contents";
import { type Fields, Refusal, textField } from "./http";
import { clientPath, isTaken } from "./root";
import type { Sessions } from "./sessions";
import type { Settings } from "./settings";

/** A status, and the JSON that goes with it. */
type Answer = [status: number, value?: unknown];

/** `id` is what stands for the star in the route. */
type Handler = (id: string, body: Fields, query: URLSearchParams) => Answer | Promise<Answer>;

/** Handlers by `METHOD route`. The first that matches is used. */
type Routes = Record<string, Handler>;

/** Answers a request for `route`, which is the path after `api/`. */
export type Api = (method: string, route: string, body: Fields, query: URLSearchParams) => Answer | Promise<Answer>;

export function createApi(contents: Contents, sessions: Sessions, settings: Settings): Api {
  const routes = { ...contentsRoutes(contents), ...kernelRoutes(sessions), ...preferenceRoutes(settings) };
  const patterns = Object.entries(routes).map(([route, handler]) => ({
    pattern: new RegExp(`^${route.replace("*", "(.*?)")}/?$`, "s"),
    handler,
  }));
  return (method, route, body, query) => {
    // Only a file has checkpoints. In a folder, that is a name like any other.
    const owner = /^contents\/(.+)\/checkpoints(?:\/checkpoint)?$/s.exec(route)?.[1];
    const isCheckpoint = owner !== undefined && contents.find(owner)?.type !== "directory";
    const request = `${method} ${isCheckpoint ? route.replace("contents", "saved") : route}`;
    for (const { pattern, handler } of patterns) {
      const match = pattern.exec(request);
      if (match) return handler(match[1] ?? "", body, query);
    }
    throw new Refusal(404, `This server has no ${method} api/${route}.`);
  };
}

/** The answer to a request that has been carried out and has nothing to tell. */
function done(_result: unknown): Answer {
  return [204];
}

function contentsRoutes(contents: Contents): Routes {
  const { checkpoints } = contents;
  const file = (id: string): string => contents.describe(clientPath(id)).path;
  return {
    "GET contents(?:/*)?": (id, _, query) => [
      200,
      query.get("content") === "0"
        ? contents.describe(clientPath(id))
        : contents.read(clientPath(id), query.get("type"), query.get("format")),
    ],
    "POST contents(?:/*)?": (id, body) => [
      201,
      body.copy_from === undefined
        ? contents.create(clientPath(id), body)
        : contents.copy(clientPath(textField(body, "copy_from")), clientPath(id)),
    ],
    "PUT contents/*": (id, body) => [
      isTaken(contents.root.resolve(clientPath(id))) ? 200 : 201,
      contents.save(clientPath(id), body),
    ],
    "PATCH contents/*": (id, body) => [200, contents.rename(clientPath(id), clientPath(textField(body, "path")))],
    "DELETE contents/*": (id) => done(contents.delete(clientPath(id))),

    "GET saved/*/checkpoints": (id) => [200, checkpoints.list(file(id))],
    "POST saved/*/checkpoints": (id) => [201, checkpoints.create(file(id))],
    "POST saved/*/checkpoints/checkpoint": (id) => done(contents.restoreCheckpoint(file(id))),
    "DELETE saved/*/checkpoints/checkpoint": (id) => done(checkpoints.remove(file(id))),
  };
}

function kernelRoutes(sessions: Sessions): Routes {
  const kernelspecs = { [KERNEL_NAME]: { name: KERNEL_NAME, spec: kernelSpec(), resources: {} } };
  return {
    "GET kernelspecs": () => [200, { default: KERNEL_NAME, kernelspecs }],

    "GET sessions": () => [200, sessions.list()],
    "POST sessions": async (_, body) => [201, await sessions.open(body)],
    "GET sessions/*": (id) => [200, sessions.read(id)],
    "PATCH sessions/*": async (id, body) => [200, await sessions.update(id, body)],
    "DELETE sessions/*": (id) => sessions.close(id).then(done),

    "GET kernels": () => [200, sessions.kernels().map((kernel) => kernel.model)],
    "GET kernels/*": (id) => [200, sessions.kernel(id).model],
    "DELETE kernels/*": (id) => sessions.kernel(id).shutDown().then(done),
    "POST kernels/*/interrupt": (id) => done(sessions.kernel(id).interrupt()),
    "POST kernels/*/restart": async (id) => {
      const kernel = sessions.kernel(id);
      await kernel.start();
      return [200, kernel.model];
    },
  };
}

function preferenceRoutes(settings: Settings): Routes {
  // A workspace is the layout of the tabs. It lasts as long as the server, so that a reload keeps it.
  const workspaces = new Map<string, Fields>();
  const identity = { username: "user", name: "user", display_name: "user", initials: "U", color: null };
  return {
    "GET settings": () => [200, { settings: settings.list() }],
    "GET settings/*": (id) => [200, settings.read(id)],
    "PUT settings/*": (id, body) => done(settings.write(id, textField(body, "raw"))),

    "GET workspaces": () => [200, { workspaces: { ids: [...workspaces.keys()], values: [...workspaces.values()] } }],
    "GET workspaces/*": (id) => [200, workspaces.get(id) ?? { data: {}, metadata: { id } }],
    "PUT workspaces/*": (id, body) => done(workspaces.set(id, body)),

    "GET nbconvert": () => [200, {}],
    "GET me": () => [200, { identity, permissions: {} }],
    "GET translations(?:/*)?": () => [200, { data: {}, message: "" }],
  };
}
