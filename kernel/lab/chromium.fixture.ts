// For any test that needs a browser: `describe.skipIf(lacksChromium("the test of ..."))`, then `launchChromium()`.
import { type Browser, chromium } from "playwright-core";
import { findExecutable } from "./executables";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const REMEDY = "install Chromium, or set CHROMIUM to the path of it or of Chrome";

const executablePath = process.env.CHROMIUM || NAMES.map(findExecutable).find(Boolean);

/** Whether to skip `what`, which is then said. In CI nothing is skipped, so a missing browser fails the test. */
export function lacksChromium(what: string): boolean {
  if (executablePath || process.env.CI === "true") return false;
  // Vitest drops the console's output from a file in which no test runs.
  process.stderr.write(`Skipped ${what}: ${REMEDY}.\n`);
  return true;
}

/** A headless browser that also works in a container, with no GPU and little shared memory. */
export function launchChromium(): Promise<Browser> {
  if (!executablePath) throw new Error(`there is no browser; ${REMEDY}`);
  return chromium.launch({ executablePath, args: ["--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"] });
}
