import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { paperSlugs } from "../papers";
import { scratchFolder, superconv } from "../setup/scratch.fixture";
import { COMMANDS } from "./commands";

const SCRIPT = `// %% tags=["parameters"]
const n = 2;

// %%
import { display } from "tslab";
console.log(n * n);
console.error("a warning");
display.svg('<svg xmlns="http://www.w3.org/2000/svg"/>');
if (n < 0) throw new RangeError("n is negative");
`;
const files = { "src/study.ts": SCRIPT, "loose.ts": "1;", "cut.ipynb": "{", "latin.ts": new Uint8Array([0xe9]) };

describe("help", () => {
  const cwd = scratchFolder();

  test.each(Object.keys(COMMANDS))("lists %s, which has an example of its own", (name) => {
    expect(superconv(cwd, "--help").stdout).toContain(`\n  ${name} `);
    const { status, stdout } = superconv(cwd, name, "--help");
    expect(status).toBe(0);
    expect(stdout).toContain(`Example:\n  superconv ${name}`);
  });

  test("goes to standard error when no command is given", () => {
    expect(superconv(cwd)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
    expect(superconv(cwd, "--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  });
});

describe("a mistake gets one line", () => {
  const cwd = scratchFolder(files);

  test.each([
    ["snyc", 2, 'unknown command "snyc"; did you mean "sync"?'],
    ["constructor", 2, "unknown command"],
    ["sync --chek", 2, 'did you mean "--check"?'],
    ["sync --check=yes", 2, "--check takes no value"],
    ["sync --check --execute", 2, "--check writes nothing"],
    ["sync --from sorce a.ts", 2, 'did you mean "source"?'],
    ["sync --from source", 2, "name the file"],
    ["sync loose.ts", 1, "loose.ts has no pair"],
    ["reproduce", 2, "name the papers or give --all"],
    ["reproduce ppr --all", 2, "but not both"],
    ["reproduce ppr --jobs 0", 2, "--jobs must be a whole number of at least 1"],
    ["reproduce ppr --scale papr", 2, 'did you mean "paper"?'],
    ["reproduce prp", 1, 'unknown paper "prp"; did you mean "ppr"?'],
    ["run", 2, "run needs a file"],
    ["run a.ts b.ts", 2, 'unexpected "b.ts"'],
    ["run loose.ts --out", 2, "--out needs a value"],
    ["run loose.ts --out loose.ts", 2, "--out must end in"],
    ["run loose.ts --out a.html --out b.html", 2, "given twice"],
    ["run loose.ts --out cut.ipynb/a.html", 1, "a file stands where a folder is needed"],
    ["run loose.ts --param n", 2, "--param takes NAME=VALUE"],
    ["run src/study.ts --param m=1", 1, 'unknown parameter "m"'],
    ["run lose.ts", 1, "did you mean loose.ts?"],
    ["run src", 1, "not a notebook or a script"],
    ["run cut.ipynb", 1, "not whole JSON"],
    ["run latin.ts", 1, "not UTF-8"],
  ])("superconv %s", (line, code, message) => {
    const { status, stdout, stderr } = superconv(cwd, ...line.split(" "));
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^superconv: .*\n$/);
    expect([status, stdout]).toEqual([code, ""]);
  });
});

test("run prints a script's text, and saves its figures and its page", () => {
  const cwd = scratchFolder(files);
  const { status, stdout, stderr } = superconv(cwd, "run", "src/study.ts", "--param", "n=3", "--out", "out/a.html");
  expect([status, stdout]).toEqual([0, "9\n"]);
  expect(stderr).toContain("a warning");
  for (const file of ["a.html", "plotly.min.js", "katex/katex.min.css", "study-figures/output-1.svg"]) {
    expect(existsSync(join(cwd, "out", file)), file).toBe(true);
  }
});

test("a failed run exits with 1, names the line, and writes what it got", () => {
  const cwd = scratchFolder(files);
  const { status, stderr } = superconv(cwd, "run", "src/study.ts", "--param=n=-1", "--out", "a.ipynb");
  expect(status).toBe(1);
  expect(stderr).toMatch(/superconv: src\/study.ts, cell \[2\], line 5: RangeError: n is negative\n$/);
  expect(JSON.parse(readFileSync(join(cwd, "a.ipynb"), "utf8")).cells[1].outputs.at(-1).ename).toBe("RangeError");
});

test("sync --check fails until sync has run, and writes nothing", () => {
  const cwd = scratchFolder(files);
  expect(superconv(cwd, "sync", "--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("is missing") });
  expect(existsSync(join(cwd, "study.ipynb"))).toBe(false);
  expect(superconv(cwd, "sync", "--execute").status).toBe(0);
  expect(readFileSync(join(cwd, "study.ipynb"), "utf8")).toContain('"4\\n"');
  expect(superconv(cwd, "sync", "--check").status).toBe(0);
  writeFileSync(join(cwd, "src/study.ts"), `${SCRIPT}n;\n`);
  expect(superconv(cwd, "sync", "--check", "study.ipynb").stderr).toContain("study.ipynb is behind");
});

test("list has a notebook for every paper that has data, twelve lessons, and start-here as the first guide", () => {
  const { papers, lessons, guides } = JSON.parse(superconv(scratchFolder(), "list", "--json").stdout);
  expect(papers.map(({ slug }) => slug).sort()).toEqual(paperSlugs());
  expect([guides[0].slug, lessons.length]).toEqual(["start-here", 12]);
  for (const { notebook } of [...papers, ...lessons]) expect(existsSync(notebook), notebook).toBe(true);
});

test("install-kernel writes a kernelspec, with Plotly beside it", () => {
  const cwd = scratchFolder();
  expect(superconv(cwd, "install-kernel", "--prefix", "env").status).toBe(0);
  const folder = join(cwd, "env/share/jupyter/kernels/superconvergence");
  const { argv, language } = JSON.parse(readFileSync(join(folder, "kernel.json"), "utf8"));
  expect([argv[0], argv.at(-1), language]).toEqual([process.execPath, "{connection_file}", "typescript"]);
  expect([argv.at(-2), join(folder, "plotly.min.js")].map(existsSync)).toEqual([true, true]);
});
