import { PACKAGE_ROOT, packageManifest } from "../setup/paths";
import type { Command } from "./command";
import { alignColumns } from "./terminal";

/** `superconv doctor` */
export const doctor: Command = {
  name: "doctor",
  summary: "Say what is installed, what is missing, and how to get it.",
  usage: "[--json]",
  example: "superconv doctor --json",
  options: { json: { help: "Print JSON." } },
  maxPositionals: 0,
  async run(args) {
    const { diagnose } = await import("../setup/diagnosis.js");
    const checks = await diagnose();
    const missing = checks.filter(({ status }) => status === "missing").map(({ name }) => name);
    const [{ version }, ok] = [packageManifest(), missing.length === 0];
    if (args.flag("json")) console.log(JSON.stringify({ ok, version, path: PACKAGE_ROOT, checks }, null, 2));
    else {
      const rows = checks.flatMap(({ status, name, found, remedy }) => [
        [status, name, found],
        ...(remedy ? [["", "", remedy]] : []),
      ]);
      const verdict = ok ? "Everything that is needed is here." : `Needed, but missing: ${missing.join(", ")}.`;
      console.log(`superconvergence ${version} in ${PACKAGE_ROOT}\n\n${alignColumns(rows)}\n\n${verdict}`);
    }
    return ok ? 0 : 1;
  },
};
