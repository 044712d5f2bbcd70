// Compiles assembly/ into binary.ts. With --check it writes nothing, and fails if binary.ts is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const baseDir = fileURLToPath(new URL(".", import.meta.url));
const target = new URL("binary.ts", import.meta.url);
const flags = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --use abort=".split(" ");

let binary;
const { error } = await asc.main(["assembly/index.ts", "--baseDir", baseDir, "--outFile", "kernels.wasm", ...flags], {
  stderr: process.stderr,
  writeFile(_name, contents) {
    binary = contents;
  },
});
if (error) throw error;

const lines = Buffer.from(binary)
  .toString("base64")
  .match(/.{1,116}/g);
const text = `// Generated from assembly/ by \`npm run build:wasm\`. Do not edit.

/** The compiled kernels, in base 64. */
export const BINARY: string = \`
${lines.join("\n")}
\`;
`;

if (!process.argv.includes("--check")) {
  writeFileSync(target, text);
} else if (readFileSync(target, "utf8") !== text) {
  console.error("binary.ts does not match its source; run `npm run build:wasm`");
  process.exitCode = 1;
}
