// The values of a swept parameter, from a list as it is typed: `1,2,3`, `[4,8],[8,16]`, `atan2(y,x),"a, b"`.
import { type Parameter, readValue } from "../../notebook/parameters";

const QUOTING = 'put a value in double quotes, as in JSON: "a, b"';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The pieces between the commas that stand outside all brackets and double quotes. */
function splitAtCommas(name: string, list: string): string[] {
  if (!list.includes(",")) return [list];
  const pieces: string[] = [];
  let [start, depth, quoted] = [0, 0, false];
  for (let i = 0; i < list.length && depth >= 0; i++) {
    const character = list[i];
    if (character === '"') quoted = !quoted;
    else if (quoted) i += Number(character === "\\");
    else if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    else if (character === "," && depth === 0) {
      pieces.push(list.slice(start, i));
      start = i + 1;
    }
  }
  if (quoted || depth !== 0) throw new Error(`the values of ${name} have an unmatched bracket or quote; ${QUOTING}`);
  return [...pieces, list.slice(start)];
}

/** The values in a list, each of the parameter's kind. A parameter that is no array also takes a JSON array of them. */
export function valuesOf(parameter: Parameter, list: string): unknown[] {
  const { name, kind } = parameter;
  const whole = parsed(list);
  const isJsonList = Array.isArray(whole) && whole.length > 0 && whole.every((item) => typeof item === kind);
  const values = splitAtCommas(name, isJsonList ? list.trim().slice(1, -1) : list).map((piece) => {
    const text = piece.trim();
    if (text === "") throw new Error(`the parameter ${name} has an empty value; drop a comma, or write "" for no text`);
    const unquoted = kind === "string" && parsed(text);
    return typeof unquoted === "string" ? unquoted : readValue(parameter, text);
  });
  const texts = values.map((value) => JSON.stringify(value));
  const repeated = texts.find((text, i) => texts.indexOf(text) < i);
  if (repeated) throw new Error(`the parameter ${name} has the value ${repeated} twice; keep one`);
  return values;
}
