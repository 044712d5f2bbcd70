import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../setup/scratch.fixture";
import { Kernel, startKernel } from "./kernel";
import { decodeMessage, encodeMessage } from "./messages";

const cwd = scratchFolder();
const header = { msg_id: "1", msg_type: "execute_request", session: "", username: "", version: "5.3", date: "" };
const message = { channel: "shell", header, parent_header: {}, metadata: {}, content: { code: "console.log('∇u')" } };

test("a message is read only whole, unchanged and with the right key", () => {
  const frames = encodeMessage("key", message);
  expect(decodeMessage("key", "shell", [Buffer.from("topic"), ...frames])).toEqual(message);
  expect(decodeMessage("other", "shell", frames)).toBeUndefined();
  expect(decodeMessage("key", "shell", frames.slice(0, -1))).toBeUndefined();
  for (let i = 0; i < frames.length; i++) {
    expect(decodeMessage("key", "shell", frames.with(i, Buffer.from('{"a":1}')))).toBeUndefined();
  }
});

test("a kernel that cannot start says why", async () => {
  const dies = [process.execPath, "-e", "console.error('no such compiler'); process.exit(3)"];
  await expect(startKernel({ cwd, argv: dies })).rejects.toThrow("the kernel exited with code 3:\nno such compiler");
  await expect(startKernel({ cwd, argv: [join(cwd, "absent")] })).rejects.toThrow(/could not run.*ENOENT/);
  await expect(startKernel({ cwd: join(cwd, "absent") })).rejects.toThrow("there is no such folder");
});

test("a kernel gets its folder and environment, ignores a wrong signature in silence, and reports its death", async () => {
  const kernel = await startKernel({ cwd, env: { GREETING: "hello" } });
  const texts = [];
  kernel.on("message", ({ content }) => content.text && texts.push(content.text));
  await kernel.request("execute_request", { code: "console.log(process.cwd(), process.env.GREETING)" });
  Kernel.prototype.send.call(Object.create(kernel, { key: { value: "wrong" } }), message);
  await kernel.request("execute_request", { code: "await new Promise((go) => setTimeout(go, 50));" });
  expect(texts).toEqual([`${cwd} hello\n`]);

  const death = "the kernel exited with code 7:\nignored a message: wrong signature";
  await expect(kernel.request("execute_request", { code: "process.exit(7)" })).rejects.toThrow(new Error(death));
  await expect(kernel.request("kernel_info_request")).rejects.toThrow(death);
  await kernel.stop();
});
