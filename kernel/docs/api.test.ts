import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { publicEntries, referenceText, signaturesText } from "../setup/api.mjs";
import { PACKAGE_ROOT } from "../setup/paths";

const entries = publicEntries();
const stored = (name) => readFileSync(join(PACKAGE_ROOT, "docs", name), "utf8");

it('exports the signatures and flags on the list; if a change is meant and breaks no user, run "npm run api"', () => {
  expect(signaturesText(entries)).toBe(stored("signatures.txt"));
});

it('has a reference that is up to date; if not, run "npm run api"', () => {
  expect(referenceText(entries)).toBe(stored("api.md"));
});

it("has a doc comment on every export", () => {
  const bare = entries.filter(({ isExported, forms }) => isExported && forms.some(({ text }) => text === ""));
  expect(bare.map(({ name }) => name)).toEqual([]);
});
