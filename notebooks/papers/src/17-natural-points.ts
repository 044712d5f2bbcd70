// %% [markdown]
// # Natural superconvergent points of triangular elements
//
// Z. Zhang and R. Lin, *Natural superconvergent points of triangular finite elements*, Wayne State University
// Mathematics Research Report 2003 #7, 2003.
//
// On a periodic mesh the leading part of the error $u - u_h$ is a combination of a few fixed piecewise polynomials.
// Where these all vanish, the raw solution **gains an order with no recovery at all**, and the paper finds every such
// point for four patterns and the degrees 1 to 8.

// %% tags=["parameters"]
// Both scales derive all that the paper shows. "paper" adds the degrees 9 and 10, as a check of our own.
const scale = "quick" as "quick" | "paper";

// %%
import {
  box,
  cellsIn,
  convergence,
  errorFunctions,
  gradientError,
  interpolate,
  lagrange,
  type ManufacturedProblem,
  manufactured,
  naturalPoints,
  periodicCell,
  plotMesh,
  plotNaturalPoints,
  published,
  show,
  solveElliptic,
  squareMesh,
  valueError,
} from "superconvergence";

const paper = published("natural-points");
const regular = periodicCell("regular");
show([plotNaturalPoints(regular, 3), plotNaturalPoints(regular, 3, { quantity: "dx" })], {
  title: "Cubic elements for Laplace's equation: an order is gained where the contours cross",
  titles: ["The value", "The derivative in x"],
  name: "overview",
});

// %% [markdown]
// Every point in this notebook is derived as it runs, in exact arithmetic. The printed ones are only compared with.
//
// ## The method
//
// Take elements of degree $n$ on a mesh that repeats one **cell**. Near any point, $u$ is a polynomial of degree $n$,
// which the elements reproduce, plus a homogeneous polynomial $Q$ of degree $n + 1$, plus a smaller rest. A shift by a
// period changes $Q$ only by terms of lower degree, so its interpolation error $\rho = Q - I_h Q$ is periodic. Let $z$
// be the periodic finite element function with
//
// $$\int \nabla z \cdot \nabla v = \int \nabla \rho \cdot \nabla v \quad \text{for all periodic } v,
// \qquad \int z = \int \rho,$$
//
// where the integrals are over the cell. The **error function** of $Q$ is $\psi = \rho - z$. Theorems 2.1 and 2.2 say
// that, scaled to the mesh, $\psi$ is the leading part of $u - u_h$, provided that no larger error comes in from afar.
//
// - For **Poisson's equation** $Q$ is arbitrary. A point must be a zero of $\psi_j$, the error function of
//   $x^{n+1-j} y^j$, for all $j = 0, \dots, n + 1$.
// - For **Laplace's equation** $Q$ is harmonic, a combination of the real and imaginary parts of $(x + iy)^{n+1}$. Only
//   their two error functions $\psi^{\mathrm{Re}}$ and $\psi^{\mathrm{Im}}$ must vanish, and two curves cross often.
//
// For a derivative of $u_h$, take that derivative of each $\psi$. It jumps across edges, so a point belongs to one
// closed triangle. The paper reports on the shaded ones, and the others follow by symmetry.

// %%
const cells = {
  regular,
  chevron: periodicCell("chevron"),
  "union-jack": periodicCell("union-jack"),
  "criss-cross": periodicCell("criss-cross"),
};
type Name = keyof typeof cells;
const names = Object.keys(cells) as Name[];
/** The triangles that the paper reports on. Its T1 is our triangle 0. */
const reported = (name: Name) => (name === "criss-cross" ? [0, 1] : [0]);

const shaded = names.map((name) => {
  const highlight = Object.fromEntries(reported(name).map((triangle) => [`T${triangle + 1}`, [triangle]]));
  return plotMesh(cells[name].mesh, { highlight, width: 215 });
});
show(shaded, { title: "Figures 2, 7, 10, 13: the four cells", titles: names, columns: 4, name: "cells" });

// %% [markdown]
// ## The error functions
//
// On each triangle $\psi$ is $Q$ plus a polynomial of degree $n$ with rational coefficients. Here are three on the
// regular $T_1$: $\psi^{\mathrm{Re}}$ and $\psi^{\mathrm{Im}}$ for $n = 2$, and the paper's worked example, $Q = x^3 y$.

// %%
const quadratic = errorFunctions(regular, 2);
const example = errorFunctions(regular, 3).monomials[1][0];
for (const psi of [quadratic.re[0], quadratic.im[0], example]) show(psi);

// %% [markdown]
// The paper prints $\psi^{\mathrm{Re}}$ and $\psi^{\mathrm{Im}}$ up to $n = 4$. It scales the second by $1/2$, $-1$,
// $1/4$ and $1$, which moves no zero. We compare every coefficient.

// %%
const coefficients: Record<string, number[]> = {};
for (const name of names) {
  for (const triangle of reported(name)) {
    ["1/2", -1, "1/4", 1].forEach((factor, k) => {
      const { re, im } = errorFunctions(cells[name], k + 1);
      coefficients[`psi-${name}-re-t${triangle + 1}-n${k + 1}`] = re[triangle].coefficients;
      coefficients[`psi-${name}-im-t${triangle + 1}-n${k + 1}`] = im[triangle].times(factor).coefficients;
    });
  }
}
coefficients["psi-regular-x3y-t1-n3"] = example.coefficients;
show(paper.lists(coefficients, "The printed error functions"), { only: "verdicts", name: "error-functions" });

// %% [markdown]
// ## Laplace's equation on the regular pattern
//
// Newton's method is not safe for the crossings: some are singular, and some lie within $10^{-3}$ of each other or of
// an edge. `naturalPoints` eliminates a variable by a resultant, of degree up to 81, and isolates its real roots. Whether a
// point is inside, on an edge or outside is then decided with no tolerance.
//
// In the figures $\psi^{\mathrm{Re}} = 0$ is solid and blue, and $\psi^{\mathrm{Im}} = 0$ is dashed and orange. In the
// tables `n3` is the degree 3. They show six decimals, and the gap to the 16 that are printed.

// %%
type Quantity = "value" | "dx" | "dy";
const [low, high] = [
  [1, 2, 3, 4],
  [5, 6, 7, 8],
];
const all = [...low, ...high];

/** The points of some degrees, under the ids of the printed ones. */
function sets(name: Name, equation: "laplace" | "poisson", quantity: Quantity, triangle: number, degrees = all) {
  const id = (n: number) => `${name}-${equation}-${quantity}-t${triangle + 1}-n${n}`;
  return Object.fromEntries(
    degrees.map((n) => [id(n), naturalPoints(cells[name], n, { equation, quantity, triangle })]),
  );
}

function showTable(table: number, about: string, name: Name, quantity: Quantity, triangle = 0): void {
  for (const [part, degrees] of Object.entries({ a: low, b: high })) {
    const title = `Table ${table}(${part}): ${about}`;
    show(paper.lists(sets(name, "laplace", quantity, triangle, degrees), title), { name: `table-${table}${part}` });
  }
}

// %%
function showContours(figure: number, name: Name, quantity: Quantity, degrees: number[]): void {
  const [columns, width] = degrees.length === 4 ? [2, 400] : [3, 286];
  show(
    degrees.map((n) => plotNaturalPoints(cells[name], n, { quantity, width, legend: false, title: `n = ${n}` })),
    { title: `Figure ${figure}: ${name}, ${quantity}`, columns, name: `figure-${figure}` },
  );
}
showContours(4, "regular", "value", low);
showContours(5, "regular", "value", high);
showTable(1, "values in the regular T1", "regular", "value");

// %% [markdown]
// For even $n$ the vertices and the midpoints of the edges are among the points, as the symmetry of the mesh about them
// demands. Most of the others follow from no symmetry. Now the derivative in $x$, whose contours break at the diagonal.

// %%
showContours(6, "regular", "dx", [3, 4, ...high]);
showTable(2, "the derivative in x in the regular T1", "regular", "dx");

// %% [markdown]
// ## The chevron and union jack patterns
//
// The paper finds that for Laplace's equation these have the regular pattern's points, carried to their own $T_1$.
// The one exception is the values for $n = 1$, which have the three vertices. We do not assume this: each cell gets
// its own error functions and its own resultants. The regular points for $\partial/\partial y$ are likewise derived,
// and compared with the mirror image of Table 2 in $y = -x$.

// %%
const eighth = (name: Name, quantity: Quantity) => plotNaturalPoints(cells[name], 8, { quantity, legend: false });
show([eighth("chevron", "value"), eighth("chevron", "dx"), eighth("union-jack", "value"), eighth("union-jack", "dx")], {
  title: "n = 8",
  titles: [
    "Figure 8: chevron, value",
    "Figure 9: chevron, dx",
    "Figure 11: union-jack, value",
    "Figure 12: union-jack, dx",
  ],
  name: "figures-8-9-11-12",
});

const quantities: Quantity[] = ["value", "dx", "dy"];
const carried = sets("regular", "laplace", "dy", 0);
for (const name of ["chevron", "union-jack"] as const) {
  for (const quantity of quantities) Object.assign(carried, sets(name, "laplace", quantity, 0));
}
show(paper.lists(carried, "The number of points, and their distance from the images of Tables 1 and 2"), {
  only: "verdicts",
  name: "carried-over",
});

// %% [markdown]
// ## The criss-cross pattern

// %%
showContours(14, "criss-cross", "value", low);
showContours(15, "criss-cross", "value", high);
showTable(3, "values in the criss-cross T1", "criss-cross", "value");

// %% [markdown]
// **Table 3(b) omits two points.** For $n = 8$ it has 29, and we find 31. The two marked "new" are
// $(\pm 1/2, -1/2)$, the midpoints of the slanted edges, which the paper does list for $n = 2, 4, 6$. We can check them
// without the root finder: putting them into the error functions gives exactly 0.

// %%
const { re, im } = errorFunctions(cells["criss-cross"], 8);
show(
  ["-1/2", "1/2", "1/3"].map((x) => ({
    point: `(${x}, -1/2)`,
    "ψ^Re, exactly": re[0].exactlyAt(x, "-1/2"),
    "ψ^Im, exactly": im[0].exactlyAt(x, "-1/2"),
  })),
  { title: "The omitted points, and another for contrast", name: "omitted-points" },
);

// %% [markdown]
// For the derivative in $x$ the two triangles differ, since $x$ runs along the outer edge of $T_1$ and across that of
// $T_2$. The mirror $y = -x$ swaps the triangles and the two derivatives.

// %%
showContours(16, "criss-cross", "dx", [3, 4, ...high]);
showTable(4, "the derivative in x in the criss-cross T1", "criss-cross", "dx");
showTable(5, "the derivative in x in the criss-cross T2", "criss-cross", "dx", 1);

const mirrored = {
  ...sets("criss-cross", "laplace", "value", 1),
  ...sets("criss-cross", "laplace", "dy", 0),
  ...sets("criss-cross", "laplace", "dy", 1),
};
show(paper.lists(mirrored, "The mirror images of Tables 3 to 5"), { only: "verdicts", name: "mirrored" });

// %% [markdown]
// For $n = 3$ the contours in $T_2$ have singular crossings at $(3/4, \pm\sqrt{3}/4)$, where floating point loses many
// digits. The paper sets their exact place against the 0.2834936534 and 0.7165063710 of an earlier computer search.

// %%
const singular = naturalPoints(cells["criss-cross"], 3, { quantity: "dx", triangle: 1 }).filter(([, y]) => y !== 0);
show(paper.values({ "remark-3.13": singular.map(([, y]) => (y + 1) / 2) }));

// %% [markdown]
// ## Poisson's equation
//
// With $n + 2$ functions to vanish, few points are left: vertices, midpoints of edges, and for quadratics the two Gauss
// points of an edge. Values have points only for even $n$. A derivative has them only on an edge that it runs along,
// and on the union jack pattern nowhere.

// %%
const poisson = {};
for (const name of names) {
  for (const triangle of reported(name)) {
    for (const quantity of quantities) Object.assign(poisson, sets(name, "poisson", quantity, triangle));
  }
}
show(paper.lists(poisson, "Propositions 3.1 to 3.8: the number of points"), { only: "verdicts", name: "poisson" });

const marked = names.map((name) => {
  const find = (n: number, quantity: Quantity) =>
    [...Array(cells[name].mesh.cellCount).keys()].flatMap((triangle) =>
      naturalPoints(cells[name], n, { equation: "poisson", quantity, triangle }),
    );
  const points = { "value, n = 2": find(2, "value"), "dx, n = 2": find(2, "dx"), "dx, n = 3": find(3, "dx") };
  return plotMesh(cells[name].mesh, { points, width: 215 });
});
show(marked, {
  title: "The points for Poisson's equation (our figure)",
  titles: names,
  columns: 4,
  name: "poisson-points",
});

// %% [markdown]
// ## A real solve (our addition)
//
// The paper solves no boundary value problem, so let us see the points at work. We solve $\Delta u = 0$ with
// $u = e^x \sin y$ on the regular mesh of the unit square, and take the largest error over the copies of $T_1$ in
// $[1/4, 3/4]^2$: at the points, **beside** them (a tenth of the way to the centroid), and at the centroid.
//
// The boundary data are interpolated at the Lobatto points of each edge, which are the nodes of a space on squares.
// With equally spaced nodes, the boundary's error would spoil the values of cubics everywhere.

// %%
function errorsAtPoints(problem: ManufacturedProblem, n: number, quantity: "value" | "dx") {
  const points = naturalPoints(regular, n, { quantity, coordinates: "reference" });
  const beside = points.map((point) => point.map((c) => c + (1 / 3 - c) / 10));
  return convergence([4, 8, 16, 32], (size) => {
    const mesh = squareMesh(size, "regular");
    const data = interpolate(lagrange(squareMesh(size, "quadrilateral"), n, { nodes: "lobatto" }), problem.exact);
    const uh = solveElliptic(lagrange(mesh, n), { ...problem, dirichlet: (x, y) => data.valueAt([x, y]) });
    // The cells of even number lie below their diagonal, with their vertices in the order of T1.
    const where = cellsIn(mesh, box([1 / 4, 3 / 4], [1 / 4, 3 / 4])).filter((cell) => cell % 2 === 0);
    const error = (at: number[][]) =>
      quantity === "value"
        ? valueError(uh, problem, { norm: "max", where, at })
        : gradientError(uh, problem, { norm: "max", where, at, component: 0 });
    return { points: error(points), beside: error(beside), centroid: error([[1 / 3, 1 / 3]]) };
  });
}
const harmonic = manufactured("exp(x) * sin(y)");
const cases = (["value", "dx"] as const).flatMap((quantity) => [1, 2, 3].map((n) => ({ quantity, n })));
const studies = cases.map(({ quantity, n }) => errorsAtPoints(harmonic, n, quantity));
show(studies, { titles: cases.map(({ quantity, n }) => `${quantity}, n = ${n}`), columns: 3, name: "solve" });

// %%
const summary = studies.map((study, k) => {
  const columns = Object.keys(study.series).flatMap((place) => [
    [place, study.errors(place).at(-1)],
    [`${place}: order`, study.order(place).toFixed(2)],
  ]);
  return { ...cases[k], ...Object.fromEntries(columns) };
});
show(summary, { title: "The largest errors at h = 1/32, and their orders from h = 1/16", name: "solve-orders" });

// %% [markdown]
// At the points the derivative has order $n + 1$ in place of $n$, and for $n = 2, 3$ the value has order $n + 2$ in
// place of $n + 1$. Beside them the gain is gone.
//
// **The values of linear elements gain nothing.** Theorem 2.2 assumes that the error is smaller by an order in a
// negative norm. For $n = 1$ it is not: a smooth error of order $h^2$, as large as $\psi$, covers the whole domain.
//
// ## A cell of your own (our addition)
//
// Any conforming periodic mesh with rational coordinates will do. Here the regular cell is stretched to 2 : 1, and the
// centre of the criss-cross cell is moved.

// %%
// biome-ignore format: a triangle is easier to read on one line
const stretched = periodicCell({
  triangles: [[[0, 0], [2, 0], [2, 1]], [[0, 0], [2, 1], [0, 1]]],
  periods: [[2, 0], [0, 1]],
});
const corners = [0, 1, 1, 0].map((x, k) => [x, k < 2 ? 0 : 1]);
const lopsided = periodicCell({
  triangles: corners.map((corner, k) => [corner, corners[(k + 1) % 4], ["1/3", 0.4]]),
  periods: [corners[1], corners[3]],
});
show([plotNaturalPoints(stretched, 4, { equation: "poisson" }), plotNaturalPoints(lopsided, 2)], {
  titles: ["Stretched: Poisson, values, n = 4", "Lopsided: Laplace, values, n = 2"],
  name: "own-cells",
});

// %% [markdown]
// All six contours of the stretched cell still meet at the vertices and the midpoints, its centres of symmetry. The
// lopsided cell has no symmetry, yet its two contours cross. Points that no symmetry holds come and go with
// the shape, as the counts show.

// %%
const degrees = scale === "paper" ? [...all, 9, 10] : all;
const counts = Object.entries({ regular, stretched }).map(([name, cell]) => [
  name,
  ...degrees.map((n) => naturalPoints(cell, n).length),
]);
show(
  { columns: ["cell", ...degrees.map((n) => `n = ${n}`)], rows: counts },
  { title: "The number of value points in T1 for Laplace's equation", name: "counts" },
);

// %% [markdown]
// ## Where we differ from the paper
//
// **To the printed digits:** Tables 1 to 5, the error functions up to $n = 4$, and the worked example, with the
// corrections below. The sets that the paper gives by a map, a mirror or a proposition agree too, which makes 240 sets.
// The contour figures have no numbers to compare. Figures 1 and 3 only illustrate the meshes and a basis, and are left out.
//
// **Our corrections:**
//
// - Table 3(b) omits $(\pm 1/2, -1/2)$ for $n = 8$.
// - In Table 2(a), two coordinates for $n = 3$ are off by one or two units in the last decimal.
// - Our copy of the paper is a scan. It loses many signs and some coordinates 0 and $\pm 1$, four other coordinates
//   are illegible, and two coefficients are misread. These were restored by an independent computation, and the notes
//   under the tables name the last six.
//
// **Our choices:** the paper interpolates $Q$ by moments and we by nodal values, which gives the same $\psi$. It also
// prints the coefficients of its periodic bases; we use another basis, and do not compare those.
//
// **A caution:** the value points for $n = 1$ are zeros of $\psi$, but a real solve gains nothing there.
//
// ## Things to try
//
// 1. For $n = 1$ on the regular $T_1$, derive $\psi^{\mathrm{Re}} = x^2 - y^2$ and
//    $\psi^{\mathrm{Im}}/2 = xy + x - y - 2/3$ by hand, and find their three common zeros.
// 2. Repeat the solve with $u = \sin \pi x \sin \pi y$, which is not harmonic, and measure at one point at a time. Which
//    of the four `dx` points of quadratics keep the extra order?
// 3. Compare the Laplace points of `stretched` and of `regular` in `"reference"` coordinates. Which move, and which does
//    symmetry hold in place?
// 4. Ask for the derivative along the diagonal, with `quantity: [1, 1]`. Where are its Poisson points?
// 5. In the solve, use `problem` as it is, with its equally spaced boundary nodes. What order do the values of cubics keep?
