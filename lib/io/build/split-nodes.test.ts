import { expect, test } from "vitest";
import { discontinuous, interpolate, Mesh, readMesh, writeMesh } from "../..";

test("a field keeps its jumps at a node that very many cells share", () => {
  const n = 600;
  const rim = Array.from({ length: n }, (_, k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)]);
  const cells = rim.map((_, k) => [0, k + 1, ((k + 1) % n) + 1]);
  const u = interpolate(discontinuous(new Mesh({ points: [[0, 0], ...rim], cells }), 1), 0);
  for (let k = 0; k < u.values.length; k++) u.values[k] = Math.floor(k / 3) % 400;
  const { bytes } = writeMesh(u.mesh, "vtu", { u });
  expect(readMesh(bytes, { merge: true }).field("u").values).toEqual(u.values);
});
