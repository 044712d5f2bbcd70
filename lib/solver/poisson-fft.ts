// On equal rectangles, each cut by either diagonal, the stiffness matrix of linear elements is the five-point one:
// a diagonal faces two right angles, so its weight (cot α + cot β) / 2 is zero. Products of sines are its eigenvectors.

import type { Mesh } from "../mesh/mesh";
import { equalSteps } from "../mesh/tensor-grid";
import { formatPoint, requireKnownKeys } from "../numeric/checks";
import { equals } from "../numeric/formula/expression";
import { requireShape, tensorOf } from "../numeric/formula/formula";
import { sineTransform } from "../numeric/fourier";
import { assembleLoad } from "../space/assemble";
import { dirichletConditions, listOf } from "../space/dirichlet";
import { Field } from "../space/field";
import type { Space } from "../space/space";
import { unknownsOf } from "../space/unknowns";
import { checkProblem } from "./elliptic-forms";
import type { AssemblyOptions } from "./options";
import type { EllipticProblem } from "./problem";

/** nx by ny rectangles with the sides hx and hy. */
interface Grid {
  nx: number;
  ny: number;
  hx: number;
  hy: number;
  /** The place i + (nx + 1) j of each vertex. */
  places: Int32Array;
}

function refuse(need: string): never {
  throw new Error(`solvePoissonFft needs ${need}; use solveElliptic`);
}

function refuseMesh(fault: string): never {
  refuse(`a rectangle in equal rectangles with one diagonal each, but ${fault}`);
}

/** The grid that the vertices form, in whatever order they come. */
function gridOf(mesh: Mesh): Grid {
  const { vertexCount } = mesh;
  const { steps, vertexPlaces } = equalSteps(mesh, refuseMesh);
  const [{ count: nx, width: hx }, { count: ny, width: hy }] = steps;
  if (vertexCount !== (nx + 1) * (ny + 1)) {
    refuseMesh(`this mesh has ${vertexCount} vertices on ${nx} × ${ny} rectangles`);
  }
  const places = new Int32Array(vertexCount);
  const taken = new Uint8Array(vertexCount);
  for (let v = 0; v < vertexCount; v++) {
    places[v] = vertexPlaces[2 * v] + (nx + 1) * vertexPlaces[2 * v + 1];
    if (taken[places[v]]++ > 0) refuseMesh(`two vertices lie at ${formatPoint(mesh.vertex(v))}`);
  }
  return { nx, ny, hx, hy, places };
}

/** Throws unless the cells are the two halves of each rectangle. */
function requireHalves({ cells, cellCount }: Mesh, { nx, ny, places }: Grid): void {
  if (cellCount !== 2 * nx * ny) refuseMesh(`this mesh has ${cellCount} cells on ${nx} × ${ny} rectangles`);
  const row = nx + 1;
  // For each rectangle, the corner that its first half leaves out, from 1 to 4; or 5 once it is whole.
  const halves = new Uint8Array(places.length);
  for (let cell = 0; cell < cellCount; cell++) {
    const a = places[cells[3 * cell]];
    const b = places[cells[3 * cell + 1]];
    const c = places[cells[3 * cell + 2]];
    const origin = Math.min(a % row, b % row, c % row) + row * Math.floor(Math.min(a, b, c) / row);
    let corners = 0;
    let lacking = 0;
    for (let k = 0; k < 4; k++) {
      const corner = origin + (k & 1) + row * (k >> 1);
      if (corner === a || corner === b || corner === c) corners++;
      else lacking = k + 1;
    }
    const before = halves[origin];
    if (corners < 3 || (before > 0 && before + lacking !== 5)) refuseMesh(`cell ${cell} is no half of one`);
    halves[origin] = before + lacking;
  }
}

function requirePoisson(problem: EllipticProblem): void {
  const isOnly = (data: unknown, name: string, value: number): boolean => {
    if (data === undefined) return true;
    const { shape, entries } = tensorOf(data, `the ${name}`);
    return (value === 0 || shape.length === 0) && entries.every((entry) => equals(entry, value));
  };
  const extras = {
    "a diffusion other than 1": !isOnly(problem.diffusion, "diffusion", 1),
    "a convection": !isOnly(problem.convection, "convection", 0),
    "a reaction": !isOnly(problem.reaction, "reaction", 0),
    "a Neumann condition": listOf(problem.neumann).length > 0,
    "a Robin condition": listOf(problem.robin).length > 0,
    "a mean": problem.mean !== undefined,
    "no Dirichlet value": dirichletConditions(problem.dirichlet).length === 0,
    "Dirichlet values by parts": dirichletConditions(problem.dirichlet).some(
      ({ where }, k) => k > 0 || where !== undefined,
    ),
  };
  const extra = Object.entries(extras).find(([, isThere]) => isThere);
  if (extra) refuse(`−Δu = f with one Dirichlet value for the whole boundary, but this problem has ${extra[0]}`);
}

/** Replaces the load at the inner points of `u` by the solution, whose values on the rim are there already. */
function solveFivePoint(u: Float64Array, { nx, ny, hx, hy }: Grid): void {
  const [row, across, up] = [nx + 1, hy / hx, hx / hy];
  if (nx === 1 || ny === 1) return;
  for (let j = 1; j < ny; j++) {
    u[row * j + 1] += across * u[row * j];
    u[row * j + nx - 1] += across * u[row * j + nx];
  }
  for (let i = 1; i < nx; i++) {
    u[row + i] += up * u[i];
    u[row * (ny - 1) + i] += up * u[row * ny + i];
  }
  const eigenvalues = (n: number, weight: number): Float64Array =>
    Float64Array.from({ length: n }, (_, k) => 4 * weight * Math.sin((Math.PI * k) / (2 * n)) ** 2);
  const [inX, inY] = [eigenvalues(nx, across), eigenvalues(ny, up)];
  sineTransform(u, nx, ny);
  for (let j = 1; j < ny; j++) {
    for (let i = 1; i < nx; i++) u[row * j + i] *= 4 / (nx * ny * (inX[i] + inY[j]));
  }
  sineTransform(u, nx, ny);
}

/**
 * What `solveElliptic` gives for −Δu = f with Dirichlet data and linear elements, by fast sine transforms and with no
 * matrix. The mesh must be a uniform grid with one diagonal in each rectangle: regular, chevron or union-jack.
 *
 * @example solvePoissonFft(lagrange(squareMesh(1024, "chevron"), 1), { source: 1, dirichlet: 0 })
 */
export function solvePoissonFft(space: Space, problem: EllipticProblem, options: AssemblyOptions = {}): Field {
  const { mesh, element } = space;
  if (!mesh) throw new TypeError("solvePoissonFft needs a space, such as lagrange(squareMesh(64), 1)");
  requireKnownKeys("option", options, ["quadratureDegree"]);
  if (mesh.cell.shape !== "triangle" || mesh.spaceDim !== 2 || !mesh.affine) {
    refuse("a mesh of straight triangles in the plane");
  }
  if (element.family !== "lagrange" || element.degree !== 1) refuse(`lagrange(mesh, 1), not ${element.name}`);
  checkProblem(problem, mesh);
  requirePoisson(problem);
  const grid = gridOf(mesh);
  requireHalves(mesh, grid);
  const { nx, ny, places } = grid;

  const rim: number[] = [];
  for (let v = 0; v < places.length; v++) {
    if ((places[v] % (nx + 1)) % nx === 0 || places[v] <= nx || places[v] >= (nx + 1) * ny) rim.push(v);
  }
  const what = "the Dirichlet value";
  const data = tensorOf(dirichletConditions(problem.dirichlet)[0].value, what, space.pointsOf(Int32Array.of(rim[0])));
  const given = unknownsOf(space, requireShape(data, what, []), what, {}, Int32Array.from(rim));
  const values = assembleLoad(space, problem.source ?? 0, { quadratureDegree: options.quadratureDegree });
  for (let k = 0; k < rim.length; k++) values[rim[k]] = given[k];

  const u = new Float64Array(values.length);
  for (let v = 0; v < places.length; v++) u[places[v]] = values[v];
  solveFivePoint(u, grid);
  for (let v = 0; v < places.length; v++) values[v] = u[places[v]];
  return new Field(space, values);
}
