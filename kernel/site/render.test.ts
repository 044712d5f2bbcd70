import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PNG_MIME, SVG_MIME, TABLE_MIME } from "../display/mime";
import { scratchFolder } from "../setup/scratch.fixture";
import { saveFiguresAndTables } from "./exports";
import { highlight } from "./highlight";
import { escapeHtml } from "./html";
import { renderMarkdown } from "./markdown";
import { renderNotebook } from "./notebook";
import { tableToCsv, tableToLatex } from "./tables";

const formulasIn = (source) =>
  Array.from(renderMarkdown({ source }).matchAll(/<annotation[^>]*>([^<]*)</g), (match) => match[1]);

describe("markdown", () => {
  test("leaves mathematics to KaTeX", () => {
    const source = "**$a_1 * b_2$** and $c_1 * d$\n\n$$\nx \\\\ y\n$$\n\n| a |\n|-|\n| $|u|_1$ |";
    expect(formulasIn(source)).toEqual(["a_1 * b_2", "c_1 * d", "\nx \\\\ y\n", "|u|_1"]);
    expect(formulasIn(String.raw`\begin{aligned}a\end{aligned}`)).toHaveLength(1);
  });

  test("keeps a formula's punctuation on its line", () => {
    expect(formulasIn("for $k = 2$. Then")).toEqual(["k = 2\n\\text{.}"]);
  });

  test("finds none in code, in escaped dollars or across paragraphs", () => {
    for (const source of ["`$a$`", "```\n$a$\n\n$b$\n```", "    $a$", String.raw`\$1 or \$2`, "$1\n\n$2"]) {
      expect(formulasIn(source)).toEqual([]);
      expect(renderMarkdown({ source })).toMatch(/\$[a1]/);
    }
  });

  test("shows an attached picture", () => {
    const cell = { source: "![](attachment:a%20b.png)", attachments: { "a b.png": { "image/png": "AAAA\n" } } };
    expect(renderMarkdown(cell)).toContain('src="data:image/png;base64,AAAA"');
  });
});

test("a user's text stays text on a page", () => {
  const text = '"><script>alert(1)</script>';
  const outputs = [
    { output_type: "stream", name: "stdout", text },
    { output_type: "error", traceback: [text] },
    { output_type: "display_data", data: { "text/plain": text, [SVG_MIME]: text } },
  ];
  const sources = [text, `$${text}$`, `$\\bad${text}$`, `![$${text}$](a.png)`, `\`\`\`ts\n${text}\n\`\`\``];
  const cells = ["code", "markdown", "raw"].flatMap((cell_type) =>
    sources.map((source) => ({ cell_type, source, outputs, metadata: {} })),
  );
  expect(renderNotebook({ cells })).not.toContain("<script");
});

test("long imports and hidden code are folded away, and no code is lost", () => {
  const imports = 'import { a } from "a";\nimport {\n  b,\n} from "b";';
  const shown = (source, metadata = {}) =>
    renderNotebook({ cells: [{ cell_type: "code", source, metadata }] }).replace(/<(?!\/?details)[^>]*>|\n/g, "");
  expect(shown(`${imports}\n\nb(a);`)).toMatch(/^<details>Imports.*import.*import.*<\/details>b\(a\);$/);
  expect(shown("b(a);", { jupyter: { source_hidden: true } })).toBe("<details>Codeb(a);</details>");
  expect(shown("b(a);")).toBe("b(a);");
});

test("highlighting adds spans and changes nothing else", () => {
  const pieces = fc.constantFrom("const", " ", "f(", '"', "'", "`", "//", "/*", "*/", "\n", "<", "&", "1e3", "\\", ".");
  const property = fc.property(fc.array(pieces), (list) => {
    expect(highlight(list.join("")).replace(/<\/?span[^>]*>/g, "")).toBe(escapeHtml(list.join("")));
  });
  fc.assert(property, { seed: 1 });
  expect(highlight("let a = b.from; // c")).toBe(
    '<span class="keyword">let</span> a = b.from; <span class="comment">// c</span>',
  );
});

describe("tables", () => {
  test("CSV keeps every digit, quotes what it must, and holds no formula", () => {
    const rows = [
      [1 / 3, null, "-1.20e-03"],
      ["=1+1", "-u", '@a,"b"'],
    ];
    expect(tableToCsv({ title: "", columns: ["h", "a,b", "+c"], rows })).toBe(
      `h,"a,b",'+c\r\n0.3333333333333333,,-1.20e-03\r\n'=1+1,'-u,"'@a,""b"""\r\n`,
    );
  });

  test("LaTeX escapes text and sets numbers as mathematics", () => {
    const rows = [
      ["[0]", 0.00123456, 2.00049, 1089],
      ["1.20e-03", 0.5, null, 0],
    ];
    const latex = tableToLatex({ title: "5% of \\input{x}", columns: ["u_h & ^", "‖∇e‖", "order", "N"], rows });
    expect(latex).toContain(String.raw`\caption{5\% of \textbackslash{}input\{x\}}`);
    expect(latex).toContain(
      String.raw`u\_h \& \textasciicircum{} & \ensuremath{\|}\ensuremath{\nabla}e\ensuremath{\|} & `,
    );
    expect(latex).toContain(String.raw`{[}0] & $1.235 \times 10^{-3}$ & $2.000$ & $1089$ \\`);
    expect(latex).toContain(String.raw`$1.20 \times 10^{-3}$ & $5.000 \times 10^{-1}$ &  & $0$ \\`);
  });
});

test("saved figures and tables get distinct names inside their folder", () => {
  const display = (data, name) => ({ output_type: "display_data", data, metadata: { superconvergence: { name } } });
  const svg = { [SVG_MIME]: "<svg/>" };
  const outputs = [
    ...["figure-4.2", "Figure-4.2", "../../up", undefined].map((name) => display(svg, name)),
    display({ [PNG_MIME]: "YWJj" }),
    display({ [TABLE_MIME]: { title: "", columns: ["h"], rows: [[1]] } }, "figure-4.2"),
    display({ "text/plain": "neither" }),
  ];
  const folder = scratchFolder();
  const files = saveFiguresAndTables({ cells: [{ outputs }] }, folder).join(" ");
  expect(files).toBe("figure-4.2.svg Figure-4.2-2.svg up.svg output-1.svg output-2.png figure-4.2.csv figure-4.2.tex");
  expect(readFileSync(join(folder, "output-2.png"), "utf8")).toBe("abc");
});
