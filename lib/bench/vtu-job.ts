// `node vtu-job.js INPUT OUTPUT`: from a VTU file to one with the recovered gradient and the error indicators.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { readMesh } from "../io/read";
import { encodeMesh } from "../io/write";
import { recoverGradient } from "../recovery/operator";
import { errorIndicators } from "../study/estimate";

const [input, output] = process.argv.slice(2);
const cpu: Record<string, number> = {};

function timed<T>(phase: string, work: () => T): T {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  cpu[phase] = (user + system) / 1e6;
  return result;
}

const [file, u] = timed("read", () => {
  const read = readMesh(readFileSync(input));
  return [read, read.field("u")] as const;
});
const gradient = timed("recover", () => recoverGradient(u));
const indicator = timed("indicators", () => errorIndicators(u, gradient));
timed("write", () => {
  writeFileSync(output, "");
  for (const part of encodeMesh(file, "vtu", { gradient, indicator }).parts) appendFileSync(output, part);
});
console.log(JSON.stringify({ cpu, peak_mb: Math.round(process.resourceUsage().maxRSS / 1024) }));
