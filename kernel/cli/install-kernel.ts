import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { writeKernelspec } from "../tslab/kernelspec";
import type { Command } from "./command";

/** The user's Jupyter data folder, as `jupyter --data-dir` finds it. */
function jupyterDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") return APPDATA ? join(APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** `superconv install-kernel` */
export const installKernel: Command = {
  name: "install-kernel",
  summary: "Register the kernel with your own Jupyter.",
  usage: "[--prefix DIR]",
  example: "superconv install-kernel --prefix .venv",
  options: { prefix: { value: "DIR", help: "Install in DIR/share/jupyter/kernels, not in your Jupyter data folder." } },
  maxPositionals: 0,
  async run(args) {
    const prefix = args.text("prefix");
    const folder = writeKernelspec(resolve(prefix ? join(prefix, "share", "jupyter") : jupyterDataFolder()));
    console.log(`Installed the kernel in ${folder}`);
    return 0;
  },
};
