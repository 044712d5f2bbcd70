import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runPool } from "./pool";

test("every item runs once, within the limits unless it is alone", async () => {
  const items = fc.array(fc.record({ gigabytes: fc.nat(12), ticks: fc.nat(4) }).map((item) => ({ ...item })));
  const property = fc.asyncProperty(items, fc.integer({ min: 1, max: 4 }), async (list, jobs) => {
    const [running, done] = [new Set(), []];
    const work = async (item) => {
      running.add(item);
      expect(running.size).toBeLessThanOrEqual(jobs);
      if (running.size > 1)
        expect([...running].reduce((sum, { gigabytes }) => sum + gigabytes, 0)).toBeLessThanOrEqual(8);
      for (let i = 0; i < item.ticks; i++) await tick();
      running.delete(item);
      done.push(list.indexOf(item));
    };
    await runPool(list, work, { jobs, gigabytes: 8, gigabytesOf: ({ gigabytes }) => gigabytes });
    expect(done.sort((a, b) => a - b)).toEqual([...list.keys()]);
  });
  await fc.assert(property, { seed: 1 });
});

test("a small item passes one that does not fit yet", async () => {
  const started = [];
  const work = async (size) => {
    started.push(size);
    await tick();
  };
  await runPool([5, 4, 1], work, { jobs: 2, gigabytes: 8, gigabytesOf: (size) => size });
  expect(started).toEqual([5, 1, 4]);
});
