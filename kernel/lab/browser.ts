import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

/** The command that opens an address in the user's browser. */
function opener(): string[] {
  if (process.env.BROWSER) return [process.env.BROWSER];
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler"];
  return [process.platform === "darwin" ? "open" : "xdg-open"];
}

/**
 * Opens `address` in the browser. Every user of a machine can read a command line, so the browser is given a page
 * in the private folder `scratch`, which leads on to the address and its token.
 */
export function openBrowser(address: string, scratch: string): void {
  const page = path.join(scratch, "open.html");
  const link = address.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const html = `<!doctype html><meta charset="utf-8"><meta http-equiv="refresh" content="0;url=${link}">
<title>JupyterLab</title><a href="${link}">Open JupyterLab</a>\n`;
  writeFileSync(page, html, { mode: 0o600 });

  const [program, ...args] = opener();
  const child = spawn(program, [...args, pathToFileURL(page).href], { stdio: "ignore", detached: true });
  // A program that cannot be run emits `error`, and then `close` with a negative code.
  child.on("error", () => {});
  child.on("close", (code) => {
    if (code !== 0) console.error("No browser could be opened. Copy the address into one.");
  });
  child.unref();
}
