import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, watch, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratchFolder } from "../setup/scratch.fixture";
import { eventually, INSTANT_NPM, labCommand, notebookOf, userWith } from "./lab.fixture";
import { listen } from "./ports";

const QUIET = ["--no-browser", "--port", "0"];

/** Notes how it was called, and announces an address as Jupyter does. */
const JUPYTER = `
  const { HOME, JUPYTER_PATH, JUPYTER_RUNTIME_DIR } = process.env;
  fs.writeFileSync(HOME + "/call.json", JSON.stringify({ args: process.argv.slice(2), JUPYTER_PATH, pid: process.pid }));
  fs.writeFileSync(JUPYTER_RUNTIME_DIR + "/jpserver-1.json", '{"url": "http://127.0.0.1:1/base/", "token": "a&b"}');
  setInterval(() => {}, 1000);`;

/** Runs until the test lets it go on. */
const SLOW_NPM = `
  fs.appendFileSync(process.env.HOME + "/fetching", process.pid + " ");
  const wait = setInterval(() => {
    if (fs.existsSync(process.env.HOME + "/fetching")) return;
    clearInterval(wait);
    ${INSTANT_NPM}
  }, 20);`;

const cached = (user) => readdirSync(join(user.XDG_CACHE_HOME, "superconvergence"));
const noteOf = (user, name) => (existsSync(join(user.HOME, name)) ? readFileSync(join(user.HOME, name), "utf8") : "");
const fetchers = (user) => noteOf(user, "fetching").split(" ").filter(Boolean);

async function busyPort(port?: number) {
  const server = createServer();
  onTestFinished(() => void server.close());
  return listen(server, port);
}

it("takes the next free port when none is asked for", async () => {
  const first = await busyPort();
  expect(first).toBeGreaterThanOrEqual(8888);
  expect(await busyPort()).toBeGreaterThan(first);
});

// The stand-in programs are scripts with a #! line.
describe.skipIf(process.platform === "win32")("superconv lab", () => {
  it("prefers the user's JupyterLab, shows it our kernel, and ends it on Ctrl-C", async () => {
    const [user, folder] = [userWith({ "jupyter-lab": JUPYTER }), scratchFolder()];
    writeFileSync(join(folder, "start-here.ipynb"), "");
    const command = labCommand([folder, ...QUIET], { ...user, JUPYTER_PATH: "/theirs" });
    expect((await command.ready()).address.href).toBe("http://127.0.0.1:1/base/lab/tree/start-here.ipynb?token=a%26b");

    const { args, JUPYTER_PATH, pid } = JSON.parse(noteOf(user, "call.json"));
    expect(args).toEqual(expect.arrayContaining(["--no-browser", "--ip=127.0.0.1", `--ServerApp.root_dir=${folder}`]));
    const [ours, theirs] = JUPYTER_PATH.split(delimiter);
    expect(theirs).toBe("/theirs");
    expect(readdirSync(join(ours, "kernels", "superconvergence"))).toContain("plotly.min.js");

    expect((await command.stop()).status).toBe(0);
    expect(() => process.kill(pid, 0)).toThrow("ESRCH");
    expect(readdirSync(user.HOME).sort()).toEqual(["bin", "call.json"]);
  });

  it("offers --embedded when the user's JupyterLab is broken, and that works", async () => {
    const user = userWith({ "jupyter-lab": "process.exit(3)", npm: INSTANT_NPM });
    const broken = await labCommand([user.HOME, ...QUIET], user).ended;
    expect(broken).toMatchObject({ status: 1, errors: expect.stringMatching(/exit status 3.*--embedded/) });
    const { address, send } = await labCommand([user.HOME, ...QUIET, "--embedded"], user).ready();
    expect(address.pathname).toBe("/lab");
    expect((await send("GET", "/api/contents")).status).toBe(200);
  });

  it.each([{ npm: INSTANT_NPM }, { "jupyter-lab": JUPYTER }])(
    "names a busy port or a missing folder",
    async (programs) => {
      const [user, port] = [userWith(programs), await busyPort(0)];
      const busy = await labCommand([user.HOME, "--no-browser", "--port", `${port}`], user).ended;
      expect(busy).toMatchObject({ status: 1, errors: expect.stringContaining(`port ${port} is in use`) });
      const missing = await labCommand([join(user.HOME, "none"), ...QUIET], user).ended;
      expect(missing).toMatchObject({ status: 1, errors: expect.stringContaining("none is not a folder") });
    },
  );

  it("gives the browser a private file, and not the token", async () => {
    const browser = 'fs.writeFileSync(process.env.HOME + "/opened", process.argv.slice(2).join(" "))';
    const user = userWith({ npm: INSTANT_NPM, browser });
    const command = labCommand([user.HOME, "--port", "0"], { ...user, BROWSER: "browser" });
    const { address } = await command.ready();
    await eventually(() => noteOf(user, "opened")).toMatch(/^file:\S+\.html$/);
    const page = fileURLToPath(noteOf(user, "opened"));
    expect(readFileSync(page, "utf8")).toContain(`url=${address}`);
    expect((statSync(page).mode | statSync(dirname(page)).mode) & 0o077).toBe(0);
    await command.stop();
    expect(existsSync(page)).toBe(false);
  });

  it("mentions init in a folder without notebooks, and only there", async () => {
    const user = userWith({ npm: INSTANT_NPM });
    const mentions = async (files) => {
      const lab = labCommand([scratchFolder(files), ...QUIET], user);
      await lab.ready();
      return (await lab.stop()).errors.includes("superconv init");
    };
    expect([await mentions({ "notes.txt": "" }), await mentions({ "papers/a.ipynb": "" })]).toEqual([true, false]);
  });

  it("says why the front end could not be fetched, and keeps nothing", async () => {
    const user = userWith({ npm: 'console.error("npm error code ENOTFOUND"); process.exit(1)' });
    const { status, errors } = await labCommand([user.HOME, ...QUIET], user).ended;
    expect(errors).toMatch(/could not fetch JupyterLab \(code ENOTFOUND\); connect to the network/);
    expect([status, cached(user)]).toEqual([1, []]);
  });

  it("builds the front end once, in spite of a kill midway and of two builds at once", async () => {
    const user = userWith({ npm: SLOW_NPM });
    const start = () => labCommand([user.HOME, ...QUIET], user);
    const killed = start();
    await eventually(() => fetchers(user)).toHaveLength(1);
    await killed.stop("SIGKILL");
    process.kill(Number(fetchers(user)[0]), "SIGKILL");
    expect(cached(user)).toEqual([expect.stringMatching(/^build-/)]);

    const [first, second, interrupted] = [start(), start(), start()];
    await eventually(() => fetchers(user)).toHaveLength(4);
    await interrupted.stop();
    expect(cached(user)).toHaveLength(2);
    rmSync(join(user.HOME, "fetching"));
    await Promise.all([first.ready(), second.ready()]);
    expect(cached(user)).toEqual([expect.stringMatching(/^lab-[0-9a-f]+$/)]);

    await start().ready();
    expect(fetchers(user)).toEqual([]);
  });

  it("leaves the old or the new notebook, whole, when it is killed in mid-save", async () => {
    const [user, folder] = [userWith({ npm: INSTANT_NPM }), scratchFolder()];
    const file = join(folder, "n.ipynb");
    const source = "x".repeat(30e6);
    for (const delay of [0, 5, 25]) {
      writeFileSync(file, JSON.stringify(notebookOf({ source: ["old"] })));
      const command = labCommand([folder, ...QUIET], user);
      const { send } = await command.ready();
      const watcher = watch(folder);
      send("PUT", "/api/contents/n.ipynb", { type: "notebook", content: notebookOf({ source }) }).catch(() => {});
      await once(watcher, "change");
      await sleep(delay);
      await command.stop("SIGKILL");
      watcher.close();
      const [line] = JSON.parse(readFileSync(file, "utf8")).cells[0].source;
      expect(line === "old" || line === source).toBe(true);
    }
  });
});
