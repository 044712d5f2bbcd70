// The package as a user gets it. npm's cache, and that of the embedded JupyterLab, are the user's own.
import { execFile } from "node:child_process";
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { eventually, labCommand } from "../lab/lab.fixture";
import { PACKAGE_ROOT, packageManifest } from "./paths";
import { scratchFolder } from "./scratch.fixture";
import { npmCommand, TSC } from "./tools.mjs";

const SLOW = 20 * 60_000;

async function run(cwd, program, args, options = {}) {
  const running = promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26, ...options });
  const { stdout } = await running.catch((error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)));
  return stdout;
}

const npm = (cwd, ...args) => run(cwd, ...npmCommand(args));

async function tarball() {
  const folder = scratchFolder();
  await npm(folder, "pack", PACKAGE_ROOT, "--loglevel=error");
  return join(folder, readdirSync(folder)[0]);
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl() {
  const folder = scratchFolder();
  const filter = (path) => ![".git", "node_modules", "dist"].includes(basename(path));
  for (const name of readdirSync(PACKAGE_ROOT)) {
    cpSync(join(PACKAGE_ROOT, name), join(folder, name), { recursive: true, filter });
  }
  const settings = ["user.name=test", "user.email=test", "commit.gpgsign=false", "core.compression=0"];
  for (const args of [["init"], ["add", "."], ["commit", "--no-verify", "-m", "Test"]]) {
    await run(folder, "git", [...settings.flatMap((setting) => ["-c", setting]), ...args]);
  }
  return `git+${pathToFileURL(folder)}`;
}

/** When each file and folder below this one was last changed. */
function changeTimes(folder) {
  const names = ["", ...readdirSync(folder, { recursive: true })];
  return new Map(names.map((name) => [name, lstatSync(join(folder, name)).ctimeMs]));
}

const PROGRAM = `
import { lagrange, manufactured, ppr, solveElliptic, squareMesh, type Study, saveMesh } from "superconvergence";
import { type Field, gradientError } from "superconvergence/core";
const problem = manufactured("x^2 + y^2");
const gradient: Field = ppr(solveElliptic(lagrange(squareMesh(4), 2), problem));
const error: number = gradientError(gradient, problem);
if (!(error < 1e-10) || typeof saveMesh !== "function") throw new Error("wrong");
// @ts-expect-error: the types are not any.
export const study: Study = squareMesh(1);
`;

describe.each([
  ["npm pack's tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (_, source) => {
  const project = scratchFolder({ "package.json": "{}" });
  const modules = join(project, "node_modules");
  const installed = join(modules, "superconvergence");
  const main = join(installed, "dist", "kernel", "cli", "main.js");
  const node = (...args) => run(project, process.execPath, args);
  let times: Map<string, number>;

  beforeAll(async () => {
    await npm(project, "install", await source(), "--prefer-offline", "--no-audit", "--no-fund");
    times = changeTimes(modules);
  }, SLOW);

  it("has the command", async () => {
    const printed = await npm(project, "exec", "--offline", "--no", "--", "superconv", "--version");
    expect(printed.trim()).toBe(packageManifest().version);
  });

  it("holds no tests, benchmarks or stored outputs, and the source of every map", () => {
    const files = readdirSync(installed, { recursive: true }).filter((file) => !file.startsWith("node_modules"));
    expect(files.filter((file) => /\.(test|fixture)\.|bench|\.ipynb$|\.tsbuildinfo/.test(file))).toEqual([]);
    const sources = files
      .filter((file) => file.endsWith(".js"))
      .map((file) => join(installed, `${file}.map`))
      .map((map) => join(dirname(map), JSON.parse(readFileSync(map, "utf8")).sources[0]));
    expect(sources.length).toBeGreaterThan(100);
    expect(sources.filter((file) => !existsSync(file))).toEqual([]);
  });

  it("is imported and required with its types, in a strict project without Node's or the DOM's", async () => {
    for (const name of ["import.mts", "require.cts", "plain.ts"]) writeFileSync(join(project, name), PROGRAM);
    const strict = ["--strict", "--lib", "es2022", "--target", "es2022", "--typeRoots", "none"];
    await node(TSC, ...strict, "--module", "nodenext", "import.mts", "require.cts");
    for (const name of ["import.mjs", "require.cjs"]) expect(await node(name)).toBe("");
    await node(TSC, ...strict, "--noEmit", "--module", "esnext", "--moduleResolution", "bundler", "plain.ts");
    const oldTsc = join(modules, "@tslab", "typescript-for-tslab", "bin", "tsc");
    await node(oldTsc, ...strict, "--noEmit", "--moduleResolution", "node", "plain.ts");
  });

  it("lists files that exist, and hands out the course", async () => {
    const { papers, lessons, guides } = JSON.parse(await node(main, "list", "--json"));
    const paths = [...papers, ...lessons, ...guides].flatMap(({ notebook, source }) => [notebook, source]);
    expect(papers).toHaveLength(17);
    expect(paths.filter((path) => !existsSync(path))).toEqual([]);
    await node(main, "course", "handout", "class");
    expect(readdirSync(join(project, "class"))).toHaveLength(lessons.length);
  });

  it("makes a working folder, and serves it with our kernel", { timeout: SLOW }, async () => {
    await node(main, "init", "my work");
    expect(await node(main, "sync", "--check", "my work")).toContain("in step");
    const args = [join(project, "my work"), "--embedded", "--no-browser", "--port", "0"];
    const { address, send } = await labCommand(args, { ...process.env, XDG_STATE_HOME: scratchFolder() }, main).ready();
    expect(address.pathname).toContain("start-here.ipynb");
    expect((await send("GET", "/api/contents/papers/01-ppr.ipynb")).json.type).toBe("notebook");
    const { kernel } = (await send("POST", "/api/sessions", { path: "start-here.ipynb", type: "notebook" })).json;
    await eventually(async () => (await send("GET", `/api/kernels/${kernel.id}`)).json.execution_state).toBe("idle");
  });

  it("reproduces a paper", { timeout: SLOW }, async () => {
    expect(await node(main, "reproduce", "ppr")).toMatch(/^ppr: (\d+) of \1 results met/);
  });

  it("has written nothing into the installation", () => {
    expect([...changeTimes(modules)].filter(([name, time]) => times.get(name) !== time)).toEqual([]);
  });
});
