import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { notebookOf, testServer } from "./lab.fixture";

const outputs = [{ output_type: "display_data", data: { "text/html": "<script>draw()</script>" }, metadata: {} }];
const RUN = { outputs, metadata: { trusted: true } };

const save = (lab, ...cells) =>
  lab.send("PUT", "/api/contents/n.ipynb", { type: "notebook", content: notebookOf(...cells) });

async function marks(lab, name = "n.ipynb") {
  const { json } = await lab.send("GET", `/api/contents/${name}?type=notebook`);
  return json.content.cells.map((cell) => cell.metadata.trusted === true);
}

it("trusts a notebook that was run and saved here, after a restart and as a copy too", async () => {
  const first = await testServer();
  await save(first, RUN, { outputs: [{ output_type: "stream", name: "stdout", text: "plain" }] });
  expect(first.read("n.ipynb")).not.toContain("trusted");
  await first.stop();
  const second = await testServer(first.home);
  await second.send("POST", "/api/contents", { copy_from: "n.ipynb" });
  expect(await marks(second)).toEqual([true, true]);
  expect(await marks(second, "n-Copy1.ipynb")).toEqual([true, true]);
});

it("believes no mark in a file, however it arrives", async () => {
  const lab = await testServer();
  const forged = JSON.stringify(notebookOf(RUN, { cell_type: "markdown", metadata: { trusted: true } }));
  lab.write("disk.ipynb", forged);
  lab.write("other.json", forged);
  await lab.send("PUT", "/api/contents/upload.ipynb", { type: "file", format: "base64", content: btoa(forged) });
  for (const name of ["disk.ipynb", "other.json", "upload.ipynb"])
    expect(await marks(lab, name)).toEqual([false, false]);
});

it("does not sign while one rich output has not been run, even when the others have", async () => {
  const lab = await testServer();
  await save(lab, RUN, { outputs });
  expect(await marks(lab)).toEqual([false, false]);
});

it("stops trusting a notebook that was edited elsewhere, but not one whose line ends changed", async () => {
  const lab = await testServer();
  await save(lab, RUN);
  lab.write("n.ipynb", lab.read("n.ipynb").replaceAll("\n", "\r\n"));
  expect(await marks(lab)).toEqual([true]);
  lab.write("n.ipynb", lab.read("n.ipynb").replace("draw", "steal"));
  expect(await marks(lab)).toEqual([false]);
});

it("does not trust what another user signed", async () => {
  const [theirs, ours] = [await testServer(), await testServer()];
  await save(theirs, RUN);
  ours.write("n.ipynb", theirs.read("n.ipynb"));
  expect(await marks(ours)).toEqual([false]);
});

it.skipIf(process.platform === "win32")("keeps its key from other users", async () => {
  const { home } = await testServer();
  expect(statSync(join(home, "state", "key")).mode & 0o077).toBe(0);
});

it("serves a stored output's lines as one text, and its JSON as it is", async () => {
  const lab = await testServer();
  const data = { "text/plain": ["one\n", "two"], "application/json": ["one", "two"] };
  lab.write("n.ipynb", JSON.stringify(notebookOf({ outputs: [{ output_type: "display_data", data, metadata: {} }] })));
  const { json } = await lab.send("GET", "/api/contents/n.ipynb?type=notebook");
  expect(json.content.cells[0].outputs[0].data).toEqual({ ...data, "text/plain": "one\ntwo" });
});
