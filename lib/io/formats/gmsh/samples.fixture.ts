// Small files for the tests of Gmsh's format.

/** The unit square as two triangles, in version 2.2. */
export const SQUARE = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n2\n1 2 2 0 1 1 2 3\n2 2 2 0 1 1 3 4\n$EndElements\n`;

/** A section of scalar data, as text. */
export function data(kind: string, name: string, rows: string, step: number = 0, time: number = 0): string {
  return `$${kind}Data\n1\n"${name}"\n1\n${time}\n3\n${step}\n1\n${rows.split("\n").length}\n${rows}\n$End${kind}Data\n`;
}

export type Version = 2.2 | 4 | 4.1;

/**
 * The same square with sparse tags, a named edge, two groups of the same cells, one of them reversed,
 * and data of each kind.
 */
export function square(version: Version, encoding: "text" | "little" | "big"): Uint8Array {
  const isText = encoding === "text";
  const numbers =
    (size: number, set: (view: DataView, value: number, little: boolean) => void) =>
    (...values: number[]): string => {
      if (isText) return `${values.join(" ")}\n`;
      const view = new DataView(new ArrayBuffer(size));
      const encode = (value: number): string => {
        set(view, value, encoding === "little");
        return String.fromCharCode(...new Uint8Array(view.buffer));
      };
      return values.map(encode).join("");
    };
  const int = numbers(4, (view, value, little) => view.setInt32(0, value, little));
  const size = numbers(8, (view, value, little) => view.setBigInt64(0, BigInt(value), little));
  const real = numbers(8, (view, value, little) => view.setFloat64(0, value, little));
  const section = (name: string, ...body: string[]): string => `$${name}\n${body.join("")}\n$End${name}\n`;
  const head = (name: string, count: number): string => `1\n"${name}"\n1\n0\n3\n0\n1\n${count}\n`;
  const tags = [7, 2_000_000_000, 3, 40];
  const [a, b, c, d] = tags;
  const points = [real(0, 0, 0), real(1, 0, 0), real(1, 1, 0), real(0, 1, 0)];
  const nodes = tags.map((tag, k) => int(tag) + points[k]);
  const element = (tag: number, physical: number, ...corners: number[]): string =>
    (isText ? int(tag, corners.length - 1, 2) : int(corners.length - 1, 1, 2, tag)) + int(physical, 1, ...corners);
  const box = real(0, 0, 0, 1, 1, 0);
  const entities = section(
    "Entities",
    size(0, 1, 1, 0),
    int(1),
    box,
    size(1),
    int(2),
    size(0),
    int(1),
    box,
    size(2),
    int(5, -6),
    size(1),
    int(1),
  );
  const mesh = {
    2.2: [
      section("Nodes", "4\n", ...nodes),
      section(
        "Elements",
        "5\n",
        element(1, 2, a, b),
        element(2, 5, a, b, c),
        element(8, -6, a, c, b),
        element(3, 5, a, c, d),
        element(9, -6, a, d, c),
      ),
    ],
    4: [
      entities,
      section("Nodes", size(1, 4), int(1, 2, 0), size(4), ...nodes),
      section(
        "Elements",
        size(2, 3),
        int(1, 1, 1),
        size(1),
        int(1, a, b),
        int(1, 2, 2),
        size(2),
        int(2, a, b, c, 3, a, c, d),
      ),
    ],
    4.1: [
      entities,
      section("Nodes", size(1, 4, c, b), int(2, 1, 0), size(4, ...tags), ...points),
      section(
        "Elements",
        size(2, 3, 1, 3),
        int(1, 1, 1),
        size(1, 1, a, b),
        int(2, 1, 2),
        size(2, 2, a, b, c, 3, a, c, d),
      ),
    ],
  }[version];
  const file = [
    section("MeshFormat", `${version} ${isText ? 0 : 1} 8\n`, isText ? "" : int(1)),
    section("PhysicalNames", '2\n1 2 "wall"\n2 5 "the plate"'),
    ...mesh,
    section("NodeData", head("u", 4), int(d), real(0.4), int(a), real(0.1), int(b), real(0.2), int(c), real(0.3)),
    section("ElementData", head("c", 2), int(2), real(5), int(3), real(6)),
    section("ElementNodeData", head("w", 2), int(2, 3), real(1, 2, 3), int(3, 3), real(4, 5, 6)),
  ];
  return Uint8Array.from(file.join(""), (character) => character.charCodeAt(0));
}
