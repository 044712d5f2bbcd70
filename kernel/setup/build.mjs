// Compiles lib/ and kernel/ to dist/.
import { spawnSync } from "node:child_process";

const tsc = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.json"], {
  stdio: "inherit",
});
process.exitCode = tsc.status ?? 1;
