/** One `--name` of a command. With a `value` (the word that stands for it in the help) it takes one; else it is a flag. */
export interface Option {
  help: string;
  value?: string;
  /** The option may be given several times. */
  multiple?: boolean;
}

/** What the user typed after the command's name. Unknown options and missing values have been refused. */
export interface Arguments {
  positionals: string[];
  flag(name: string): boolean;
  text(name: string): string | undefined;
  /** Every value of an option that is `multiple`. */
  texts(name: string): string[];
  /** The option as a whole number from `least` to `most`, or a UsageError. */
  integer(name: string, least: number, most?: number): number | undefined;
  /** The option as a number above 0 and at most `most`, or a UsageError. */
  positive(name: string, most?: number): number | undefined;
  /** The option as one of `choices`, or a UsageError that offers the nearest. */
  choice<T extends string>(name: string, choices: readonly T[]): T | undefined;
}

/**
 * A subcommand of `superconv`. `superconv --help` loads every command's file, so such a file imports what is slow to
 * load inside `run`.
 */
export interface Command {
  name: string;
  /** One sentence, for the list of commands. */
  summary: string;
  /** What follows the name: `[DIR] [--port N]`. */
  usage: string;
  /** A whole command line. */
  example: string;
  options: Record<string, Option>;
  /** The most words that may stand beside the options; any number if left out. */
  maxPositionals?: number;
  /** Returns the exit code. A thrown error is printed as one line, and exits with 1 (a UsageError with 2). */
  run(args: Arguments): Promise<number>;
}

/** The command line itself is wrong, as opposed to the files or formulas that it names. */
export class UsageError extends Error {}
