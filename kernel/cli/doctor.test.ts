import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../setup/scratch.fixture";
import { SUPERCONV } from "../setup/tools.mjs";
import { kernelSpec, writeKernelspec } from "../tslab/kernelspec";

/** The doctor's report for a user who has no other programs. */
function doctor(home, variables = {}) {
  const folders = { XDG_CACHE_HOME: home, XDG_STATE_HOME: home, JUPYTER_DATA_DIR: home };
  const env = { ...process.env, PATH: home, ...folders, ...variables };
  const { status, stdout } = spawnSync(process.execPath, [SUPERCONV, "doctor", "--json"], { env, encoding: "utf8" });
  const { ok, checks } = JSON.parse(stdout);
  for (const check of checks) expect("remedy" in check, check.name).toBe(check.status !== "ok");
  return { status, ok, ...Object.fromEntries(checks.map((check) => [check.name, check])) };
}

test("what is optional is noted and does not fail, and nothing is written", () => {
  const moved = JSON.stringify({ argv: kernelSpec().argv.with(0, "/old/node") });
  const home = scratchFolder({ "kernels/superconvergence/kernel.json": moved, file: "" });
  expect(doctor(home, { XDG_CACHE_HOME: join(home, "file") })).toMatchObject({
    status: 0,
    ok: true,
    kernel: { status: "ok" },
    simd: { status: "ok" },
    state: { status: "ok" },
    cache: { status: "note", remedy: expect.stringContaining("XDG_CACHE_HOME") },
    kernelspec: { status: "note", found: expect.stringContaining("/old/node, which is gone") },
    jupyterlab: { status: "note" },
    slurm: { status: "note" },
  });
  expect(readdirSync(home).sort()).toEqual(["file", "kernels"]);
});

test("without the native binding or WebAssembly it fails, and still makes the other checks", () => {
  const home = scratchFolder();
  writeKernelspec(home);
  expect(doctor(home, { NODE_OPTIONS: "--no-addons --jitless" })).toMatchObject({
    status: 1,
    ok: false,
    node: { status: "ok" },
    zeromq: { status: "missing", remedy: expect.stringContaining("npm rebuild zeromq") },
    kernel: { status: "missing" },
    simd: { status: "missing" },
    kernelspec: { status: "ok", found: join(home, "kernels", "superconvergence") },
  });
});
