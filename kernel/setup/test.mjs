// `npm test`: every check, the quick ones first. With arguments, it runs only the unit tests that they select.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { compile } from "./compile.mjs";
import { install } from "./install.mjs";
import { fail, filesIn, node, ROOT, run, SUPERCONV, TSC } from "./tools.mjs";

const MODULES = join(ROOT, "node_modules");
const notices = [];

/** Leaves out a check, and says so at the end. CI leaves out nothing. */
function skip(notice) {
  if (process.env.CI === "true") fail(`CI skips nothing, but ${notice}`);
  notices.push(`Skipped: ${notice}`);
}

function step(name) {
  console.log(`\n== ${name}`);
}

function unitTests(...args) {
  node(join(MODULES, "vitest", "vitest.mjs"), "run", ...args);
}

/** A type that is too new for the cells' compiler would silently be `any` there. */
function checkDeclarations() {
  const options = "--noEmit --lib es2022 --target es2022 --moduleResolution node --typeRoots none".split(" ");
  node(join(MODULES, "@tslab", "typescript-for-tslab", "bin", "tsc"), ...options, "dist/kernel/index.d.ts");
}

/** The notebooks that have a source. */
function storedNotebooks() {
  const files = filesIn("notebooks");
  const notebooks = files.filter((file) => file.endsWith(".ipynb"));
  const strays = notebooks.filter((file) => !files.includes(file.replace(/([^/]+)\.ipynb$/, "src/$1.ts")));
  for (const file of strays) skip(`${file} has no source; "superconv sync" with its path writes one`);
  return notebooks.filter((file) => !strays.includes(file));
}

/** A client that is not ours runs a notebook, through the kernelspec that `install-kernel` writes. */
function checkWithNbconvert(notebook, scratch) {
  if (spawnSync("jupyter-nbconvert", ["--version"]).status !== 0) {
    return skip(`nbconvert is not installed, so it did not run ${notebook}`);
  }
  node(SUPERCONV, "install-kernel", "--prefix", scratch);
  const env = { ...process.env, JUPYTER_PATH: join(scratch, "share", "jupyter") };
  const options = ["--to=notebook", "--execute", "--ExecutePreprocessor.timeout=600", "--output=nbconvert"];
  run("jupyter-nbconvert", [...options, `--output-dir=${scratch}`, notebook], { env });
  if (!readFileSync(join(scratch, "nbconvert.ipynb"), "utf8").includes("application/vnd.plotly.v1+json")) {
    fail(`nbconvert ran ${notebook} but received no figure`);
  }
}

/** Runs a guide or a lesson, in which every check must accept the solution above it. Returns what is wrong. */
async function faultsOf(notebook, scratch) {
  const out = join(scratch, basename(notebook));
  const options = { cwd: ROOT, stdio: ["ignore", "ignore", "inherit"] };
  const [status] = await once(spawn(process.execPath, [SUPERCONV, "run", notebook, "--out", out], options), "close");
  if (status !== 0) return [`${notebook} did not run to its end`];
  return JSON.parse(readFileSync(out, "utf8"))
    .cells.flatMap((cell) => cell.outputs ?? [])
    .flatMap(({ data }) => data?.["application/vnd.superconvergence.check+json"] ?? [])
    .filter(({ result }) => result !== "right")
    .map(({ exercise, reason }) => `${notebook}, ${exercise}: ${reason}`);
}

/** Runs them two at a time. */
async function checkNotebooksRun(notebooks, scratch) {
  const [waiting, faults] = [notebooks.values(), []];
  const work = async () => {
    for (const notebook of waiting) faults.push(...(await faultsOf(notebook, scratch)));
  };
  await Promise.all([work(), work()]);
  if (faults.length > 0) fail(faults.join("\n"));
}

async function checkEverything() {
  step("Lint");
  node(join(MODULES, "@biomejs", "biome", "bin", "biome"), "check", "--error-on-warnings");
  step("Types of the notebooks, and of the package as a cell sees it");
  node(TSC, "-p", "tsconfig.notebooks.json");
  checkDeclarations();
  step("Notebooks match their sources, and fit in 1 MB");
  const notebooks = storedNotebooks();
  node(SUPERCONV, "sync", "--check", "notebooks");
  step("Unit tests");
  unitTests();

  const scratch = mkdtempSync(join(tmpdir(), "superconv-test-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  const papers = notebooks.filter((file) => file.startsWith("notebooks/papers/"));
  const others = notebooks.filter((file) => !papers.includes(file));
  step("Guides and lessons");
  await checkNotebooksRun(others, scratch);
  step("Papers");
  node(SUPERCONV, "reproduce", "--all", "--out", join(scratch, "reproduced"));
  step("nbconvert");
  checkWithNbconvert(papers[0], scratch);
  console.log(["\nAll checks passed.", ...notices].join("\n"));
}

install();
compile();
if (process.argv.length > 2) unitTests(...process.argv.slice(2));
else await checkEverything();
