import { join, resolve } from "node:path";
import { jupyterDataFolder, writeKernelspec } from "../tslab/kernelspec";
import type { Command } from "./command";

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
