// Servers, commands and stand-in programs for the tests of this folder. Each ends with its test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { writeWithFolders } from "../notebook/files";
import { scratchFolder } from "../setup/scratch.fixture";
import { SUPERCONV } from "../setup/tools.mjs";
import { startServer } from "./server";

export const THEMES = "@jupyterlab/apputils-extension:themes";

/** Waits for a condition, with the patience that a busy machine needs. */
export const eventually = <T>(probe: () => T) => expect.poll(probe, { timeout: 90_000 });

export function notebookOf(...cells: object[]) {
  const filled = cells.map((cell) => ({ cell_type: "code", source: "", metadata: {}, outputs: [], ...cell }));
  return { cells: filled, metadata: {}, nbformat: 4, nbformat_minor: 5 };
}

/** Talks to the server at `url`. A target is sent as it is written: `fetch` would tidy away its dots. */
function clientOf(url: string, token: string) {
  const { hostname, host, port } = new URL(url);
  const authorized: Record<string, string> = { authorization: `token ${token}` };
  return {
    async send(method: string, target: string, body?: unknown, headers = authorized) {
      const sent = request({ hostname, port, method, path: target, headers, agent: false });
      const [response] = await once(sent.end(typeof body === "string" ? body : JSON.stringify(body)), "response");
      const bytes = await buffer(response);
      const isJson = bytes.length > 0 && response.headers["content-type"] === "application/json";
      return { status: response.statusCode, headers: response.headers, bytes, json: isJson && JSON.parse(`${bytes}`) };
    },
    async connect(target: string, headers = authorized) {
      const socket = new WebSocket(`ws://${host}${target}`, { headers });
      await once(socket, "open");
      return socket;
    },
  };
}

/** Our server with an empty front end, on `home/root`. Given the `home` of an earlier one, it is its restart. */
export async function testServer(home = scratchFolder(), port = 0) {
  const [folder, bundle, state] = ["root", "bundle", "state"].map((name) => path.join(home, name));
  mkdirSync(folder, { recursive: true });
  writeWithFolders(path.join(bundle, "schemas.json"), JSON.stringify({ [THEMES]: { type: "object" } }));
  const lab = await startServer({ folder, bundle, state, port });
  onTestFinished(lab.stop);
  const at = (name: string) => path.join(folder, name);
  return {
    ...lab,
    ...clientOf(lab.url, lab.token),
    home,
    port: Number(new URL(lab.url).port),
    at,
    write: (name: string, data: string | Buffer) => writeWithFolders(at(name), data),
    read: (name: string) => readFileSync(at(name), "utf8"),
  };
}

/** An `npm` that fetches nothing, and leaves a bundler that makes an empty front end. */
export const INSTANT_NPM = `
  fs.mkdirSync("node_modules");
  fs.writeFileSync("bundle.mjs", 'import fs from "fs"; fs.mkdirSync("static"); fs.writeFileSync("static/schemas.json", "{}");');`;

/** The environment of a new user, whose PATH holds only Node and these scripts. */
export function userWith(programs: Record<string, string>) {
  const home = scratchFolder();
  const bin = path.join(home, "bin");
  mkdirSync(bin);
  symlinkSync(process.execPath, path.join(bin, "node"));
  for (const [name, script] of Object.entries(programs)) {
    writeFileSync(path.join(bin, name), `#!/usr/bin/env node\nconst fs = require("fs");\n${script}`, { mode: 0o755 });
  }
  const [cache, state] = ["cache", "state"].map((name) => path.join(home, name));
  return { PATH: bin, HOME: home, TMPDIR: home, XDG_CACHE_HOME: cache, XDG_STATE_HOME: state };
}

/** Runs the built `superconv lab`, or that of another copy. */
export function labCommand(args: string[], env: NodeJS.ProcessEnv, main = SUPERCONV) {
  const child = spawn(process.execPath, [main, "lab", ...args], { env });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const ended = once(child, "close").then(([status]) => ({ status, errors }));
  const printed = once(child.stdout, "data");
  const stop = (signal: NodeJS.Signals = "SIGINT") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop()));
  return {
    ended,
    stop,
    /** Waits for the address. */
    async ready() {
      const [line] = await Promise.race([printed, ended.then(() => Promise.reject(new Error(errors)))]);
      const address = new URL(`${line}`);
      return { address, ...clientOf(address.href, address.searchParams.get("token") ?? "") };
    },
  };
}
