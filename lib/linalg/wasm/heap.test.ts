import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { HEAP_LIMIT, Heap } from "./heap";

test("the committed kernels are those that their source compiles to", () => {
  const script = fileURLToPath(new URL("compile.mjs", import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [script, "--check"], { encoding: "utf8" });
  expect(stderr).toBe("");
  expect(status).toBe(0);
});

test("arrays keep their contents as the heap grows, and freed room is used again", () => {
  const heap = new Heap(0);
  const [first, second] = [heap.newInts(1000, 1), heap.newInts(1000, 2)];
  const large = heap.newInts(1e6, 3);
  const moved = heap.reallocate(second, 8e6, 4000);
  expect(moved).toBeGreaterThan(large);
  expect(new Set(heap.intsAt(moved, 1000))).toEqual(new Set([2]));
  expect(new Set(heap.intsAt(large, 1e6))).toEqual(new Set([3]));
  heap.free(first);
  expect(heap.newDoubles(900)).toBe(first);
  expect(new Set(heap.doublesAt(first, 900))).toEqual(new Set([0]));
  expect(() => heap.allocate(HEAP_LIMIT)).toThrow("WebAssembly can address");
});
