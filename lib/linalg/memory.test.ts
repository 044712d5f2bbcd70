import { afterEach, expect, test, vi } from "vitest";
import { availableMemory, requireMemory, setMemoryLimit } from "./memory";

afterEach(() => setMemoryLimit(undefined));

test("a job over the limit is refused with its estimate and a remedy", () => {
  setMemoryLimit(2e9);
  requireMemory(2e9, "the mesh", "take a smaller n");
  expect(() => requireMemory(1.234e10, "the mesh", "take a smaller n")).toThrow(
    "the mesh needs about 12.3 GB of memory, but 2 GB is available; take a smaller n",
  );
  expect(() => setMemoryLimit(Number.NaN)).toThrow("above 0");
});

test("the limit comes from Node, or from a browser", () => {
  expect(() => requireMemory(1e18, "the job", "")).toThrow("needs about");
  vi.stubGlobal("process", undefined);
  vi.stubGlobal("navigator", { deviceMemory: 2 });
  const inBrowser = availableMemory();
  vi.unstubAllGlobals();
  expect(inBrowser).toBe(2 ** 31);
});
