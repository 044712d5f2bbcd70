import { existsSync, mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { writeAtomically } from "../notebook/files";
import { type Fields, Refusal } from "./http";

/** JupyterLab's settings: a schema for each from the bundle, and the user's text, which the front end validates. */
export class Settings {
  private readonly schemas: Map<string, unknown>;
  private readonly folder: string;

  constructor(bundle: string, stateFolder: string) {
    this.schemas = new Map(Object.entries(JSON.parse(readFileSync(path.join(bundle, "schemas.json"), "utf8"))));
    this.folder = path.join(stateFolder, "settings");
    mkdirSync(this.folder, { recursive: true });
  }

  list(): Fields[] {
    return [...this.schemas.keys()].map((id) => this.read(id));
  }

  read(id: string): Fields {
    const file = this.fileOf(id);
    const raw = existsSync(file) ? readFileSync(file, "utf8") : "{}";
    return { id, schema: this.schemas.get(id), raw, settings: {}, version: "4" };
  }

  write(id: string, raw: string): void {
    writeAtomically(this.fileOf(id), raw);
  }

  private fileOf(id: string): string {
    if (!this.schemas.has(id)) throw new Refusal(404, `There is no setting "${id}".`);
    return path.join(this.folder, `${id.replace(/[/:]/g, ".")}.json5`);
  }
}
