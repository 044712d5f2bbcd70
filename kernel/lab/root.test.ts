import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeWithFolders } from "../notebook/files";
import { testServer } from "./lab.fixture";

const TEXT = { type: "file", format: "text", content: "written" };

/** A server beside a folder whose name starts like the root's, with links that lead there. */
async function besideSecret() {
  const lab = await testServer();
  const outside = join(lab.home, "root-outside");
  writeWithFolders(join(outside, "secret.txt"), "secret");
  lab.write("own.txt", "own");
  lab.write(".hidden/secret.txt", "secret");
  symlinkSync(outside, lab.at("folder-link"));
  symlinkSync(join(outside, "secret.txt"), lab.at("file-link"));
  symlinkSync(join(outside, "new.txt"), lab.at("dangling"));
  symlinkSync("file-link", lab.at("chain"));
  symlinkSync("loop", lab.at("loop"));
  const expectUntouched = () => {
    expect(readdirSync(outside)).toEqual(["secret.txt"]);
    expect(readFileSync(join(outside, "secret.txt"), "utf8")).toBe("secret");
    expect(lab.read("own.txt")).toBe("own");
  };
  return { lab, outside, expectUntouched };
}

it.each([
  "../root-outside/secret.txt",
  "%2e%2e/root-outside/secret.txt",
  "..%2Froot-outside%2Fsecret.txt",
  "a/../../root-outside/new.txt",
  "own.txt%00",
  ".hidden/secret.txt",
  "file-link",
  "chain",
  "folder-link",
  "folder-link/secret.txt",
  "folder-link/new/deeper.txt",
  "dangling",
  "dangling/new.txt",
  "loop",
])("no operation reaches %s", async (target) => {
  const { lab, expectUntouched } = await besideSecret();
  const [route, plain] = [`/api/contents/${target}`, decodeURIComponent(target)];
  const attempts: [string, string, object?][] = [
    ["GET", route],
    ["GET", `/files/${target}`],
    ["PUT", route, TEXT],
    ["PUT", route, { ...TEXT, chunk: 1 }],
    ["PUT", route, { type: "directory" }],
    ["POST", route, { type: "notebook" }],
    ["POST", route, { copy_from: "own.txt" }],
    ["POST", "/api/contents", { copy_from: plain }],
    ["POST", `${route}/checkpoints`],
    ["PATCH", route, { path: "taken.txt" }],
    ["PATCH", "/api/contents/own.txt", { path: plain }],
    ["DELETE", route],
    ["POST", "/api/sessions", { path: plain }],
  ];
  for (const attempt of attempts) {
    // A rename onto a link finds its name taken.
    const refusals = attempt[0] === "PATCH" ? [403, 409] : [403];
    expect(refusals, JSON.stringify(attempt)).toContain((await lab.send(...attempt)).status);
  }
  expectUntouched();
});

it("takes an absolute or twice encoded path as a name inside the root", async () => {
  const { lab, outside } = await besideSecret();
  for (const target of [encodeURI(join(outside, "secret.txt")), "%252e%252e/root-outside/secret.txt"]) {
    expect((await lab.send("GET", `/files/${target}`)).status).toBe(404);
  }
});

it("confines the front end, the kernel's resources, settings and new names too", async () => {
  const { lab, expectUntouched } = await besideSecret();
  expect((await lab.send("GET", "/static/../state/key")).status).toBe(403);
  expect((await lab.send("GET", "/kernelspecs/superconvergence/../../package.json")).status).toBe(404);
  expect((await lab.send("PUT", "/api/settings/../../root-outside/new", { raw: "{}" })).status).toBe(404);
  expect((await lab.send("POST", "/api/contents", { ext: "/../../root-outside/new.txt" })).status).toBe(403);
  expectUntouched();
});

it("follows no link that stands in the place of the trash or of a checkpoint", async () => {
  const { lab, outside, expectUntouched } = await besideSecret();
  symlinkSync(outside, lab.at(".superconv-trash"));
  symlinkSync(outside, lab.at(".ipynb_checkpoints"));
  lab.write("sub/a.txt", "other");
  lab.write("sub/.ipynb_checkpoints/unused", "");
  symlinkSync(lab.at("own.txt"), lab.at("sub/.ipynb_checkpoints/a-checkpoint.txt"));
  expect((await lab.send("DELETE", "/api/contents/own.txt")).status).toBe(403);
  expect((await lab.send("POST", "/api/contents/own.txt/checkpoints")).status).toBe(403);
  expect((await lab.send("POST", "/api/contents/sub/a.txt/checkpoints")).status).toBe(403);
  expectUntouched();
});

it("lists and follows only the links that stay inside, and copies a link as a link", async () => {
  const { lab, outside } = await besideSecret();
  symlinkSync("own.txt", lab.at("alias.txt"));
  const { json } = await lab.send("GET", "/api/contents");
  expect(json.content.map(({ name }) => name).sort()).toEqual(["alias.txt", "own.txt"]);
  await lab.send("PUT", "/api/contents/alias.txt", TEXT);
  await lab.send("DELETE", "/api/contents/alias.txt");
  expect(lab.read("own.txt")).toBe("written");

  lab.write("sub/a.txt", "");
  symlinkSync(join(outside, "secret.txt"), lab.at("sub/link"));
  expect((await lab.send("POST", "/api/contents", { copy_from: "sub" })).json.path).toBe("sub-Copy1");
  expect((await lab.send("GET", "/files/sub-Copy1/link")).status).toBe(403);
});
