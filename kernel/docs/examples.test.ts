// The examples of the manual. The code of a page runs as the cells of one notebook, so its types are checked too.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseArguments } from "../cli/arguments";
import { icosphereMesh, interpolate, lagrange, nameParts, saveMesh, squareMesh, writeMesh } from "../index";
import { executeNotebook } from "../notebook/execute";
import { newNotebook } from "../notebook/ipynb";
import { PACKAGE_ROOT } from "../setup/paths";
import { scratchFolder, superconv } from "../setup/scratch.fixture";

const built = (path) => require(join(PACKAGE_ROOT, "dist", "kernel", path));
const names = Object.keys(built("index.js"));
const { COMMANDS } = built("cli/commands.js");

const pages = ["README.md", ...readdirSync(join(PACKAGE_ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md") && page !== "docs/api.md")
  .map((page) => ({ page, text: readFileSync(join(PACKAGE_ROOT, page), "utf8") }));

/** A folder with the files that the examples speak of. */
function folderWithSamples() {
  const folder = scratchFolder();
  const mesh = nameParts(squareMesh(8), { regions: { left: "x < 0.5", right: "x > 0.5" } });
  saveMesh(mesh, join(folder, "result.vtu"), { temperature: interpolate(lagrange(mesh), "exp(x*y)") });
  const part = nameParts(squareMesh(8), {
    regions: { steel: "x < 0.5" },
    boundaries: { inlet: "x == 0", "far wall": "x == 1" },
  });
  for (const name of ["part.msh", "drum.msh"]) saveMesh(part, join(folder, name));
  // A format is told from the contents, so any surface serves under this name.
  writeFileSync(join(folder, "scan.ply"), writeMesh(icosphereMesh(2), "gmsh").bytes);
  cpSync(join(PACKAGE_ROOT, "notebooks", "meshes"), folder, { recursive: true });
  return folder;
}

/** The words of each `superconv` line, but for those that show a command's form with capitals or brackets. */
function commandLines(text) {
  const lines = text.replace(/ \\\n\s*/g, " ").matchAll(/^\s*(?:npx |sudo |npm run )?superconv (?:-- )?([a-z].*)$/gm);
  return Array.from(lines, ([, line]) =>
    Array.from(line.replace(/\s+#.*/, "").matchAll(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g), ([word]) =>
      word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
    ),
  ).filter((words) => !words.some((word) => word.startsWith("[--") || word === "FILE"));
}

/** These take seconds and change only their folder. The others are tested where they are defined. */
const QUICK = ["solve", "recover", "info", "list"];

describe.each(pages)("$page", ({ page, text }) => {
  const blocks = Array.from(text.matchAll(/^```ts\n([\s\S]*?)^```/gm), ([, source]) => source);
  it.runIf(blocks.length > 0)("has code that runs", async () => {
    const sources = [`import { ${names.join(", ")} } from "superconvergence";`, ...blocks];
    const notebook = newNotebook(sources.map((source) => ({ cell_type: "code", source, metadata: {} })));
    expect((await executeNotebook(notebook, { cwd: folderWithSamples() })).failure).toBeUndefined();
  });

  it.each(commandLines(text).map((words) => [words.join(" "), words]))("has a command that works: %s", (_, words) => {
    const [name, ...rest] = words;
    expect(Object.keys(COMMANDS)).toContain(name);
    expect(() => parseArguments(COMMANDS[name](), rest)).not.toThrow();
    if (!QUICK.includes(name)) return;
    const { status, stderr } = superconv(folderWithSamples(), ...words);
    expect(status, stderr).toBe(0);
  });

  it("links only to what exists", () => {
    const from = join(PACKAGE_ROOT, page, "..");
    for (const [, path, anchor] of text
      .replace(/^```[\s\S]*?^```|`[^`\n]*`/gm, "")
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      expect(existsSync(join(from, path)), path).toBe(true);
      if (anchor === "") continue;
      const headings = (path === "" ? text : readFileSync(join(from, path), "utf8")).match(/^#+ .*/gm);
      expect(
        headings.map((line) =>
          line
            .replace(/^#+ /, "")
            .toLowerCase()
            .replace(/[^\p{L}\p{N} -]/gu, "")
            .replaceAll(" ", "-"),
        ),
      ).toContain(anchor);
    }
  });
});
