import { homedir } from "node:os";
import path from "node:path";

/** Where each system keeps a user's files, from the home folder. An XDG variable overrides this on any system. */
const PLACES = {
  cache: { variable: "XDG_CACHE_HOME", win32: "AppData/Local", darwin: "Library/Caches", other: ".cache" },
  state: {
    variable: "XDG_STATE_HOME",
    win32: "AppData/Roaming",
    darwin: "Library/Application Support",
    other: ".local/state",
  },
};

/** This user's folder for what can be made again (`cache`) or must be remembered (`state`). It may not exist yet. */
export function userFolder(kind: "cache" | "state"): string {
  const place = PLACES[kind];
  const system = process.platform === "win32" || process.platform === "darwin" ? process.platform : "other";
  return path.resolve(process.env[place.variable] || path.join(homedir(), place[system]), "superconvergence");
}
