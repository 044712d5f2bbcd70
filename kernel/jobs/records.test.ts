import { readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalogue } from "../notebook/catalogue";
import { paperSlugs } from "../papers";
import { scratchFolder } from "../setup/scratch.fixture";
import { lockFolder } from "./lock";
import { COSTS, paperTask } from "./papers";
import { finishedOutcome, statePath, writeOutcome } from "./records";
import { digestOf } from "./stamps";

const [paper] = catalogue().papers;
const task = paperTask(paper, "quick");
const outcome = { result: { met: true }, files: { "a.html": null, "a.json": digestOf("{}") } };
const editRecord = (edit) => (out) => {
  const record = statePath(out, "tasks", `${task.id}.json`);
  writeFileSync(record, edit(readFileSync(record, "utf8")));
};

test.each([
  ["its record has another version", editRecord((text) => text.replace('"version":1', '"version":2'))],
  ["its record is cut short", editRecord((text) => text.slice(0, 40))],
  ["a file is gone", (out) => rmSync(join(out, "a.html"))],
  ["its report is changed", (out) => writeFileSync(join(out, "a.json"), "{")],
  ["it failed", (out) => writeOutcome(out, task, { ...outcome, failure: "no" })],
  ["it ran at another scale since", (out) => writeOutcome(out, paperTask(paper, "paper"), outcome)],
])("a task is not finished if %s", (_, spoil) => {
  const out = scratchFolder({ "a.html": "", "a.json": "{}" });
  writeOutcome(out, task, outcome);
  expect(finishedOutcome(out, task)).toEqual(outcome);
  spoil(out);
  expect(finishedOutcome(out, task)).toBeUndefined();
});

test("the table of costs names only papers", () => {
  expect(paperSlugs()).toEqual(expect.arrayContaining(Object.keys(COSTS)));
});

test("a lock from another machine holds until it is no longer touched", async () => {
  const out = scratchFolder({ ".superconv/lock": "1 another.invalid" });
  const holders = [];
  const unlock = await lockFolder(out, (holder) => {
    holders.push(holder);
    utimesSync(statePath(out, "lock"), 0, 0);
  });
  unlock();
  expect(holders).toEqual(["process 1 on another.invalid"]);
});
