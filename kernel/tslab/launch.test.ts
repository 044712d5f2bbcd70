// Each fault of stock tslab that the launcher mends, seen through a real kernel in a folder without node_modules.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { startKernel } from "../client/kernel";
import { writeWithFolders } from "../notebook/files";
import { PACKAGE_ROOT } from "../setup/paths";
import { scratchFolder } from "../setup/scratch.fixture";
import { LANGUAGE_INFO } from "./kernelspec";
import { fromTslab, TYPESCRIPT } from "./modules";

const cwd = scratchFolder();
const kernel = await startKernel({ cwd });
afterAll(() => kernel.stop());

async function execute(code, options = { stop_on_error: false }) {
  const { reply, outputs } = await kernel.request("execute_request", { code, ...options });
  const ofType = (type) => outputs.filter(({ header }) => header.msg_type === type).map(({ content }) => content);
  const text = ofType("stream").map((stream) => stream.text);
  return { ...reply.content, text: text.join(""), errors: ofType("error") };
}

async function printed(code) {
  const result = await execute(code);
  expect(result.errors).toEqual([]);
  return result.text.trim();
}

/** Runs a cell, and interrupts it at its first message of this type. */
async function interrupted(code, type = "stream") {
  const onMessage = ({ header }) => {
    if (header.msg_type !== type) return;
    kernel.off("message", onMessage);
    kernel.interrupt();
  };
  kernel.on("message", onMessage);
  return execute(code);
}

const completions = async (code) =>
  (await kernel.request("complete_request", { code, cursor_pos: code.length })).reply.content.matches;

describe("the protocol", () => {
  test("queued cells are each busy and then idle, in turn", async () => {
    const states = [];
    const onMessage = ({ header, content }) => header.msg_type === "status" && states.push(content.execution_state);
    kernel.on("message", onMessage);
    await Promise.all(["await new Promise((done) => setTimeout(done, 200));", "1;", "2;"].map((code) => execute(code)));
    kernel.off("message", onMessage);
    expect(states).toEqual(["busy", "idle", "busy", "idle", "busy", "idle"]);
  });

  test("a request for the history is answered", async () => {
    const { reply, outputs } = await kernel.request("history_request", { hist_access_type: "tail", n: 5 });
    expect([reply.content, outputs]).toEqual([{ status: "ok", history: [] }, []]);
  });
});

describe("cells", () => {
  test("a shorthand property may name a variable of an earlier cell", async () => {
    await printed("let n = 3; const point = { x: 1 };");
    expect(await printed("({ n, inner: { point } })")).toBe("{ n: 3, inner: { point: { x: 1 } } }");
    expect(await printed("({ n = 5 } = {} as { n?: number }); n")).toBe("5");
  });

  test("a property of an earlier cell's object may be renamed as it is taken out", async () => {
    await printed("const sizes = { h: 0.5, k: { deep: 2 } };");
    expect(await printed("const { h: step, k: { deep: two } } = sizes; step * two")).toBe("1");
  });

  test("a script's first line and its exports are accepted", async () => {
    await printed("#!/usr/bin/env node\nexport const one = 1;\nexport default function two() { return 2; }");
    expect(await printed("one + two()")).toBe("3");
  });

  test("a cell marked as a module can be imported, and hides no variable", async () => {
    await printed("const before = 1;");
    await printed("/** @module inner */\nexport const within = 2;");
    expect(await printed('import { within } from "./inner"; before + within')).toBe("3");
  });

  test("a burst of output arrives whole and in order", async () => {
    const lines = (await printed("for (let i = 0; i < 3000; i++) console.log(i);")).split("\n");
    expect(lines).toEqual(Array.from({ length: 3000 }, (_, i) => String(i)));
  });

  test("variables live in a plain object, and can be declared again", async () => {
    expect(await printed('import { types } from "node:util"; types.isProxy(eval("exports"))')).toBe("false");
    await printed("const again = 1; let blank = 2;");
    await printed('const again = "one"; let blank;');
    expect(await printed("[again.length, blank]")).toBe("[ 3, undefined ]");
  });

  test("WebAssembly is declared", async () => {
    expect(await printed("WebAssembly.validate(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]))")).toBe("true");
  });

  test("the kernel reports its language truly", async () => {
    const { content } = (await kernel.request("kernel_info_request")).reply;
    expect(content).toMatchObject({ status: "ok", implementation: "tslab", language_info: LANGUAGE_INFO });
    expect(LANGUAGE_INFO.version).toBe(fromTslab(TYPESCRIPT).version);
  });
});

describe("imports", () => {
  test("the package is found, typed and completed", async () => {
    expect(await printed('import * as sc from "superconvergence"; typeof sc.reportProgress')).toBe("function");
    expect((await execute("sc.reportProgress(1, 2)")).evalue).toMatch(/'number' is not assignable .* 'string'/);
    expect(await completions("sc.reportProg")).toEqual(["reportProgress"]);
  });

  test("so are its numerical dependencies", async () => {
    expect(await printed('import { Matrix } from "ml-matrix"; Matrix.eye(3).trace()')).toBe("3");
    expect(await printed('import { gcd } from "mathjs"; gcd(12, 18)')).toBe("6");
    expect(await completions("Matrix.zer")).toContain("zeros");
    expect((await execute("gcd.nothing")).ename).toBe("CompileError");
  });

  test("installing and changing packages does not break later cells", async () => {
    await execute('import "latecomer";');
    for (const version of ["1.0.0", "1.0.1", "1.0.2"]) {
      const files = { "package.json": JSON.stringify({ version }), "index.js": "", "index.d.ts": `// ${version}` };
      for (const [name, text] of Object.entries(files))
        writeWithFolders(join(cwd, "node_modules/latecomer", name), text);
      writeFileSync(join(cwd, "package.json"), JSON.stringify({ version }));
      expect(await printed('import "latecomer"; await new Promise((go) => setTimeout(go, 300)); 1 + 1')).toBe("2");
    }
  });

  test("a file that was missing is found once it exists, and its errors give its own lines", async () => {
    const code = 'import { fail } from "./helper"; fail()';
    expect((await execute(code)).evalue).toMatch(/Cannot find module/);
    writeFileSync(
      join(cwd, "helper.ts"),
      'type Unused = 1;\n\nexport function fail() {\n  throw new Error("no");\n}\n',
    );
    expect((await execute(code)).traceback.slice(0, 2)).toEqual(["Error: no", "  at helper.ts, line 4"]);
  });
});

describe("errors", () => {
  test("a throw is a Jupyter error that points at the lines of the cells", async () => {
    const first = await execute(
      '// A comment\ninterface Gone {}\n\nfunction refuse() {\n  throw new RangeError("too far");\n}',
    );
    const result = await execute("const fine = 1;\n\n\nrefuse();");
    const traceback = [
      "RangeError: too far",
      `  at cell [${first.execution_count}], line 5: throw new RangeError("too far");`,
      `  at cell [${result.execution_count}], line 4: refuse();`,
    ];
    const error = { ename: "RangeError", evalue: "too far", traceback };
    expect(result).toMatchObject({ status: "error", ...error, errors: [error], text: "" });
  });

  test("frames in the library name its TypeScript sources", async () => {
    const checks = JSON.stringify(join(PACKAGE_ROOT, "dist/lib/numeric/checks.js"));
    const { traceback } = await execute(`require(${checks}).requirePositive("h", -1);`);
    expect(traceback).toHaveLength(3);
    expect(traceback[1]).toMatch(/^ {2}at .*requirePositive \(lib\/numeric\/checks\.ts:\d+\)$/);
  });

  test("the trace of an endless recursion is short", async () => {
    const { ename, traceback } = await execute("function ping() { pong(); }\nfunction pong() { ping(); }\nping();");
    expect(ename).toBe("RangeError");
    expect(traceback.length).toBeLessThanOrEqual(10);
  });

  test("a type error quotes its line, and nothing of the cell runs", async () => {
    const result = await execute('console.log("ran");\nconst size: number = "big";');
    expect(result.traceback).toEqual([
      "CompileError: line 2: Type 'string' is not assignable to type 'number'.",
      '  | const size: number = "big";',
    ]);
    expect(result.text).toBe("");
  });

  test.each([
    ['throw "words";', "words"],
    ["throw undefined;", "undefined"],
    ['await Promise.reject(new Error("later"));', "later"],
  ])("%s is reported", async (code, evalue) => {
    expect(await execute(code)).toMatchObject({ status: "error", evalue });
  });

  test("an error in a timer is printed, and the kernel lives", async () => {
    const code = 'setTimeout(() => { throw new Error("stray"); }); await new Promise((go) => setTimeout(go, 50));';
    expect(await printed(code)).toMatch(/^Error: stray\n {2}at cell/);
  });

  test("a failure aborts the cells queued behind it, and not the one sent after its reply", async () => {
    const queued = await Promise.all(["throw 1;", "2", "3"].map((code) => execute(code, {})));
    expect(queued.map(({ status }) => status)).toEqual(["error", "aborted", "aborted"]);
    expect(await printed("4")).toBe("4");
  });
});

describe("an interrupt", () => {
  test("stops a synchronous loop and keeps the variables, even those that the cell declares again", async () => {
    await printed("const kept = 42;");
    const result = await interrupted('function spin(): number { console.log("in"); for (;;); }\nconst kept = spin();');
    expect(result).toMatchObject({ status: "error", ename: "Interrupted" });
    expect(await printed("kept")).toBe("42");
  });

  test("while the cell is being compiled is not lost", async () => {
    const long = Array.from({ length: 2000 }, (_, i) => `{ const x = [${i}].map((y) => y + 1); }`).join("\n");
    expect((await interrupted(`${long}\nfor (;;);`, "execute_input")).ename).toBe("Interrupted");
  });

  test("stops a wait", async () => {
    const code = 'setTimeout(() => console.log("waiting")); await new Promise(() => {});';
    expect((await interrupted(code)).ename).toBe("Interrupted");
  });

  test("in the middle of an import does not leave the module half loaded", async () => {
    const slow =
      'if (!globalThis.tried) { globalThis.tried = true; console.log("in"); for (;;); }\nexports.whole = true;';
    writeFileSync(join(cwd, "slow.cjs"), slow);
    expect((await interrupted('require("./slow.cjs").whole')).ename).toBe("Interrupted");
    expect(await printed('require("./slow.cjs").whole')).toBe("true");
  });
});

test("a shutdown ends the kernel although a timer is running", async () => {
  await printed("void setInterval(() => {}, 1000);");
  const exit = once(kernel, "exit");
  kernel.request("shutdown_request", { restart: false }).catch(() => {});
  expect(await exit).toEqual(["the kernel exited with code 0"]);
});

test("a busy kernel ends when its parent is killed", async () => {
  // The kernel holds a connection to this test, which closes when its process ends.
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const cell = `await new Promise((go) => require("net").connect(${server.address().port}, "127.0.0.1", go)); for (;;);`;
  const script = `require(process.argv[1]).startKernel({ cwd: "." })
    .then((kernel) => kernel.request("execute_request", { code: process.argv[2] }));`;
  const client = join(PACKAGE_ROOT, "dist/kernel/client/kernel.js");
  const parent = spawn(process.execPath, ["-e", script, client, cell], { cwd, stdio: "ignore" });
  const [socket] = await once(server, "connection");
  parent.kill("SIGKILL");
  await new Promise((closed) =>
    socket
      .on("error", () => {})
      .on("close", closed)
      .resume(),
  );
  server.close();
  expect(socket.destroyed).toBe(true);
});
