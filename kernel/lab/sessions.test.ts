import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { expect, it, vi } from "vitest";
import { eventually, testServer } from "./lab.fixture";

/** Opens a session as JupyterLab does, with a socket to its kernel. */
async function openSession(lab, path, kernel = {}) {
  const session = (await lab.send("POST", "/api/sessions", { path, type: "notebook", kernel })).json;
  const route = `/api/kernels/${session.kernel.id}`;
  const socket = await lab.connect(`${route}/channels`);
  const heard = [];
  socket.on("message", (data) => heard.push(JSON.parse(data)));
  const send = (msg_type, content) => {
    const header = { msg_id: randomUUID(), msg_type, session: "test", username: "", version: "5.3" };
    socket.send(JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content }));
    return (type) =>
      heard.find((message) => message.parent_header.msg_id === header.msg_id && message.header.msg_type === type)
        ?.content;
  };
  const execute = (code) => send("execute_request", { code, stop_on_error: false });
  const printed = async (expression) => {
    const answer = execute(`console.log(String(${expression}))`);
    await eventually(() => answer("stream") ?? answer("error")).toBeDefined();
    return answer("stream")?.text.trim() ?? answer("error").evalue;
  };
  return { id: session.id, kernelId: session.kernel.id, route, socket, heard, send, execute, printed };
}

// The server reports each death in the terminal.
vi.spyOn(console, "error").mockImplementation(() => {});

const expectGone = (pid) => expect(() => process.kill(Number(pid), 0)).toThrow("ESRCH");

it("runs, completes, interrupts and restarts in the notebook's folder", async () => {
  const lab = await testServer();
  lab.write("sub/n.ipynb", "");
  const { route, send, execute, printed } = await openSession(lab, "sub/n.ipynb");
  expect(await printed("process.cwd()")).toBe(lab.at("sub"));

  execute("const answer = 42");
  const loop = execute('console.log("looping"); while (true) {}');
  await eventually(() => loop("stream")).toBeDefined();
  expect((await lab.send("GET", route)).json.execution_state).toBe("busy");
  await lab.send("POST", `${route}/interrupt`);
  expect(await printed("answer")).toBe("42");
  const completion = send("complete_request", { code: "answ", cursor_pos: 4 });
  await eventually(() => completion("complete_reply")?.matches).toContain("answer");

  const pid = await printed("process.pid");
  await lab.send("PATCH", "/api/contents/sub", { path: "moved" });
  expect((await lab.send("POST", `${route}/restart`)).status).toBe(200);
  expect(await printed("answer")).toContain("Cannot find name");
  expectGone(pid);
});

it("tells the running cell that its kernel died, and runs the next one in a new kernel", async () => {
  const lab = await testServer();
  const { heard, execute, printed } = await openSession(lab, "n.ipynb");
  const pid = await printed("process.pid");
  const doomed = execute('console.log("looping"); while (true) {}');
  await eventually(() => doomed("stream")).toBeDefined();
  process.kill(Number(pid), "SIGKILL");

  await eventually(() => heard.map(({ content }) => content.execution_state)).toContain("restarting");
  expect(doomed("error").ename).toBe("KernelDied");
  expect(await printed("6 * 7")).toBe("42");
});

it("gives up on a kernel that cannot start, says why, and lets the user try again", async () => {
  const lab = await testServer();
  const { heard, socket, execute } = await openSession(lab, "n.ipynb");
  vi.stubEnv("NODE_OPTIONS", "--require=./no-such-module");
  execute("process.exit(1)");
  await once(socket, "close");
  expect(heard.at(-1).content.execution_state).toBe("dead");
  expect((await lab.send("POST", "/api/sessions", { path: "n.ipynb" })).json.message).toContain("no-such-module");
  expect((await lab.send("GET", "/api/sessions")).json).toEqual([]);

  vi.unstubAllEnvs();
  expect(await (await openSession(lab, "n.ipynb")).printed("6 * 7")).toBe("42");
});

it("shares a kernel with a console, and ends it with its last session or with the server", async () => {
  const lab = await testServer();
  const [notebook, again] = await Promise.all([openSession(lab, "n.ipynb"), openSession(lab, "n.ipynb")]);
  expect(again.id).toBe(notebook.id);
  const shell = await openSession(lab, "console-1", { id: notebook.kernelId });
  const pid = await notebook.printed("process.pid");
  await lab.send("DELETE", `/api/sessions/${notebook.id}`);
  expect(await shell.printed("process.pid")).toBe(pid);

  const change = { path: "renamed", kernel: { name: "superconvergence" } };
  expect((await lab.send("PATCH", `/api/sessions/${shell.id}`, change)).json.path).toBe("renamed");
  expectGone(pid);
  const next = await (await openSession(lab, "renamed")).printed("process.pid");
  expect((await lab.send("GET", "/api/kernels")).json).toHaveLength(1);
  await lab.stop();
  expectGone(next);
});

it("refuses an unknown kernel, and closes a socket that sends anything but requests", async () => {
  const lab = await testServer();
  const unknown = await lab.send("POST", "/api/sessions", { path: "n.ipynb", kernel: { name: "python3" } });
  expect(unknown.json.message).toContain("only kernel");
  await expect(lab.connect("/api/kernels/none/channels")).rejects.toThrow("404");

  const { route, printed } = await openSession(lab, "n.ipynb");
  for (const text of ["{", "null", '{"channel":"iopub","header":{}}']) {
    const socket = await lab.connect(`${route}/channels`);
    socket.send(text);
    expect((await once(socket, "close"))[0]).toBe(1003);
  }
  expect(await printed("1 + 1")).toBe("2");
  await lab.send("DELETE", route);
  expect((await lab.send("GET", "/api/sessions")).json).toEqual([]);
});
