import { createHmac, randomBytes } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { writeAtomically } from "../notebook/files";
import { formatNotebook, isRecord, parseNotebook, readBundle } from "../notebook/ipynb";
import { type Fields, Refusal } from "./http";

/** How many signatures are remembered. Each save adds one. */
const CAPACITY = 10_000;

/** As much of a notebook as trust depends on. */
interface Document extends Fields {
  cells: Fields[];
}

/**
 * Remembers which notebooks may run the scripts in their outputs. JupyterLab marks a cell `trusted` when the user
 * runs it, and believes that mark wherever it comes from. So the mark is never written to a file or read from one:
 * a notebook saved with trusted outputs leaves its keyed signature, the name of an empty file in the user's folder.
 */
export class Notary {
  private readonly key: Buffer;
  private readonly signatures: string;

  constructor(stateFolder: string) {
    this.signatures = path.join(stateFolder, "trusted");
    mkdirSync(this.signatures, { recursive: true, mode: 0o700 });
    const keyFile = path.join(stateFolder, "key");
    if (!existsSync(keyFile)) writeAtomically(keyFile, randomBytes(32));
    chmodSync(keyFile, 0o600);
    this.key = readFileSync(keyFile);
    this.forgetOldest();
  }

  /** A signature of `text` that only this user can compute. */
  sign(text: string): string {
    return createHmac("sha256", this.key).update(text).digest("hex");
  }

  /** The notebook in a file's `text`, with its code cells marked as trusted if it was saved so. */
  open(text: string): Document {
    const notebook = unmarked(parse(text));
    if (existsSync(this.signatureFile(notebook))) {
      for (const cell of notebook.cells) {
        if (cell.cell_type === "code") cell.metadata = { ...(cell.metadata as Fields), trusted: true };
      }
    }
    // JupyterLab expects the server to have joined the lines, and would put commas between them.
    for (const cell of notebook.cells) {
      for (const output of Array.isArray(cell.outputs) ? cell.outputs : []) {
        if (isRecord(output) && isRecord(output.data)) output.data = readBundle(output.data);
      }
      const { attachments } = cell;
      if (!isRecord(attachments)) continue;
      for (const name of Object.keys(attachments)) attachments[name] = readBundle(attachments[name]);
    }
    return notebook;
  }

  /** The text to store for a notebook that JupyterLab saves. It is signed if none of its outputs is in doubt. */
  store(content: unknown): string {
    const marked = requireNotebook(content);
    // Only the cells are parsed, because a notebook may be saved whatever its language.
    const { cells } = parseNotebook(JSON.stringify({ cells: unmarked(marked).cells, nbformat: 4 }), "the notebook");
    cells.forEach((cell, i) => {
      const { id } = marked.cells[i];
      if (typeof id === "string") cell.id = id;
    });
    const text = formatNotebook({ cells, metadata: isRecord(marked.metadata) ? marked.metadata : {} });
    if (marked.cells.every(isHarmless)) writeFileSync(this.signatureFile(parse(text)), "");
    return text;
  }

  private signatureFile(notebook: Document): string {
    return path.join(this.signatures, this.sign(JSON.stringify(notebook)));
  }

  private forgetOldest(): void {
    const files = readdirSync(this.signatures).map((name) => path.join(this.signatures, name));
    if (files.length <= CAPACITY) return;
    const dated = files.map((file) => ({ file, time: statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
    for (const { file } of dated.sort((a, b) => b.time - a.time).slice(CAPACITY)) rmSync(file, { force: true });
  }
}

/** Whether the user has run or trusted a cell, or its outputs are all plain text. */
function isHarmless({ metadata, outputs = [] }: Fields): boolean {
  if (isRecord(metadata) && metadata.trusted === true) return true;
  return Array.isArray(outputs) && outputs.every((output) => ["stream", "error"].includes(output?.output_type));
}

function unmarked(notebook: Document): Document {
  const cells = notebook.cells.map((cell) => {
    const { trusted: _mark, ...metadata } = isRecord(cell.metadata) ? cell.metadata : ({} as Fields);
    return { ...cell, metadata };
  });
  return { ...notebook, cells };
}

function parse(text: string): Document {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw new Refusal(
      400,
      `The notebook is not valid JSON (${(error as Error).message}). Repair it with Open With > Editor.`,
    );
  }
  return requireNotebook(content);
}

function requireNotebook(content: unknown): Document {
  if (isRecord(content) && Array.isArray(content.cells) && content.cells.every(isRecord)) return content as Document;
  throw new Refusal(400, "This is not a notebook of format 4: it has no list of cells.");
}
