import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PATIENT, runsIn, SCRIPT, startSuperconv } from "../jobs/sweep.fixture";
import { scratchFolder, superconv } from "../setup/scratch.fixture";
import { isRunning } from "../tslab/parent";

const TYPED = `// %%
import type { Pattern } from "superconvergence";
// %% tags=["parameters"]
const pattern = "regular" as Pattern;
`;

test.each([
  ["study.ts", 2, "sweep needs a file and a parameter"],
  ["study.ts --param m=1", 1, 'unknown parameter "m"'],
  ["study.ts --param n=1,x", 1, 'takes a finite number, not "x"'],
  ["typed.ts --param pattern=chevron,chevorn", 1, 'of the type Pattern, not "chevorn"'],
  ["plain.ts --param degree=1,2", 1, '// %% tags=["parameters"]\nconst degree = 1;\n'],
  ["study.ts --param n=1 --sbatch time=5", 2, "--sbatch needs --slurm"],
  ["study.ts --param n=1 --slurm --sbatch array=1-9", 2, "leave it out"],
])("sweep %s is refused before any run", (line, code, message) => {
  const cwd = scratchFolder({ "study.ts": SCRIPT, "typed.ts": TYPED, "plain.ts": "1;" });
  const { status, stderr } = superconv(cwd, "sweep", ...line.split(" "));
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
  expect(readdirSync(cwd)).toHaveLength(3);
});

test("a sweep resumes after a failure and a kill, which leaves no kernel", { timeout: 300_000 }, async () => {
  const cwd = scratchFolder({ "study.ts": SCRIPT, "fail-1": "", "hold-3": "" });
  const words = ["sweep", "study.ts", "--param", "n=1,2,3", "--param", 'label="<b>, c"', "--jobs", "1"];
  const killed = startSuperconv(cwd, ...words);
  await expect.poll(() => runsIn(cwd).length, PATIENT).toBe(3);
  expect(killed.stderr).toMatch(/superconv: n=1, .*told to fail\n(.*\n)*2 of 3 done/);

  const next = startSuperconv(cwd, ...words);
  await expect.poll(() => next.stderr, PATIENT).toContain(`Waiting for process ${killed.child.pid}`);
  killed.child.kill("SIGKILL");
  await expect.poll(() => isRunning(runsIn(cwd)[2].pid)).toBe(false);
  rmSync(join(cwd, "hold-3"));
  expect(await next.status).toBe(1);
  expect(runsIn(cwd).map(({ n }) => n)).toEqual([1, 2, 3, 1, 3]);
  expect(next.stdout).toMatch(/^n +label +square +seen\n2 .* 4 .*\n3 .* 9 .*\n$/);

  const read = (file) => readFileSync(join(cwd, "study-sweep", file), "utf8");
  expect(read("sweep.csv")).toContain('3,"<b>, c",9,"<b>, c"');
  expect(read("sweep.svg")).toContain("square");
  expect(read("sweep.html")).not.toContain("<b>, c");
  const { runs } = JSON.parse(read("sweep.json"));
  expect(runs.map(({ failure }) => Boolean(failure))).toEqual([true, false, false]);
  for (const { notebook } of runs) expect(existsSync(join(cwd, "study-sweep", notebook))).toBe(true);

  const one = ["sweep", "study.ts", "--param", "n=2", "--param", 'label="<b>, c"'];
  expect([superconv(cwd, ...one).status, runsIn(cwd).length]).toEqual([0, 5]);
  expect([superconv(cwd, ...one, "--force").status, runsIn(cwd).length]).toEqual([0, 6]);
});
