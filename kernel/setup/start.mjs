// `npm start`: installs, builds, and opens the notebooks in JupyterLab. Further arguments go to `superconv lab`.
import { createRequire } from "node:module";
import { compile } from "./compile.mjs";
import { install } from "./install.mjs";
import { ROOT, SUPERCONV } from "./tools.mjs";

install();
compile();
// In this process, so that a signal to it reaches the server.
process.chdir(ROOT);
process.argv.splice(1, 1, SUPERCONV, "lab", "notebooks");
createRequire(import.meta.url)(SUPERCONV);
