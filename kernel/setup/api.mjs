// `npm run api`: writes docs/api.md, the reference, and docs/signatures.txt, the list of what is promised to users. Both
// come from the built declarations, so they show what a cell's tooltip shows.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { compile } from "./compile.mjs";
import { ROOT } from "./tools.mjs";

const DIST = join(ROOT, "dist");

/** The heading of each folder, in the order of the reference. */
const SECTIONS = {
  mesh: "Meshes",
  element: "Elements",
  space: "Spaces, fields, forms and norms",
  solver: "Solvers",
  recovery: "Recovery",
  study: "Studies",
  io: "Files",
  plot: "Figures",
  linalg: "Linear algebra",
  numeric: "Formulas and numerics",
  kernel: "Notebooks and paths (Node only)",
};

const printer = ts.createPrinter({ removeComments: true });
const pathOf = (node) => relative(DIST, node.getSourceFile().fileName).split(sep);

function textOf(node) {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^(export )?(declare )?/, "")
    .replace(/import\("[^"]*"\)\./g, "")
    .replace(/\s+/g, " ")
    .replace(/;$/, "");
}

/** A doc comment as text, and its examples. */
function commentOf(node) {
  const [doc] = (ts.isVariableDeclaration(node) ? node.parent.parent : node).jsDoc?.slice(-1) ?? [];
  const tags = (name) => (doc?.tags ?? []).filter(({ tagName }) => tagName.text === name);
  const parameters = tags("param").map((tag) => `\`${tag.name.getText()}\`: ${ts.getTextOfJSDocComment(tag.comment)}`);
  return {
    text: [ts.getTextOfJSDocComment(doc?.comment) ?? "", ...parameters].join(" ").trim(),
    examples: tags("example").map((tag) => ts.getTextOfJSDocComment(tag.comment)),
  };
}

const isHidden = (member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/** The public members of a class or an interface. A class that users cannot name cannot be constructed by them. */
function membersOf(node, isValue) {
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) return undefined;
  return node.members.filter((member) => !isHidden(member) && (isValue || !ts.isConstructorDeclaration(member)));
}

/** What the package exports, and then every type of ours that those name. */
export function publicEntries() {
  const index = join(DIST, "kernel", "index.d.ts");
  const program = ts.createProgram([index], {
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node20,
  });
  const checker = program.getTypeChecker();
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = new Set(
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(index))).map(resolve),
  );
  const values = new Set(Object.keys(createRequire(import.meta.url)(join(DIST, "kernel", "index.js"))));
  const symbols = new Set(exported);
  const follow = (node) => {
    if (ts.isClassElement(node) && isHidden(node)) return;
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const [declaration] = found ? (resolve(found).declarations ?? []) : [];
    const isTopLevel =
      declaration && (ts.isSourceFile(declaration.parent ?? declaration) || ts.isVariableDeclaration(declaration));
    if (isTopLevel && pathOf(declaration)[0] !== "..") symbols.add(resolve(found));
    ts.forEachChild(node, follow);
  };
  for (const symbol of symbols) symbol.declarations.forEach(follow);

  return Array.from(symbols, (symbol) => {
    const { name, declarations } = symbol;
    const [top, folder] = pathOf(declarations[0]);
    const isValue = exported.has(symbol) && values.has(name);
    const forms = declarations.map((node) => {
      const members = membersOf(node, isValue);
      const heritage = (node.heritageClauses ?? []).map((clause) => ` ${textOf(clause).trim()}`).join("");
      const generics = node.typeParameters ? `<${node.typeParameters.map(textOf).join(", ")}>` : "";
      const kind = ts.isClassDeclaration(node) ? "class" : "interface";
      return {
        signature: members ? `${kind} ${name}${generics}${heritage}` : textOf(node),
        ...commentOf(node),
        members: (members ?? []).map((member) => ({ signature: textOf(member), ...commentOf(member) })),
      };
    });
    return { name, section: top === "lib" ? folder : top, isExported: exported.has(symbol), isValue, forms };
  }).sort((a, b) => +b.isValue - +a.isValue || a.name.localeCompare(b.name, "en"));
}

function commandLines() {
  const { COMMANDS } = createRequire(import.meta.url)(join(DIST, "kernel", "cli", "commands.js"));
  return Object.values(COMMANDS).flatMap((load) => {
    const { name, options } = load();
    const flags = Object.entries(options).map(
      ([flag, { value, multiple }]) => `--${flag}${value ? " VALUE" : ""}${multiple ? "..." : ""}`,
    );
    return [`superconv ${name}`, ...flags.sort().map((flag) => `  ${flag}`)];
  });
}

export function signaturesText(entries) {
  const lines = entries.flatMap(({ isExported, isValue, forms }) =>
    forms.flatMap(({ signature, members }) => [
      `${isValue ? "export " : isExported ? "export (type) " : ""}${signature}`,
      ...members.map((member) => `  ${member.signature}`),
    ]),
  );
  const heading =
    '# What users may rely on, as "npm run api" finds it. A release may add to this, but whatever used a line must keep working.';
  return `${[heading, "", ...lines, "", ...commandLines()].join("\n")}\n`;
}

/** Prose with the characters that Markdown would act on made plain, outside code. */
const prose = (text) => text.replace(/(`[^`]*`)|[*<|]/g, (all, code) => code ?? `\\${all}`);
const block = (code) => `\`\`\`ts\n${code}\n\`\`\``;

function entryText({ name, isExported, forms }) {
  const parts = forms.flatMap(({ signature, text, examples, members }) => [
    block(signature),
    prose(text),
    members
      .map((member) => `- \`\` ${member.signature} \`\` ${prose(member.text).replace(/\s*\n\s*/g, " ")}`.trimEnd())
      .join("\n"),
    examples.length > 0 ? block(examples.join("\n")) : "",
  ]);
  return [`### ${name}`, isExported ? "" : "Part of other types; it is not exported by name.", ...parts]
    .filter(Boolean)
    .join("\n\n");
}

export function referenceText(entries) {
  const sections = Object.entries(SECTIONS).map(([folder, heading]) => [
    heading,
    entries.filter(({ section }) => section === folder),
  ]);
  const contents = sections.flatMap(([heading, some]) => {
    const links = some.filter(({ isValue }) => isValue).map(({ name }) => `[${name}](#${name.toLowerCase()})`);
    return links.length > 0 ? `**${heading}.** ${links.join(", ")}` : [];
  });
  const introduction =
    "Everything is imported from `superconvergence`, and all but the last section also from `superconvergence/core`, which runs\n" +
    "in a browser. `npm run api` generates this page from the doc comments.";
  const body = sections.flatMap(([heading, some]) => [`## ${heading}`, ...some.map(entryText)]);
  return `${["# API reference", introduction, ...contents, ...body].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  compile();
  const entries = publicEntries();
  writeFileSync(join(ROOT, "docs", "api.md"), referenceText(entries));
  writeFileSync(join(ROOT, "docs", "signatures.txt"), signaturesText(entries));
}
