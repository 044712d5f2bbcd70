import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { TRASH } from "./contents";
import { notebookOf, THEMES, testServer } from "./lab.fixture";

const BYTES = Buffer.from(Array.from({ length: 768 }, (_, i) => i % 256));
const text = (content) => ({ type: "file", format: "text", content });
const chunk = (number, bytes) => ({ type: "file", format: "base64", chunk: number, content: bytes.toString("base64") });

it("lists a folder, and opens text, binary files and notebooks", async () => {
  const lab = await testServer();
  lab.write("a b/∇ #1%.txt", "∇u");
  lab.write("a b/data.bin", BYTES);
  lab.write("a b/n.ipynb", JSON.stringify(notebookOf({ source: "1" })));
  const get = async (name, query = "") =>
    (await lab.send("GET", `/api/contents/a%20b/${encodeURIComponent(name)}${query}`)).json;

  expect((await get("")).content.map(({ path, type }) => [path, type]).sort()).toEqual([
    ["a b/data.bin", "file"],
    ["a b/n.ipynb", "notebook"],
    ["a b/∇ #1%.txt", "file"],
  ]);
  expect(await get("∇ #1%.txt")).toMatchObject({ format: "text", content: "∇u", size: 4 });
  expect(await get("∇ #1%.txt", "?content=0")).toMatchObject({ format: null, content: null });
  expect(await get("data.bin")).toMatchObject({ format: "base64", content: BYTES.toString("base64") });
  expect((await get("data.bin", "?format=text")).message).toContain("not UTF-8");
  expect((await get("n.ipynb")).content.cells[0].source).toBe("1");
  expect((await get("n.ipynb", "?type=file&format=text")).content).toBe(lab.read("a b/n.ipynb"));
  expect((await lab.send("GET", "/api/contents/missing")).status).toBe(404);
});

it("says what is wrong with a broken notebook, and never saves one", async () => {
  const lab = await testServer();
  lab.write("n.ipynb", "{");
  expect((await lab.send("GET", "/api/contents/n.ipynb")).json.message).toContain("not valid JSON");
  const bodies = [{ type: "notebook" }, { type: "notebook", content: { cells: [1] } }, { format: "text" }, {}];
  for (const body of bodies) expect((await lab.send("PUT", "/api/contents/n.ipynb", body)).status).toBe(400);
  expect(lab.read("n.ipynb")).toBe("{");
});

it("creates notebooks, files and folders under free names", async () => {
  const lab = await testServer();
  const names = [];
  for (const body of [{ type: "notebook" }, { type: "file", ext: ".ts" }, { type: "directory" }]) {
    for (let i = 0; i < 2; i++) names.push((await lab.send("POST", "/api/contents/", body)).json.path);
  }
  expect(names.join()).toBe(
    "Untitled.ipynb,Untitled1.ipynb,untitled.ts,untitled1.ts,Untitled Folder,Untitled Folder 1",
  );
  expect(JSON.parse(lab.read("Untitled.ipynb"))).toMatchObject({ cells: [], nbformat: 4 });
  expect(statSync(lab.at("Untitled Folder")).isDirectory()).toBe(true);
});

it("saves a file and keeps its permissions, but not onto a folder or into a missing one", async () => {
  const lab = await testServer();
  expect((await lab.send("PUT", "/api/contents/a.txt", text("one"))).status).toBe(201);
  chmodSync(lab.at("a.txt"), 0o600);
  const { mode } = statSync(lab.at("a.txt"));
  expect((await lab.send("PUT", "/api/contents/a.txt", text("two"))).status).toBe(200);
  expect([lab.read("a.txt"), statSync(lab.at("a.txt")).mode]).toEqual(["two", mode]);

  lab.write("sub/b.txt", "");
  expect((await lab.send("PUT", "/api/contents/sub", text(""))).json.message).toContain("is a folder");
  expect((await lab.send("PUT", "/api/contents/gone/a.txt", text(""))).json.message).toContain("does not exist");
});

it("saves a notebook of any language, a line of source to a line of the file", async () => {
  const lab = await testServer();
  const content = { ...notebookOf({ source: "a\nb" }), metadata: { kernelspec: { language: "python" } } };
  await lab.send("PUT", "/api/contents/n.ipynb", { type: "notebook", content });
  expect(JSON.parse(lab.read("n.ipynb"))).toMatchObject({
    metadata: content.metadata,
    cells: [{ source: ["a\n", "b"] }],
  });
});

it("renames and moves, but overwrites nothing", async () => {
  const lab = await testServer();
  lab.write("a.txt", "a");
  lab.write("sub/b.txt", "b");
  const rename = async (from, to) => (await lab.send("PATCH", `/api/contents/${from}`, { path: to })).status;
  expect(await rename("a.txt", "sub/b.txt")).toBe(409);
  expect(await rename("a.txt", "sub")).toBe(409);
  expect(await rename("sub", "sub/inner")).toBe(400);
  expect(await rename("", "elsewhere")).toBe(400);
  expect(await rename("a.txt", "sub/c.txt")).toBe(200);
  expect(await rename("sub", "Sub")).toBe(200);
  expect([lab.read("Sub/b.txt"), lab.read("Sub/c.txt"), readdirSync(lab.at(""))]).toEqual(["b", "a", ["Sub"]]);
});

it("copies files and folders under free names", async () => {
  const lab = await testServer();
  lab.write("sub/a.txt", "a");
  const copy = async (from, folder) => (await lab.send("POST", `/api/contents/${folder}`, { copy_from: from })).json;
  expect((await copy("sub/a.txt", "sub")).path).toBe("sub/a-Copy1.txt");
  expect((await copy("sub/a.txt", "")).path).toBe("a.txt");
  expect((await copy("sub", "")).path).toBe("sub-Copy1");
  expect(lab.read("sub-Copy1/a-Copy1.txt")).toBe("a");
  expect((await copy("sub", "sub")).message).toContain("into itself");
});

it("deletes into a trash that keeps every version and whole folders", async () => {
  const lab = await testServer();
  for (const version of ["first", "second"]) {
    lab.write("sub/a.txt", version);
    expect((await lab.send("DELETE", "/api/contents/sub")).status).toBe(204);
  }
  expect(existsSync(lab.at("sub"))).toBe(false);
  const deletions = readdirSync(lab.at(TRASH)).filter((name) => name !== ".gitignore");
  expect(deletions.map((name) => lab.read(join(TRASH, name, "sub/a.txt"))).sort()).toEqual(["first", "second"]);
  expect((await lab.send("DELETE", "/api/contents/")).status).toBe(400);
  expect((await lab.send("DELETE", "/api/contents/sub")).status).toBe(404);
});

it("uploads in chunks, replacing the old file only at the end, and downloads the same bytes", async () => {
  const lab = await testServer();
  lab.write("a.bin", "old");
  await lab.send("PUT", "/api/contents/a.bin", chunk(1, BYTES.subarray(0, 100)));
  await lab.send("PUT", "/api/contents/a.bin", chunk(2, BYTES.subarray(100, 500)));
  expect(lab.read("a.bin")).toBe("old");
  await lab.send("PUT", "/api/contents/a.bin", chunk(-1, BYTES.subarray(500)));
  await lab.send("PUT", "/api/contents/whole.bin", chunk(undefined, BYTES));
  expect(readFileSync(lab.at("a.bin"))).toEqual(BYTES);
  expect((await lab.send("GET", "/files/whole.bin")).bytes).toEqual(BYTES);
});

it("leaves nothing of an upload that misses a chunk or never ends", async () => {
  const lab = await testServer();
  const statuses = [];
  for (const number of [-1, 1, 3, -1, 1]) {
    statuses.push((await lab.send("PUT", "/api/contents/a.bin", chunk(number, BYTES))).status);
  }
  expect(statuses).toEqual([400, 201, 400, 400, 201]);
  await lab.stop();
  expect(readdirSync(lab.at(""))).toEqual([]);
});

it("restores a checkpoint, which follows a rename and goes with a deletion", async () => {
  const lab = await testServer();
  lab.write("a.txt", "saved");
  const { id } = (await lab.send("POST", "/api/contents/a.txt/checkpoints")).json;
  await lab.send("PUT", "/api/contents/a.txt", text("autosaved"));
  await lab.send("PATCH", "/api/contents/a.txt", { path: "b.txt" });
  expect((await lab.send("POST", `/api/contents/b.txt/checkpoints/${id}`)).status).toBe(204);
  expect(lab.read("b.txt")).toBe("saved");
  await lab.send("DELETE", "/api/contents/b.txt");
  lab.write("b.txt", "another");
  expect((await lab.send("GET", "/api/contents/b.txt/checkpoints")).json).toEqual([]);
});

it("serves a folder that is called checkpoints", async () => {
  const lab = await testServer();
  lab.write("run/checkpoints/checkpoint", "data");
  expect((await lab.send("GET", "/api/contents/run/checkpoints")).json.type).toBe("directory");
  expect((await lab.send("GET", "/api/contents/run/checkpoints/checkpoint")).json.content).toBe("data");
});

it("remembers a setting across a restart", async () => {
  const first = await testServer();
  const raw = '{ "theme": "JupyterLab Dark" } // with a comment';
  expect((await first.send("PUT", `/lab/api/settings/${THEMES}`, { raw })).status).toBe(204);
  await first.stop();
  const second = await testServer(first.home);
  expect((await second.send("GET", "/lab/api/settings")).json.settings).toMatchObject([{ id: THEMES, raw }]);
});
