import { expect, test } from "vitest";
import { PROGRESS_MIME } from "./mime";
import { progressBar } from "./progress";

/** A bar with a clock to set by hand, and the messages of the cell that is running. */
function setUp() {
  const state = { time: 0, sent: [], writer: undefined };
  const nextCell = () => {
    const sent = [];
    state.sent = sent;
    state.writer = ({ data, transient }, update) =>
      sent.push({ ...data[PROGRESS_MIME], html: data["text/html"], id: transient.display_id, update });
  };
  nextCell();
  const listener = progressBar(
    () => state.writer,
    () => state.time,
  );
  const report = (time, label, fraction) => {
    state.time = time;
    listener(label, fraction);
  };
  return { state, nextCell, report };
}

test("short work shows nothing, however often it is done", () => {
  const { state, report } = setUp();
  for (let start = 0; start < 5000; start += 500)
    for (const part of [0, 0.5, 1]) report(start + 400 * part, "solve", part);
  expect(state.sent).toEqual([]);
});

test("long work has one bar, updated a few times a second and emptied at the end", () => {
  const { state, report } = setUp();
  for (let time = 0; time <= 3000; time += 5) report(time, "<solve>", time / 3000);
  expect(state.sent.map(({ update }) => update)).toEqual([false, ...Array(8).fill(true)]);
  expect(new Set(state.sent.map(({ id }) => id)).size).toBe(1);
  expect(state.sent[0]).toMatchObject({ fraction: 1 / 3, html: expect.stringContaining("&lt;solve&gt; 33%") });
  expect(state.sent.at(-1)).toMatchObject({ fraction: 1, html: "" });
});

test("labels nest, and the end of inner work leaves the bar", () => {
  const { state, report } = setUp();
  report(0, "study", 0.25);
  report(1000, "solve", 0.5);
  report(2000, "solve", 1);
  report(2100, "assemble", 0.5);
  report(3000, "study", 0.5);
  expect(state.sent.map(({ label, fraction }) => [label, fraction])).toEqual([
    ["study › solve", 0.25],
    ["study", 0.25],
    ["study", 0.5],
  ]);
});

test("work that never ends is forgotten by the next cell", () => {
  const { state, report, nextCell } = setUp();
  report(0, "study", 0);
  report(2000, "study", 0.5);
  const [interrupted] = state.sent;
  nextCell();
  report(9000, "solve", 0);
  report(10_000, "solve", 0.5);
  expect(state.sent).toMatchObject([{ label: "solve", update: false }]);
  expect(state.sent[0].id).not.toBe(interrupted.id);
});
