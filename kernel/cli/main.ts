#!/usr/bin/env node
import { unknownName } from "../../lib/numeric/checks";
import { packageManifest } from "../setup/paths";
import { parseArguments } from "./arguments";
import { type Command, UsageError } from "./command";
import { COMMANDS } from "./commands";
import { alignColumns, printError } from "./terminal";

function generalHelp(): string {
  const commands = Object.values(COMMANDS).map((load) => load());
  return `Finite elements, recovery operators, and notebooks that reproduce the superconvergence literature.

Usage: superconv COMMAND [OPTIONS]

Commands:
${alignColumns(commands.map(({ name, summary }) => [name, summary]))}

"superconv COMMAND --help" gives a command's options, and "superconv --version" the version.

Example:
  superconv reproduce ppr`;
}

function commandHelp({ name, summary, usage, options, example }: Command): string {
  const rows = Object.entries(options).map(([option, { value, help }]) => [`--${option} ${value ?? ""}`.trim(), help]);
  return `${summary}

Usage: superconv ${name} ${usage}

Options:
${alignColumns([...rows, ["--help", "Show this help."]])}

Example:
  ${example}`;
}

function findCommand(name: string): Command {
  if (!Object.hasOwn(COMMANDS, name)) throw new UsageError(unknownName("command", name, Object.keys(COMMANDS)));
  return COMMANDS[name]();
}

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...words]: string[]): Promise<number> {
  if (name === undefined) {
    console.error(generalHelp());
    return 2;
  }
  if (name === "--version" || name === "-v") return print(packageManifest().version);
  if (["help", "--help", "-h"].includes(name)) {
    return print(words.length > 0 ? commandHelp(findCommand(words[0])) : generalHelp());
  }
  const command = findCommand(name);
  if (words.includes("--help") || words.includes("-h")) return print(commandHelp(command));
  return command.run(parseArguments(command, words));
}

// A reader such as `head` may close the pipe early. The work and its files are still wanted.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2)).then(
  (code) => {
    process.exitCode = code;
  },
  (error: unknown) => {
    printError(error);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  },
);
