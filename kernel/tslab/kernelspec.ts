import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { writeWithFolders } from "../notebook/files";
import { PACKAGE_ROOT } from "../setup/paths";

/** The name under which Jupyter and our notebooks know the kernel. */
export const KERNEL_NAME = "superconvergence";

/** How the kernel is shown in menus, and its language; a notebook's metadata repeats these. */
export const KERNEL_LABELS = { display_name: "TypeScript (superconvergence)", language: "typescript" } as const;

/** The language of the cells, as `kernel_info` and a notebook's metadata give it. */
export const LANGUAGE_INFO = {
  codemirror_mode: "typescript",
  file_extension: ".ts",
  mimetype: "text/typescript",
  name: "typescript",
  version: "5.0.4",
} as const;

/** The content of a `kernel.json`. */
export interface KernelSpec {
  argv: string[];
  display_name: string;
  language: string;
  interrupt_mode: "signal";
}

/** Tells Jupyter how to start this copy of the kernel, with this Node. */
export function kernelSpec(): KernelSpec {
  const launcher = join(PACKAGE_ROOT, "dist", "kernel", "tslab", "launch.js");
  const argv = [process.execPath, "--enable-source-maps", launcher, "{connection_file}"];
  return { argv, ...KERNEL_LABELS, interrupt_mode: "signal" };
}

/** The files that Jupyter serves under `kernelspecs/superconvergence/`, each name with the path of its content. */
export function kernelResources(): Record<string, string> {
  return { "plotly.min.js": require.resolve("plotly.js/dist/plotly.min.js") };
}

/** The user's Jupyter data folder, as `jupyter --data-dir` finds it. */
export function jupyterDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") return APPDATA ? join(APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** Writes `kernels/superconvergence/` into a Jupyter data folder (one on `JUPYTER_PATH`), and returns its path. */
export function writeKernelspec(dataDir: string): string {
  const folder = join(dataDir, "kernels", KERNEL_NAME);
  for (const [name, path] of Object.entries(kernelResources()))
    writeWithFolders(join(folder, name), readFileSync(path));
  writeWithFolders(join(folder, "kernel.json"), `${JSON.stringify(kernelSpec(), null, 2)}\n`);
  return folder;
}
