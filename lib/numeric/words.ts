/** A count with its noun: "1 cell", "131,072 cells". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : `${noun}s`.replace(/hedrons$/, "hedra")}`;
}
