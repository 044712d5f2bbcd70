// One command at a time works in a folder. The holder touches its lock file, which is how a command on another machine,
// or one that finds the holder's id given to a new process, tells that the holder is gone.
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning } from "../tslab/parent";
import { statePath } from "./records";

const TOUCH_MS = 5_000;
const STALE_MS = 60_000;

/** Who holds the lock, in words, unless they are gone. */
function holderOf(lock: string): string | undefined {
  try {
    const [pid, host] = readFileSync(lock, "utf8").split(" ");
    const hasEnded = host === hostname() && (Number(pid) === process.pid || !isRunning(Number(pid)));
    return hasEnded || Date.now() - statSync(lock).mtimeMs > STALE_MS ? undefined : `process ${pid} on ${host}`;
  } catch {
    return undefined;
  }
}

/** Waits until no other command works in `out`, with a word to `onWait` if one does. Returns the lock's release. */
export async function lockFolder(out: string, onWait: (holder: string) => void): Promise<() => void> {
  const lock = statePath(out, "lock");
  mkdirSync(out, { recursive: true });
  mkdirSync(statePath(out), { recursive: true });
  const ours = `${process.pid} ${hostname()}`;
  let announced: string | undefined;
  for (;;) {
    try {
      writeFileSync(lock, ours, { flag: "wx" });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const holder = holderOf(lock);
    if (!holder) {
      rmSync(lock, { force: true });
      continue;
    }
    if (holder !== announced) onWait(holder);
    announced = holder;
    await sleep(500);
  }
  const toucher = setInterval(() => utimes(lock, new Date(), new Date(), () => {}), TOUCH_MS).unref();
  return () => {
    clearInterval(toucher);
    // A command that was suspended for long may have lost the lock to another.
    if (existsSync(lock) && readFileSync(lock, "utf8") === ours) rmSync(lock, { force: true });
  };
}
