import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { writeAtomically } from "../notebook/files";
import { Checkpoints } from "./checkpoints";
import { type Fields, LARGEST_DOCUMENT, Refusal, textField } from "./http";
import type { Notary } from "./notary";
import { clientPath, isTaken, type Root } from "./root";
import { Uploads } from "./uploads";

/** Where deleted files go, in the root. */
export const TRASH = ".superconv-trash";

/** A file or folder as Jupyter's contents API describes it. */
export interface Model {
  name: string;
  path: string;
  type: "directory" | "notebook" | "file";
  writable: boolean;
  created: Date;
  last_modified: Date;
  size: number | null;
  mimetype: string | null;
  format: "json" | "text" | "base64" | null;
  content: unknown;
}

/**
 * The files under a root. Each path is a `clientPath`. The operations are synchronous, so that no other request
 * comes between a check and the change that it allows.
 */
export class Contents {
  readonly checkpoints: Checkpoints;
  readonly uploads = new Uploads();

  constructor(
    readonly root: Root,
    private readonly notary: Notary,
  ) {
    this.checkpoints = new Checkpoints(root);
  }

  /** The model of `relative` without its content. */
  describe(relative: string, file: string = this.root.resolve(relative)): Model {
    const stats = fs.statSync(file);
    if (!stats.isFile() && !stats.isDirectory()) throw new Refusal(403, `"${relative}" is not a file or a folder.`);
    return {
      name: path.posix.basename(relative),
      path: relative,
      type: stats.isDirectory() ? "directory" : relative.endsWith(".ipynb") ? "notebook" : "file",
      writable: isWritable(file),
      created: stats.birthtime,
      last_modified: stats.mtime,
      size: stats.isFile() ? stats.size : null,
      mimetype: null,
      format: null,
      content: null,
    };
  }

  /** The model with its content. An editor asks for the `type` "file" to get a notebook as text. */
  read(relative: string, type: string | null, format: string | null): Model {
    const model = this.describe(relative);
    if (model.type === "directory") return { ...model, format: "json", content: this.list(relative) };
    if (type === "directory") throw new Refusal(400, `"${relative}" is not a folder.`);
    if (Number(model.size) > LARGEST_DOCUMENT) throw new Refusal(413, `"${relative}" is too large to open.`);

    const bytes = fs.readFileSync(this.root.resolve(relative));
    if ((type ?? model.type) === "notebook") {
      return { ...model, type: "notebook", format: "json", content: this.notary.open(bytes.toString()) };
    }
    if (format !== "base64" && isUtf8(bytes)) {
      return { ...model, type: "file", mimetype: "text/plain", format: "text", content: bytes.toString() };
    }
    // Opened as text and saved again, the file would be damaged.
    if (format === "text") throw new Refusal(400, `"${relative}" is not UTF-8 text, so it cannot be edited here.`);
    const content = bytes.toString("base64");
    return { ...model, type: "file", mimetype: "application/octet-stream", format: "base64", content };
  }

  /** Saves a document, an upload or one chunk of an upload, or makes a folder. */
  save(relative: string, body: Fields): Model {
    if (body.type === "directory") {
      fs.mkdirSync(this.root.resolve(relative), { recursive: true });
    } else if (body.chunk !== undefined) {
      return this.describe(relative, this.uploads.add(this.target(relative), body.chunk, decode(body)));
    } else {
      writeAtomically(this.target(relative), body.type === "notebook" ? this.notary.store(body.content) : decode(body));
    }
    return this.describe(relative);
  }

  /** Makes an empty notebook, file or folder in `folder`, under a name that is free. */
  create(folder: string, body: Fields): Model {
    const ending = textField(body, "ext", "");
    if (body.type === "directory") {
      return this.save(this.freeName(folder, "Untitled Folder", " ", ""), { type: "directory" });
    }
    if (body.type === "notebook" || ending === ".ipynb") {
      const content = { cells: [], metadata: {}, nbformat: 4, nbformat_minor: 5 };
      return this.save(this.freeName(folder, "Untitled", "", ".ipynb"), { type: "notebook", content });
    }
    return this.save(this.freeName(folder, "untitled", "", ending), { format: "text", content: "" });
  }

  /** Copies a file or a folder into `folder`, under a name that is free. Links inside a folder stay links. */
  copy(from: string, folder: string): Model {
    const { name, type } = this.describe(from);
    const ending = type === "directory" ? "" : path.posix.extname(name);
    const to = this.freeName(folder, path.posix.basename(name, ending), "-Copy", ending);
    const [source, target] = [this.root.resolve(from), this.root.resolve(to)];
    if (target.startsWith(path.join(source, path.sep)))
      throw new Refusal(400, "A folder cannot be copied into itself.");
    fs.cpSync(source, target, { recursive: true, verbatimSymlinks: true, force: false, errorOnExist: true });
    // A copy of a read-only notebook is made in order to change it.
    fs.chmodSync(target, fs.statSync(target).mode | 0o200);
    return this.describe(to);
  }

  /** Renames or moves, but never onto something else. */
  rename(from: string, to: string): Model {
    const model = this.describe(from);
    const [source, target] = [this.movable(from), this.root.entry(to)];
    // Where the disk ignores case, "A" is taken by the very file "a" that is to get that name.
    const isRespelt = from.toLowerCase() === to.toLowerCase() && isTaken(target) && inode(source) === inode(target);
    if (isTaken(target) && !isRespelt) throw new Refusal(409, `"${to}" already exists.`);
    fs.renameSync(source, target);
    this.checkpoints.move(from, to);
    return { ...model, name: path.posix.basename(to), path: to };
  }

  /** Moves a file or a folder into a new folder of the trash, named by the time. */
  delete(relative: string): void {
    this.describe(relative);
    const source = this.movable(relative);
    const trash = this.root.resolve(TRASH);
    if (fs.mkdirSync(trash, { recursive: true })) fs.writeFileSync(path.join(trash, ".gitignore"), "*\n");
    const time = new Date().toISOString().slice(0, 19).replaceAll(":", ".");
    fs.renameSync(source, path.join(fs.mkdtempSync(path.join(trash, `${time}-`)), path.basename(source)));
    this.checkpoints.remove(relative);
  }

  restoreCheckpoint(relative: string): void {
    writeAtomically(this.target(relative), this.checkpoints.read(relative));
  }

  /** The model of `relative`, or nothing if it is missing or not served. */
  find(relative: string): Model | undefined {
    try {
      return this.describe(clientPath(relative));
    } catch {
      return undefined;
    }
  }

  private list(folder: string): Model[] {
    return fs.readdirSync(this.root.resolve(folder)).flatMap((name) => this.find(`${folder}/${name}`) ?? []);
  }

  /** The file to write. An atomic write replaces a file, which its own permissions would not stop. */
  private target(relative: string): string {
    const file = this.root.resolve(relative);
    if (isTaken(file)) {
      const { type, writable } = this.describe(relative);
      if (type === "directory") throw new Refusal(400, `"${relative}" is a folder.`);
      if (!writable) throw new Refusal(403, `"${relative}" is read-only. Save it under another name.`);
    } else if (!isTaken(path.dirname(file))) {
      throw new Refusal(404, `The folder of "${relative}" does not exist. Save it in another one.`);
    }
    return file;
  }

  private movable(relative: string): string {
    if (relative === "") throw new Refusal(400, "The folder that is served cannot be moved or deleted.");
    return this.root.entry(relative);
  }

  /** The first of `stem`, `stem` + `joint` + 1, `stem` + `joint` + 2, ... that is free in `folder`. */
  private freeName(folder: string, stem: string, joint: string, ending: string): string {
    for (let count = 0; ; count++) {
      const relative = clientPath(`${folder}/${stem}${count === 0 ? "" : joint + count}${ending}`);
      if (!isTaken(this.root.entry(relative))) return relative;
    }
  }
}

function decode(body: Fields): Buffer {
  if (body.format !== "text" && body.format !== "base64") {
    throw new Refusal(400, 'The format of a file must be "text" or "base64".');
  }
  return Buffer.from(textField(body, "content"), body.format === "text" ? "utf8" : "base64");
}

function inode(file: string): bigint {
  return fs.lstatSync(file, { bigint: true }).ino;
}

function isWritable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
