// Ends the kernel when the program that started it is gone. The watch has a thread of its own, because the main
// thread may be in the middle of a long solve.
import { isMainThread, Worker } from "node:worker_threads";

/** Whether a process with this id exists. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function watch(): void {
  const parent = process.ppid;
  // Jupyter names itself, which covers a death before this line ran. On Windows the number is a handle, not an id.
  const starter = (process.platform !== "win32" && Number(process.env.JPY_PARENT_PID)) || parent;
  setInterval(() => {
    if (process.ppid !== parent || (starter > 0 && !isRunning(starter))) process.kill(process.pid, "SIGKILL");
  }, 500);
}

/** Starts the watch. */
export function endWithParent(): void {
  new Worker(__filename, { execArgv: [] }).unref();
}

if (!isMainThread && require.main === module) watch();
