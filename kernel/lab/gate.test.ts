import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { testServer } from "./lab.fixture";

const SOCKET = "/api/events/subscribe";
const PAGES = ["/", "/lab", "/api/contents", "/files/a.txt", "/static/schemas.json", "/lab/api/settings"];

describe("the gate refuses, on HTTP and on sockets,", () => {
  const own = (lab) => ({ authorization: `token ${lab.token}` });
  it.each([
    ["no token", () => ({})],
    ["an empty token", () => ({ authorization: "token " })],
    ["a wrong token", (lab) => ({ authorization: `token ${"0".repeat(lab.token.length)}` })],
    ["part of the token", (lab) => ({ authorization: `token ${lab.token.slice(0, -1)}` })],
    ["another host", (lab) => ({ ...own(lab), host: `example.test:${lab.port}` })],
    ["a host that starts like ours", (lab) => ({ ...own(lab), host: `localhost.example.test:${lab.port}` })],
    ["another site", (lab) => ({ ...own(lab), origin: "http://example.test" })],
    ["another port of this machine", (lab) => ({ ...own(lab), origin: `http://127.0.0.1:${lab.port + 1}` })],
    ["a page without an origin", (lab) => ({ ...own(lab), origin: "null" })],
  ])("%s", async (_, headersFor) => {
    const lab = await testServer();
    lab.write("a.txt", "kept");
    const headers = headersFor(lab);
    for (const page of PAGES) {
      const response = await lab.send("GET", page, undefined, headers);
      expect([page, response.status, response.headers["set-cookie"]]).toEqual([page, 403, undefined]);
    }
    expect((await lab.send("DELETE", "/api/contents/a.txt", undefined, headers)).status).toBe(403);
    expect((await lab.send("POST", "/api/sessions", { path: "a.ipynb" }, headers)).status).toBe(403);
    expect(lab.read("a.txt")).toBe("kept");
    await expect(lab.connect(SOCKET, headers)).rejects.toThrow("403");
    await expect(lab.connect("/api/kernels/any/channels", headers)).rejects.toThrow("403");
  });
});

/** What a browser holds after it has opened the printed address. */
async function logIn(lab, page = "/lab") {
  const { headers } = await lab.send("GET", `${page}?token=${lab.token}`, undefined, {});
  const [cookie, ...attributes] = headers["set-cookie"][0].split("; ");
  return { cookie, attributes, location: headers.location, base: /^\/\w+\//.exec(headers.location)[0] };
}

it("listens on the loopback address, and takes the token in a header or in the query", async () => {
  const lab = await testServer();
  expect(lab.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const local = { host: `localhost:${lab.port}`, origin: `http://localhost:${lab.port}` };
  expect((await lab.send("GET", `/api/contents?token=${lab.token}`, undefined, local)).status).toBe(200);
  expect((await lab.send("GET", "/api/contents?token=wrong", undefined, local)).status).toBe(403);
  await lab.connect(`${SOCKET}?token=${lab.token}`, local);
  await lab.connect(SOCKET);
});

it("gives a cookie that is sent and accepted only under a private prefix", async () => {
  const lab = await testServer();
  const { cookie, attributes, location, base } = await logIn(lab, "/lab/tree/a%20b.ipynb");
  expect(base).toMatch(/^\/[0-9a-f]{24}\/$/);
  expect(location).toBe(`${base}lab/tree/a%20b.ipynb`);
  expect(attributes).toEqual([`Path=${base}`, "HttpOnly", "SameSite=Lax"]);

  const page = await lab.send("GET", location, undefined, { cookie: `other=1; ${cookie}` });
  expect(`${page.bytes}`).toContain('"treePath":"a b.ipynb"');
  expect(`${page.bytes}`).not.toContain(lab.token);
  expect(page.headers["referrer-policy"]).toBe("same-origin");
  await lab.connect(`${base}api/events/subscribe`, { cookie });

  expect((await lab.send("GET", "/api/contents", undefined, { cookie })).status).toBe(403);
  expect((await lab.send("GET", location, undefined, {})).status).toBe(403);
  expect((await lab.send("GET", location, undefined, { cookie: `${cookie}0` })).status).toBe(403);
});

it("has a new token after a restart, but the same prefix, which no other user has", async () => {
  const first = await testServer();
  const before = await logIn(first);
  await first.stop();
  const second = await testServer(first.home, first.port);
  expect((await logIn(second)).base).toBe(before.base);
  expect((await second.send("GET", before.location, undefined, { cookie: before.cookie })).status).toBe(403);
  await second.stop();
  rmSync(join(first.home, "state"), { recursive: true });
  expect((await logIn(await testServer(first.home, first.port))).base).not.toBe(before.base);
});

it("keeps a path as text in the page, and names the workspace of a second window", async () => {
  const lab = await testServer();
  const { base } = await logIn(lab);
  const name = "</script><script>alert(1)";
  const { bytes } = await lab.send("GET", `${base}lab/workspaces/auto-1/tree/${encodeURIComponent(name)}`);
  const config = JSON.parse(/type="application\/json">(.*?)<\/script>/.exec(`${bytes}`)[1]);
  expect(config).toMatchObject({ treePath: name, workspace: "auto-1", baseUrl: base });
});

it("serves the user's files so that they cannot run script, and Plotly so that it can", async () => {
  const lab = await testServer();
  for (const name of ["a.html", "a.svg", "a.js", "a.xhtml"]) {
    lab.write(name, "<script>alert(1)</script>");
    const { headers } = await lab.send("GET", `/files/${name}`);
    expect(headers["content-security-policy"]).toMatch(/, sandbox$/);
    expect(headers["content-type"]).not.toContain("javascript");
    expect(headers["x-content-type-options"]).toBe("nosniff");
  }
  const plotly = await lab.send("GET", "/kernelspecs/superconvergence/plotly.min.js");
  expect(plotly.headers["content-type"]).toContain("text/javascript");
  expect(`${plotly.bytes.subarray(0, 100)}`).toContain("plotly.js");
});

it("answers a malformed request with its cause", async () => {
  const lab = await testServer();
  expect((await lab.send("GET", "/files/%E0%A4%A")).json.message).toContain("not properly encoded");
  for (const body of ["{", "null", "[]"]) {
    expect((await lab.send("PUT", "/api/contents/a.txt", body)).json.message).toContain("not a JSON object");
  }
  expect((await lab.send("GET", "/api/terminals")).status).toBe(404);
  expect((await lab.send("PUT", "/files/a.txt", {})).status).toBe(405);
});
