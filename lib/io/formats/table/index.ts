// Tables of points with values: CSV, TSV and XYZ.
import type { Format } from "../../format";
import { decodeText } from "../../text";
import { layoutOf } from "./layout";
import { coordinateColumns } from "./names";
import { readTable } from "./read";
import { writeTable } from "./write";

export const csv: Format = {
  title: "CSV",
  recognizes(bytes: Uint8Array): boolean {
    if (bytes.subarray(0, 1024).includes(0)) return false;
    const start = decodeText(bytes.subarray(0, 200)).trimStart();
    if (coordinateColumns(start.split(/[\r\n]/, 1)[0].split(/[\s,;"]+/))) return true;
    try {
      return layoutOf(bytes) !== undefined;
    } catch {
      // A quote that is not closed, or an endless line: if it begins as a table, reading it says so.
      return /\d[,;\t]/.test(start) && /[\r\n]/.test(start);
    }
  },
  read: readTable,
  write: writeTable,
};
