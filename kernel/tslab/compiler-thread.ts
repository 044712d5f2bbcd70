// Runs the compiler in a thread of its own. Its syntax trees are most of the kernel's heap, and each large array that a
// cell allocates may start a collection of the heap; beside them, a large solve takes a quarter more CPU time.
import {
  isMainThread,
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
  workerData,
} from "node:worker_threads";
import type { Converter } from "tslab/dist/converter";
import { adoptScripts, type CompiledScript, takeScripts } from "./positions";

type Method = Exclude<keyof Converter, "close">;

interface Link {
  port: MessagePort;
  /** Set to 1 when an answer is ready. */
  signal: Int32Array;
}

interface Answer {
  value?: unknown;
  error?: unknown;
  scripts: CompiledScript[];
}

function answerCalls({ port, signal }: Link): void {
  const answer = (result: Omit<Answer, "scripts">): void => {
    port.postMessage({ ...result, scripts: takeScripts() });
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  };
  let converter: Converter | undefined;
  const ready = (): Converter => {
    converter ??= (require("./compiler") as typeof import("./compiler")).createCellConverter();
    return converter;
  };
  // The kernel waits for each answer, so no error may end this thread. One at its start is met again by the first call.
  process.on("uncaughtException", () => {});
  setImmediate(ready);
  port.on("message", ([method, args]: [Method, unknown[]]) => {
    try {
      const value = (ready()[method] as (...args: unknown[]) => unknown)(...args);
      // A completion also holds the compiler's own entries, which cannot be sent and which nobody reads.
      answer({ value: method === "complete" ? { ...(value as object), original: undefined } : value });
    } catch (error) {
      answer({ error });
    }
  });
}

/** The converter for this process's working folder. Its calls block until the compiler's thread has answered. */
export function startCellConverter(): Converter {
  const { port1: port, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(__filename, { workerData: { port: port2, signal }, transferList: [port2], execArgv: [] });
  worker.unref();
  const remote =
    <M extends Method>(method: M) =>
    (...args: Parameters<Converter[M]>): ReturnType<Converter[M]> => {
      Atomics.store(signal, 0, 0);
      port.postMessage([method, args]);
      Atomics.wait(signal, 0, 0);
      const answer = receiveMessageOnPort(port)?.message as Answer;
      adoptScripts(answer.scripts);
      if ("error" in answer) throw answer.error;
      return answer.value as ReturnType<Converter[M]>;
    };
  return {
    convert: remote("convert"),
    inspect: remote("inspect"),
    complete: remote("complete"),
    addModule: remote("addModule"),
    close: () => void worker.terminate(),
  };
}

if (!isMainThread && require.main === module) answerCalls(workerData as Link);
