import fc from "fast-check";
import { expect, test } from "vitest";
import { circulant } from "../../linalg/circulant";
import { randomNumbers } from "../../numeric/random";
import { evolve } from "./evolve";
import { evolveExactly } from "./exact";
import { upwindBlocks, upwindMatrix, waveMatrix } from "./systems.fixture";

const gap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

test("it is the Taylor stepper's solution, on any grid and with any forcing", () => {
  const grids = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 2 });
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(grids, upTo(3), upTo(2), upTo(1000), (cells, share, fields, seed) => {
      const random = randomNumbers(seed);
      const noise = (length) => new Float64Array(length).map(() => random() - 0.5);
      const offsets = [
        [0, 0],
        [-1, 0],
        [2, 1],
        [0, -1],
      ];
      const blocks = offsets.map((offset) => ({
        offset: offset.slice(0, cells.length),
        matrix: noise((share * fields) ** 2),
      }));
      const L = circulant(blocks, { cells, fields });
      const forcing = [
        { frequency: 3, cos: noise(L.size), sin: noise(L.size) },
        { frequency: 0, cos: noise(L.size) },
      ];
      const [initial, options] = [noise(L.size), { start: 0.3, time: 1.5, forcing, snapshots: 4 }];
      const exact = evolveExactly(L, initial, options);
      const stepped = evolve(L, initial, { ...options, step: 0.1, method: "taylor", order: 16, checkStability: false });
      expect(gap(exact.u, stepped.u)).toBeLessThan(1e-13);
      for (let k = 0; k < 4; k++) expect(gap(exact.snapshots[k].u, stepped.snapshots[k].u)).toBeLessThan(1e-13);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("smooth data, most of whose wavenumbers are skipped, lose nothing", () => {
  const A = upwindMatrix(2, 100);
  const initial = new Float64Array(300).map(
    (_, i) => Math.exp(Math.sin((2 * Math.PI * Math.floor(i / 3)) / 100)) / 9 ** (i % 3),
  );
  const stepped = evolve(A, initial, { time: 20, step: 0.1, method: "taylor", order: 16 });
  expect(gap(evolveExactly(circulant(A, { cells: 100 }), initial, { time: 20 }).u, stepped.u)).toBeLessThan(1e-13);
});

test("a stiff, badly scaled wave equation follows its formula", () => {
  const [n, h, damping] = [48, 1e-4, 10];
  const wave = (i) => (i % 2 === 0 ? Math.cos((Math.PI * i) / n) : 0);
  const omega2 = ((2 / h) * Math.sin(Math.PI / n)) ** 2;
  // The roots of λ² + damping ω² λ + ω² = 0. By t = 1 the fast one has left no trace.
  const fast = (-damping * omega2 - Math.sqrt((damping * omega2) ** 2 - 4 * omega2)) / 2;
  const slow = omega2 / fast;
  const L = circulant(waveMatrix(n, h, damping), { cells: n });
  const { u } = evolveExactly(
    L,
    new Float64Array(2 * n).map((_, i) => wave(i)),
    { time: 1 },
  );
  expect(u[0]).toBeCloseTo((fast / (fast - slow)) * Math.exp(slow), 12);
});

test("forcing at resonance grows linearly", () => {
  const L = circulant(
    [
      {
        offset: 0,
        matrix: [
          [0, 1],
          [-1, 0],
        ],
      },
    ],
    { cells: 1 },
  );
  const { u } = evolveExactly(L, [0, 0], { time: 50, forcing: { frequency: 1, cos: Float64Array.of(0, 1) } });
  expect(u[0]).toBeCloseTo(25 * Math.sin(50), 11);
});

test("bad input and overflow are refused", () => {
  const L = circulant(upwindBlocks(0), { cells: 2 });
  expect(() => evolveExactly(upwindMatrix(0, 2), [1, 2], { time: 1 })).toThrow(/make one with circulant/);
  expect(() => evolveExactly(L, [1], { time: 1 })).toThrow(/has 1 entries, but 2/);
  expect(() => evolveExactly(L, [1, 2], { time: -1 })).toThrow(/before the start/);
  expect(() => evolveExactly(L, [1, 2], { time: 1, forcing: { at: () => {} } })).toThrow(/frequency, cos, sin/);
  expect(() => evolveExactly(circulant([{ offset: 0, matrix: [1] }], { cells: 1 }), [1], { time: 1e3 })).toThrow(
    /grow/,
  );
});
