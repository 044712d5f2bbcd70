import { Polynomial } from "../numeric/exact/polynomial";
import type { PeriodicCell } from "../study/natural/cell";
import { errorFunctions } from "../study/natural/error-functions";
import { isPoisson, type NaturalProblem, naturalPoints, pulledBack } from "../study/natural/points";
import type { Figure, Trace } from "./figure";
import { frame } from "./frame";
import { type Path, roundTo } from "./outline";
import { lineTrace, MAX_SEGMENTS, PLANE_WIDTH, type PlaneOptions, planePlot, scatter, wireframe } from "./plane";
import { FAINT_INK, INK, PAPER, seriesStyle } from "./style";
import { simplified, zeroLines } from "./zero-lines";

/** The settings of `plotNaturalPoints`. */
export interface NaturalPlotOptions extends NaturalProblem, Omit<PlaneOptions, "maxSegments"> {
  /** `false` leaves the legend out, as for small panels. */
  legend?: boolean;
}

const PIXELS_BETWEEN_SAMPLES = 1.5;
const MOST_DIVISIONS = 1000;
/** How far in pixels a drawn line may be from the sampled one. */
const TOLERANCE = 0.2;

/** The sides of the reference triangle on which a polynomial vanishes, as lines. */
function zeroSides(psi: Polynomial): number[][][] {
  const corners = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  return corners
    .map((corner, k) => [corner, corners[(k + 1) % 3]])
    .filter(([from, to]) => {
      const [s, t] = [0, 1].map((axis) => Polynomial.linear(BigInt(from[axis]), BigInt(to[axis] - from[axis]), 0n));
      return psi.substitute(s, t).degree < 0;
    });
}

/** The zeros of an error function, triangle by triangle because a derivative jumps between them. */
function zeroPath(cell: PeriodicCell, psi: readonly Polynomial[], problem: NaturalProblem, pixel: number): Path {
  const lines = cell.maps.flatMap(({ forward }, triangle) => {
    const local = pulledBack(cell, psi, triangle, problem);
    const samples = Math.ceil(cell.mesh.cellDiameter(triangle) / pixel / PIXELS_BETWEEN_SAMPLES);
    return [...zeroLines((s, t) => local.at(s, t), Math.min(samples, MOST_DIVISIONS)), ...zeroSides(local)]
      .map((line) => line.map(([s, t]) => forward.map((axis) => axis.at(s, t))))
      .map((line) => simplified(line, TOLERANCE * pixel));
  });
  const rounded = (coordinate: number): number => roundTo(coordinate, 0.1 * pixel);
  // A side that is a zero line of both its triangles is drawn once, or its dashes would fill each other's gaps.
  const distinct = new Map(lines.map((line) => [`${line.map((point) => point.map(rounded)).sort()}`, line]));
  const along = (axis: number): (number | null)[] =>
    [...distinct.values()].flatMap((line) => [null, ...line.map((point) => rounded(point[axis]))]);
  return { x: along(0), y: along(1) };
}

/**
 * The natural superconvergent points of a whole cell, on the zero contours that cross at them: those of ψ^Re and ψ^Im
 * for Laplace's equation, and those of every monomial for Poisson's.
 *
 * @example plotNaturalPoints(periodicCell("regular"), 3, { quantity: "dx" })
 */
export function plotNaturalPoints(cell: PeriodicCell, degree: number, options: NaturalPlotOptions = {}): Figure {
  const { re, im, monomials } = errorFunctions(cell, degree);
  const { equation, quantity, legend = true } = options;
  const [plot, window] = planePlot(cell.mesh, 18, options);
  const triangles = [...cell.maps.keys()];
  const found = triangles.flatMap((triangle) => naturalPoints(cell, degree, { equation, quantity, triangle }));
  const points = [...new Map(found.map((point) => [`${point}`, point])).values()];

  const pixel = (window.x[1] - window.x[0]) / plot.width;
  const symbol = `${quantity === undefined || quantity === "value" ? "" : "∂"}ψ`;
  const contour = (psi: readonly Polynomial[], script: string, index: number, dash?: "dash"): Trace => ({
    ...lineTrace(zeroPath(cell, psi, options, pixel), { color: seriesStyle(index).colour, width: 1.2, dash }),
    name: `${symbol}${script} = 0`,
    showlegend: legend,
  });
  const contours = isPoisson(options)
    ? monomials.map((psi, j) => contour(psi, `<sub>${j}</sub>`, j))
    : [contour(re, "<sup>Re</sup>", 0), contour(im, "<sup>Im</sup>", 1, "dash")];
  const { inner, outline } = wireframe(cell.mesh, triangles, FAINT_INK, MAX_SEGMENTS);
  const marker = {
    symbol: "circle",
    size: plot.width < 300 ? 5 : 7,
    color: INK,
    line: { color: PAPER, width: 0.5 },
  } as const;
  plot.data.push(inner ?? outline, ...contours);
  plot.data.push({ ...scatter(points, window), mode: "markers", name: "points", marker, showlegend: legend });
  const notes = points.length === 0 ? ["The contours have no point in common."] : [];
  return frame({ ...plot, notes }, options.width ?? PLANE_WIDTH, options.title);
}
