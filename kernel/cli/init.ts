import { counted } from "../../lib/numeric/words";
import { fillWorkspace } from "../notebook/workspace";
import { type Command, UsageError } from "./command";

function printList(heading: string, names: readonly string[]): void {
  if (names.length > 0) console.log([heading, ...names].join("\n  "));
}

/** `superconv init` */
export const init: Command = {
  name: "init",
  summary: "Copy the guides, the papers and the course into a folder of your own. No file is overwritten.",
  usage: "DIR",
  example: "superconv init work",
  options: {},
  maxPositionals: 1,
  async run(args) {
    const [folder] = args.positionals;
    if (!folder) throw new UsageError("init needs a folder: superconv init work");
    const { written, same, different, withheld } = fillWorkspace(folder);
    console.log(`Wrote ${counted(written.length, "file")} to ${folder}`);
    if (same.length > 0) console.log(`Kept ${counted(same.length, "file")} with this version's content.`);
    printList(`Kept ${counted(different.length, "file")} with other content, yours or another version's:`, different);
    printList("Left out, because the notebook or source beside it has other content:", withheld);
    if (different.length > 0) {
      console.log("To get this version's, move the file away (a notebook with its source) and run init again.");
    }
    console.log(`Open the notebooks with: superconv lab ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`);
    return 0;
  },
};
