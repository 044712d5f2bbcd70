import type { Command } from "./command";

/** `superconv lab` */
export const lab: Command = {
  name: "lab",
  summary: "Open a folder of notebooks in JupyterLab.",
  usage: "[DIR] [--port N] [--no-browser] [--embedded]",
  example: "superconv lab notebooks --port 8900",
  options: {
    port: { value: "N", help: "Listen on this port, not on the first free one from 8888. With 0 the system chooses." },
    "no-browser": { help: "Only print the address." },
    embedded: { help: "Use the built-in server even if you have JupyterLab." },
  },
  maxPositionals: 1,
  async run(args) {
    const { runLab }: typeof import("../lab/run") = require("../lab/run");
    await runLab(args.positionals[0] ?? ".", {
      port: args.integer("port", 0, 65535),
      browser: !args.flag("no-browser"),
      embedded: args.flag("embedded"),
    });
    return 0;
  },
};
