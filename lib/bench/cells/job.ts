// %% [markdown]
// The benchmark's job as a user would write it in a notebook. `shuffled` replaces the grid by the Delaunay triangulation
// of jittered points, with the vertices in random order.

// %% tags=["parameters"]
const n = 1024;
const shuffled = false;

// %%
import {
  delaunayMesh,
  errorNorms,
  lagrange,
  Mesh,
  manufactured,
  randomNumbers,
  solveElliptic,
  squareMesh,
} from "superconvergence";

const problem = manufactured("sin(pi*x) * sin(pi*y)");
const seconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

function scatteredMesh(): Mesh {
  const random = randomNumbers(1);
  const points = squareMesh(n).points.map((c) => (c > 0 && c < 1 ? c + (0.8 * (random() - 0.5)) / n : c));
  for (let p = points.length - 2; p > 0; p -= 2) {
    const q = 2 * Math.floor(random() * (p / 2 + 1));
    [points[p], points[p + 1], points[q], points[q + 1]] = [points[q], points[q + 1], points[p], points[p + 1]];
  }
  return delaunayMesh(points);
}
const given = shuffled ? scatteredMesh() : undefined;

// %%
const start = seconds();
const mesh = given ? new Mesh({ points: given.points, cells: given.cells }) : squareMesh(n);
const errors = errorNorms(solveElliptic(lagrange(mesh, 1), problem), problem);
console.log(JSON.stringify({ dofs: mesh.vertexCount, ...errors, cpu: { total: seconds() - start } }));
