// The case `vtu`: a file is read, its gradient recovered, its errors estimated, and all is written again.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BENCH, lastLine, pythonFor } from "./programs";

const PHASES = ["read", "recover", "indicators", "write"] as const;

interface FileRun {
  cpu: Partial<Record<(typeof PHASES)[number], number>>;
  peak_mb: number;
}

const seconds = ({ cpu }: FileRun): number => PHASES.reduce((sum, phase) => sum + (cpu[phase] ?? 0), 0);
const inAndOut = ({ cpu }: FileRun): number => (cpu.read ?? NaN) + (cpu.write ?? NaN);

/** Prints a table of the best runs, and returns its rows for the table of ratios. */
export function raceVtu(repeats: number): string[] {
  const python = pythonFor("meshio", "import meshio");
  const folder = mkdtempSync(join(tmpdir(), "superconv-bench-"));
  const [input, output] = [join(folder, "in.vtu"), join(folder, "out.vtu")];
  const race = (n: number, encoding: string, numbering: string, withPeer: boolean): FileRun[] => {
    execFileSync(process.execPath, [join(__dirname, "vtu-input.js"), input, `${n}`, encoding, numbering]);
    const programs = [
      ["superconvergence", process.execPath, "--max-old-space-size=256", join(__dirname, "vtu-job.js")],
    ];
    if (python && withPeer) programs.push(["meshio", python, "-B", join(BENCH, "peers", "meshio_vtu.py")]);
    const rounds = Array.from({ length: repeats }, () =>
      programs.map(([, command, ...args]) => lastLine<FileRun>(command, [...args, input, output])),
    );
    return programs.map(([name], k) => {
      const best = rounds.map((round) => round[k]).reduce((a, b) => (seconds(b) < seconds(a) ? b : a));
      const times = [...PHASES.map((phase) => best.cpu[phase]), seconds(best)].map((time) => time?.toFixed(2));
      console.log(`| ${[n * n, `${encoding}, ${numbering}`, name, ...times, best.peak_mb].join(" | ")} |`);
      return best;
    });
  };
  console.log(`\n| vertices | file | program | ${PHASES.join(" | ")} | total | MiB |\n|${" --- |".repeat(9)}`);
  try {
    const encodings = ["zlib", "base64", "ascii"];
    const runs = encodings.map((encoding) => race(1000, encoding, "in order", true));
    race(1000, "zlib", "shuffled", false);
    const [small] = race(500, "zlib", "in order", false);
    const againstPeer = runs.map(([ours, peer], k) => {
      const ratio = peer ? (inAndOut(ours) / inAndOut(peer)).toFixed(2) : "no peer is installed";
      return `| VTU, ${encodings[k]}: reading and writing against meshio | ${ratio} |`;
    });
    return [
      ...againstPeer,
      `| VTU, zlib: time for four times the vertices | ${(seconds(runs[0][0]) / seconds(small)).toFixed(2)} |`,
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
