import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder, superconv } from "../setup/scratch.fixture";
import { lacksSlurm, slurm, useCluster } from "./slurm.fixture";
import { PATIENT, runsIn, SCRIPT, startSuperconv } from "./sweep.fixture";

describe.skipIf(lacksSlurm("the tests on a Slurm cluster"))("on Slurm", { timeout: 300_000 }, () => {
  useCluster();

  test("a killed task is named and alone runs again, and values and paths stay text", async () => {
    const cwd = scratchFolder({ "a study.ts": SCRIPT, "hold-2": "" });
    const label = `it's "$(touch made)" \`touch made\`, %j\n#SBATCH --hold`;
    const out = "my '$(touch made)' 100%a";
    const words = ["sweep", "a study.ts", "--param=n=1,2", `--param=label=${JSON.stringify(label)}`, "--out", out];
    const first = startSuperconv(cwd, ...words, "--slurm", "--sbatch", "time=7");
    await expect.poll(() => runsIn(cwd).length, PATIENT).toBe(2);
    const { job, index } = runsIn(cwd).find(({ n }) => n === 2);
    expect(slurm("squeue", "--noheader", `--jobs=${job}_${index}`, "--format=%l")).toBe("7:00");
    slurm("scancel", `${job}_${index}`);
    expect(await first.status).toBe(1);
    expect(first.stderr).toMatch(/superconv: n=2, .*(CANCELLED|SIGTERM)/);
    expect(first.stderr).toMatch(/Not finished.*: n=2, /);

    rmSync(join(cwd, "hold-2"));
    const second = superconv(cwd, ...words, "--slurm", "--json");
    expect(second.stderr).toContain("Submitted 1 task ");
    expect(JSON.parse(second.stdout).rows).toEqual([
      [1, label, 1, label],
      [2, label, 4, label],
    ]);
    expect(
      runsIn(cwd)
        .map(({ n }) => n)
        .sort(),
    ).toEqual([1, 2, 2]);
    expect(readdirSync(cwd, { recursive: true }).filter((path) => path.endsWith("made"))).toEqual([]);
    expect(superconv(cwd, ...words, "--slurm")).toMatchObject({
      status: 0,
      stderr: expect.not.stringMatching(/Submitted/),
    });
  });

  test("an interrupted command cancels its array, and that of a killed one is picked up", async () => {
    const cwd = scratchFolder({ "study.ts": SCRIPT, "hold-1": "" });
    const words = ["sweep", "study.ts", "--param=n=1", "--slurm"];
    const interrupted = startSuperconv(cwd, ...words, "--sbatch=--hold");
    await expect.poll(() => interrupted.stderr, PATIENT).toContain("Submitted");
    interrupted.child.kill("SIGINT");
    expect(await interrupted.status).toBe(1);
    expect(slurm("squeue", "--noheader")).toBe("");

    const killed = startSuperconv(cwd, ...words);
    await expect.poll(() => killed.stderr, PATIENT).toContain("Submitted");
    killed.child.kill("SIGKILL");
    await killed.status;
    const last = startSuperconv(cwd, ...words);
    await expect.poll(() => last.stderr, PATIENT).toContain("Picking up");
    rmSync(join(cwd, "hold-1"));
    expect(await last.status).toBe(0);
    expect(last.stderr).not.toContain("Submitted");
    expect(runsIn(cwd)).toHaveLength(1);
  });

  test("a refused submission gives Slurm's reason", () => {
    const cwd = scratchFolder({ "study.ts": SCRIPT });
    const { status, stderr } = superconv(cwd, "sweep", "study.ts", "--param=n=1", "--slurm", "--sbatch=partition=none");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^superconv: sbatch failed: .*partition.*\n$/)]);
  });

  test("reproduce asks for a paper's memory, and its result then counts as finished here", () => {
    const cwd = scratchFolder();
    const { status, stdout, stderr } = superconv(cwd, "reproduce", "ppr", "--slurm");
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/^ppr: (\d+) of \1 results met/);
    const [, job] = /Slurm job (\d+)/.exec(stderr);
    expect(slurm("squeue", "--noheader", "--states=all", `--jobs=${job}`, "--format=%m")).toBe("1.50G");
    expect(readFileSync(join(cwd, "reproduced", "index.html"), "utf8")).toContain("ppr.html");
    expect(existsSync(join(cwd, "reproduced", "ppr.html"))).toBe(true);
    expect(superconv(cwd, "reproduce", "ppr")).toMatchObject({
      status,
      stdout,
      stderr: expect.stringMatching(/^Kept 1/),
    });
  });
});
