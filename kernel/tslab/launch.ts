// The program that Jupyter starts: the real tslab, assembled from its parts. Its argument is the connection file.
import { runtimeError } from "./errors";
import { createCellExecutor } from "./executor";
import { sharePackages } from "./packages";
import { endWithParent } from "./parent";
import { serve } from "./server";

// Deep enough for a trace to reach the cell from inside the library.
Error.stackTraceLimit = 50;

endWithParent();
sharePackages();
const executor = createCellExecutor();
process.on("SIGINT", () => executor.interrupt());

serve(executor, process.argv[2]).then(
  // An error in a timer or a forgotten promise is shown under the last cell, and the variables live on.
  () => {
    const report = (thrown: unknown): void => console.error(runtimeError(thrown).traceback.join("\n"));
    process.on("uncaughtException", report).on("unhandledRejection", report);
  },
  (error: Error) => {
    console.error(error.message);
    process.exit(1);
  },
);
