import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Paper } from "./comparison";
import { judge } from "./judge";
import { convergence } from "./study";

describe("convergence", () => {
  test("the order of C h^p is p in h, and p/2 in the unknowns of a plane mesh", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 60 }), (tenths) => {
        const p = tenths / 10;
        const inH = convergence([4, 12, 20], (n) => ({ e: 3 / n ** p }));
        expect(inH.orders("e")).toEqual([null, expect.closeTo(p, 10), expect.closeTo(p, 10)]);
        expect(convergence([4, 12, 20], (n) => ({ dofs: n * n, e: 3 / n ** p })).order("e", "all")).toBeCloseTo(
          p / 2,
          10,
        );
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  test("a zero or missing error has no order, and a NaN is refused", () => {
    const study = convergence([1, 2, 4, 8], (n) => ({ a: n === 2 ? 0 : 1 / n, ...(n > 2 && { b: 1 / n }) }));
    expect([study.orders("a"), study.orders("b")]).toEqual(
      [
        [null, null, null, 1],
        [null, null, null, 1],
      ].map((row) => row.map((c) => c && expect.closeTo(c))),
    );
    expect(() => study.order("a", "all")).toThrow(/has no order/);
    expect(() => study.errors("c")).toThrow(/the choices are a, b/);
    expect(() => convergence([1, 2], () => ({ e: NaN }))).toThrow('"e" is NaN at level 1');
    expect(() => convergence([0, 1], () => ({ e: 1 }))).toThrow(/row 0 has no size/);
  });

  test("rows and series can be picked", () => {
    const study = convergence([1, 2, 4], (n) => ({ a: n, b: 2 * n }))
      .slice(1)
      .pick({ c: "b" });
    expect([study.sizes, study.levels, study.series]).toEqual([[0.5, 0.25], [2, 4], { c: [4, 8] }]);
  });
});

describe("comparison with a paper", () => {
  const column = { about: "", values: ["1.00e0", "2.50e-1", "9.99e-1"], quickRows: 2 };
  const data = {
    slug: "example",
    title: "",
    citation: "",
    tables: [
      {
        id: "table-1",
        about: "",
        key: { name: "n", values: [1, 2, 4] },
        orderIn: "h",
        series: [
          { ...column, id: "digits", match: "digits", rtol: 0.01, skip: [2] },
          { ...column, id: "rate", match: "order", order: 2, tol: 0.1 },
          { ...column, id: "time", match: "none" },
        ],
      },
    ],
    figures: [
      { id: "figure-1", about: "", claims: [{ id: "rate", about: "", order: 2, in: "h", tol: 0.1, atLeast: true }] },
    ],
    values: [{ id: "weights", about: "", value: [1, -2], atol: 1e-6 }],
  };
  const paper = new Paper(data);
  const study = (factor, order, levels = [1, 2, 4]) =>
    convergence(levels, (n) => ({ digits: factor / n ** 2, rate: 7 / n ** order }));
  const met = (comparison) => comparison.verdicts.map((verdict) => verdict.met);

  test("digits, rates and values are met within their tolerance, and missed beyond it", () => {
    expect(met(paper.table("table-1", study(1.009, 2.09)))).toEqual([true, true]);
    expect(met(paper.table("table-1", study(1.011, 2.11)))).toEqual([false, false]);
    expect([1.89, 1.91, 5].map((order) => paper.figure("figure-1", study(1, order)).met)).toEqual([false, true, true]);
    expect([[1, -2], [1, -2.00001], [1], [1, NaN]].map((weights) => paper.values({ weights }).met)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test("an empty list is met only by an empty result, and not by none", () => {
    const empty = { ...data, tables: [], figures: [], values: [{ id: "set", about: "", value: [], atol: 1e-6 }] };
    const verdicts = [{ set: [] }, { set: [0] }, {}].map((values) => judge(empty, { values }, "quick")[0].met);
    expect(verdicts).toEqual([true, false, false]);
  });

  test("a skipped row does not count among those that agree", () => {
    expect(paper.table("table-1", study(1.005, 2)).verdicts[0].found).toBe("2 rows, at most 0.5% away");
  });

  test("a rate that only another fit meets is shown with the fit that misses", () => {
    const bent = convergence([1, 2, 4], (n) => ({ digits: 1, rate: [1, 1 / 3, 1 / 16][Math.log2(n)] }));
    expect(paper.table("table-1", bent).verdicts[1]).toMatchObject({
      met: true,
      found: "order 2.42 in the last step, which misses; order 2.00 over 3 rows",
    });
  });

  test("what was not computed is missed, and the paper scale needs every row", () => {
    const { results } = paper.table("table-1", study(1, 2, [1, 2]));
    expect(judge(data, results, "quick").map((verdict) => verdict.met)).toEqual([true, true, false, false]);
    expect(judge(data, results, "paper")[0].detail).toBe("found 2 rows; expected 3 rows at paper scale");
  });

  test("a wrong id, series or unit is named", () => {
    expect(() => paper.figure("figure-2", study(1, 2))).toThrow(/did you mean "figure-1"/);
    expect(() => paper.figure("figure-1", study(1, 2).pick(["digits"]))).toThrow(/unknown series "rate"/);
    expect(() =>
      paper.figure(
        "figure-1",
        convergence([1, 2], (n) => ({ dofs: n, rate: 1 })),
      ),
    ).toThrow(/are in h, but/);
  });
});

test("orders against h are those against the unknowns times the dimension", () => {
  const study = convergence([4, 16, 64], (dofs) => ({ dofs, a: 1 / dofs, b: dofs ** -0.5 }));
  expect(study.orderOfEach()).toEqual({ a: expect.closeTo(1), b: expect.closeTo(0.5) });
  expect(study.againstH(2).orderOfEach("all")).toEqual({ a: expect.closeTo(2), b: expect.closeTo(1) });
  expect(() => study.againstH(2).againstH(2)).toThrow(/against h already/);
});
