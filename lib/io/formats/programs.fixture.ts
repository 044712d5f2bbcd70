// For the tests that have another program judge a file: `it.skipIf(lacksMeshio())`, then `runPython(script, folder)`.
import { execFileSync, spawnSync } from "node:child_process";

const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import meshio"]).status === 0);

/** Whether to skip the tests with a program, which is then said. In CI nothing is skipped. */
function lacks(program: string, isFound: boolean): boolean {
  if (isFound || process.env.CI === "true") return false;
  process.stderr.write(`Skipped the tests of file formats with ${program}: install it.\n`);
  return true;
}

export const lacksMeshio = (): boolean => lacks("meshio", python !== undefined);
export const lacksGmsh = (): boolean => lacks("gmsh", !spawnSync("gmsh", ["--version"]).error);

/** What a script prints when the Python that has meshio runs it in a folder. */
export function runPython(script: string, cwd: string): string {
  return execFileSync(python ?? "python3", ["-c", script], { cwd, encoding: "utf8" });
}
