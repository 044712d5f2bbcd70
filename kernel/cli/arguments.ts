import { parseArgs } from "node:util";
import { unknownName } from "../../lib/numeric/checks";
import { type Arguments, type Command, UsageError } from "./command";

/** Reads the words after the command's name. A value may start with one dash, as in `--reaction -1`. */
export function parseArguments(command: Command, words: string[]): Arguments {
  const options = Object.fromEntries(
    Object.entries(command.options).map(([name, { value }]) => [name, { type: value ? "string" : "boolean" } as const]),
  );
  const { tokens, positionals } = parseArgs({ args: words, options, strict: false, tokens: true });
  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(command.options, name)) {
      const known = [...Object.keys(command.options), "help"].map((option) => `--${option}`);
      throw new UsageError(unknownName("option", rawName, known));
    }
    const option = command.options[name];
    if (option.value && (!value || (!inlineValue && value.startsWith("--")))) {
      throw new UsageError(`--${name} needs a value: --${name} ${option.value}`);
    }
    if (!option.value && value !== undefined) throw new UsageError(`--${name} takes no value`);
    if (option.value && !option.multiple && given.has(name)) throw new UsageError(`--${name} is given twice; keep one`);
    given.set(name, [...(given.get(name) ?? []), value ?? ""]);
  }
  const extra = positionals[command.maxPositionals ?? positionals.length];
  if (extra !== undefined) {
    throw new UsageError(`unexpected ${JSON.stringify(extra)}; usage: superconv ${command.name} ${command.usage}`);
  }

  const text = (name: string): string | undefined => given.get(name)?.[0];
  return {
    positionals,
    text,
    flag: (name) => given.has(name),
    texts: (name) => given.get(name) ?? [],
    integer(name: string, least: number, most: number = Infinity): number | undefined {
      const value = text(name);
      if (value === undefined) return undefined;
      if (/^-?\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
      const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
      throw new UsageError(`--${name} must be a whole number ${range}, not ${JSON.stringify(value)}`);
    },
    positive(name: string, most: number = Infinity): number | undefined {
      const value = text(name);
      if (value === undefined) return undefined;
      if (Number(value) > 0 && Number(value) <= most && Number.isFinite(Number(value))) return Number(value);
      const range = most === Infinity ? "above 0" : `above 0 and at most ${most}`;
      throw new UsageError(`--${name} must be a number ${range}, not ${JSON.stringify(value)}`);
    },
    choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
      const value = text(name) as T | undefined;
      if (value === undefined || choices.includes(value)) return value;
      throw new UsageError(unknownName(name, value, choices));
    },
  };
}

/** The words of `--param NAME=VALUE`, by name. */
export function readAssignments(words: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const word of words) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (!name) throw new UsageError(`--param takes NAME=VALUE, not ${JSON.stringify(word)}`);
    if (values.has(name)) throw new UsageError(`the parameter ${name} is given twice; keep one`);
    values.set(name, value);
  }
  return values;
}
