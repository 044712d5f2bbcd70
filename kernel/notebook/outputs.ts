import type { Message } from "../client/messages";
import { PROGRESS_MIME, type ProgressData } from "../display/mime";
import type { Display, Output } from "./ipynb";

/** Hears a notebook while it runs. */
export interface OutputListener {
  /** A new output, or more of a stream. */
  onOutput?(output: Output): void;
  onProgress?(progress: ProgressData): void;
}

/** Builds the outputs of a notebook's cells from a kernel's messages, as JupyterLab does. Progress bars are left out. */
export class OutputCollector {
  private outputs: Output[] = [];
  private clearBeforeNext = false;
  /** The outputs that a later message can update, by display id. They may belong to earlier cells. */
  private readonly updatable = new Map<string, Display[]>();

  constructor(private readonly listener: OutputListener = {}) {}

  /** Begins the next cell, and returns the list that its outputs go into. */
  nextCell(): Output[] {
    this.outputs = [];
    this.clearBeforeNext = false;
    return this.outputs;
  }

  /** Takes in any message; those that are not outputs are passed over. */
  receive({ channel, header, content }: Message): void {
    if (channel !== "iopub") return;
    const type = header.msg_type;
    const { transient, ...fields } = content as { transient?: { display_id?: string } } & Partial<Display>;
    const id = transient?.display_id;
    const progress = fields.data?.[PROGRESS_MIME];
    if (progress) {
      this.listener.onProgress?.(progress as ProgressData);
    } else if (type === "clear_output") {
      this.clearBeforeNext = Boolean(content.wait);
      if (!content.wait) this.outputs.length = 0;
    } else if (type === "stream" || type === "error") {
      this.add({ output_type: type, ...fields } as Output);
    } else if (type === "display_data" || type === "execute_result" || type === "update_display_data") {
      const { data = {}, metadata = {} } = fields;
      const twins = (id && this.updatable.get(id)) || [];
      for (const display of twins) Object.assign(display, { data, metadata });
      if (type === "update_display_data") return;
      const display: Display = { ...(type === "execute_result" && fields), output_type: type, data, metadata };
      if (id) this.updatable.set(id, [...twins, display]);
      this.add(display);
    }
  }

  /** Adds an output to the current cell. Text that continues a stream is joined to it. */
  add(output: Output): void {
    if (this.clearBeforeNext) this.outputs.length = 0;
    this.clearBeforeNext = false;
    this.listener.onOutput?.(output);
    const last = this.outputs.at(-1);
    if (output.output_type !== "stream") this.outputs.push(output);
    else if (last?.output_type === "stream" && last.name === output.name) last.text += output.text;
    else this.outputs.push({ ...output });
  }
}
