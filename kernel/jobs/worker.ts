// What an element of a Slurm array runs, in the state folder: `node worker.js NAME`, where NAME is the array's.
import { perform } from "./perform";
import { readPlan } from "./slurm";

async function main(name: string, index: number): Promise<string | undefined> {
  const plan = readPlan("..");
  if (plan?.name !== name) return "a later command has taken this array's work over";
  return (await perform(plan.tasks[index], "..")).failure;
}

main(process.argv[2], Number(process.env.SLURM_ARRAY_TASK_ID)).then((failure) => {
  if (failure) console.error(failure);
  process.exitCode = failure ? 1 : 0;
});
