// %% [markdown]
// # Lesson 11: Surfaces
//
// On a curved surface, a mesh of flat triangles gets the domain wrong as well as the solution. A recovery that mends only
// the solution is then held back by the geometry.

// %% jupyter={"source_hidden":true}
// Run this cell first: it imports the library. Click to see the names.
import {
  cellMeasures,
  check,
  convergence,
  gradientError,
  gradientErrors,
  icosphereMesh,
  interpolate,
  lagrange,
  leastSquaresWeights,
  manufactured,
  mapMesh,
  plotLines,
  pppr,
  ppr,
  randomNumbers,
  show,
  solveElliptic,
  sphere,
  torus,
  torusMesh,
  valueError,
} from "superconvergence";

// %%
const ring = torus(2, 1);
/** 2n × n cells in the two angles, with diagonals that alternate. */
const ringMesh = (n: number) => torusMesh(2 * n, n, "chevron", { major: 2, minor: 1 });

const linear = manufactured("x", { surface: ring, mean: 0 });
const exactValues = interpolate(lagrange(ringMesh(32), 1), linear.exact);
const exactGradient = interpolate(exactValues.space, linear.gradient);
show([ppr(exactValues).minus(exactGradient), pppr(exactValues).minus(exactGradient)], {
  title: "The error of the recovered gradient of u = x, from exact values",
  titles: ["Fitting the function (PPR)", "Fitting the surface too (PPPR)"],
  range: [0, 0.03],
  maxTriangles: 0,
});

// %% [markdown]
// No equation was solved here: the data are the exact values of $u = x$. In the plane PPR would return its gradient without
// any error. On the torus it does not, and the fault is not in the function.
//
// **Goals.** After this lesson you can
//
// - compute a tangential gradient, from a normal or from a parametrization;
// - give the orders of the errors in the position, the normal and the area of a triangulated surface;
// - explain how parametric PPR (PPPR) mends the geometry, and what it needs of the mesh.
//
// ## The tangential gradient
//
// Let $\Gamma$ be a smooth closed surface with the unit normal $n$. (In the code, `n` still counts cells.) Extend a function
// $u$ on $\Gamma$ smoothly to the space round it. The **tangential gradient** is
//
// $$\nabla_\Gamma u = \nabla u - (\nabla u \cdot n)\, n,$$
//
// which has three components and does not depend on the extension. So even for $u = x$ it varies: it is $e_1 - n_1 n$.
//
// The counterpart of Poisson's equation is $-\Delta_\Gamma u = f$, with the weak form
// $\int_\Gamma \nabla_\Gamma u \cdot \nabla_\Gamma v = \int_\Gamma f v$. There is no boundary, so $f$ must have mean zero, and
// we fix the mean of $u$. Dziuk's method replaces $\Gamma$ by a surface $\Gamma_h$ of flat triangles with their vertices on
// $\Gamma$, and uses linear elements there. To measure an error, we compare each point of $\Gamma_h$ with its nearest point
// of $\Gamma$.

// %%
const problem = manufactured("x * z", { surface: ring, mean: 0 });
const solve = (n: number) => solveElliptic(lagrange(ringMesh(n), 1), problem);
show(solve(12), { title: "A solution on flat triangles: drag to turn it", edges: true });

// %% [markdown]
// ## The geometric error
//
// The function $x$ is linear on every triangle, so its gradient can be wrong only through the triangle's tilt. We use it to
// measure the error of the tangent planes.
//
// > **Predict.** With which orders do the position of $\Gamma_h$, its tangent planes and its area converge? Think of a chord
// > of a circle.

// %%
const sizes = [10, 20, 40, 80];
const geometry = convergence(sizes, (n) => {
  const space = lagrange(ringMesh(n), 1);
  const area = cellMeasures(space.mesh).reduce((sum, part) => sum + part);
  return {
    position: valueError(interpolate(space, "[x, y, z]"), ring.projection),
    "tangent planes": gradientError(interpolate(space, "x"), linear),
    area: Math.abs(area - 8 * Math.PI ** 2),
  };
});
show(geometry, { title: "The errors of the surface itself", only: "table" });

// %% [markdown]
// Over its tangent plane, a surface is the graph of a height function, and a flat triangle is the linear interpolant of
// that. So the position has order 2 and the slope has order 1, as for any interpolant, if the triangles are shape regular.
// A tilt by $\theta$ changes an area only by the factor $\cos\theta \approx 1 - \theta^2/2$.
//
// The weak form likewise changes only by $O(h^2)$. That is why Dziuk could prove the orders of the plane: 1 for the gradient
// and 2 for the value. But we are after order 2 in the gradient, and there a tilt of order 1 matters.
//
// ## A gradient in the wrong plane
//
// To use PPR at a vertex, choose a plane through it, project the neighbours onto the plane, and fit a quadratic. The
// result lies in that plane. If the plane is tilted by $\theta$, the true gradient sticks out of it by up to
// $|\nabla_\Gamma u| \sin\theta$, and no fit of the values can supply that part.
//
// A mesh from a scanner comes with no normals, so we average those of the triangles at the vertex. Their errors of order
// $h$ cancel on a symmetric patch, and in general they do not.
//
// **Parametric PPR** (PPPR), by Dong and Guo, uses the plane only for its coordinates $(\xi, \eta)$. It fits two quadratics:
// $w(\xi, \eta)$ to the values, and $\zeta(\xi, \eta)$ to the **heights** of the same vertices over the plane. Then
// $r = (\xi, \eta, \zeta(\xi, \eta))$ parametrizes a fitted surface. For any parametrization, the tangential gradient is the
// tangent vector $G$ that obeys the chain rule:
//
// $$G \cdot r_\xi = w_\xi, \qquad G \cdot r_\eta = w_\eta.$$
//
// > **Predict.** On a sphere we know the normals, and can spoil them on purpose by turning them about the $z$ axis. How
// > will the errors of PPR and of PPPR grow with the angle?

// %%
const onSphere = manufactured("x * y", { surface: sphere(), mean: 0 });
const uI = interpolate(lagrange(icosphereMesh(4), 1), onSphere.exact);
const degrees = [0, 1, 2, 5, 10, 15, 20];
const errorsOf = (recover: typeof ppr) =>
  degrees.map((degree) => {
    const [c, s] = [Math.cos((degree * Math.PI) / 180), Math.sin((degree * Math.PI) / 180)];
    const normal = (x: number, y: number, z: number) => [c * x - s * y, s * x + c * y, z];
    return gradientError(recover(uI, { normal }), onSphere);
  });
show(
  plotLines(
    { PPR: { x: degrees, y: errorsOf(ppr) }, PPPR: { x: degrees, y: errorsOf(pppr) } },
    { title: "Recovery over a tilted plane", xLabel: "angle in degrees", yLabel: "error of the gradient" },
  ),
);

// %% [markdown]
// PPR's error grows in proportion to the angle, and PPPR hardly notices. Over any plane that is not too steep, the height
// and the function are both smooth in $(\xi, \eta)$. A stable quadratic fit gives the first derivatives of each to
// $O(h^2)$, as in lesson 5, and $G$ is a smooth function of those four numbers. The plane need not even converge.
//
// ## The whole method
//
// For a computed solution we split the error as always, with $G_h$ for PPPR:
//
// $$\nabla_\Gamma u - G_h u_h = (\nabla_\Gamma u - G_h u_I) + G_h (u_I - u_h).$$
//
// We have just seen that the first term has order 2. The second needs supercloseness, which is proved on surfaces too if
// most pairs of triangles nearly form parallelograms. Our chevron mesh has too few of those, so we measure it, as $\|\nabla(u_I - u_h)\|$.

// %%
const study = convergence(sizes, (n) => {
  const uh = solve(n);
  const gradients = { raw: uh, PPR: ppr(uh), "PPR, exact normals": ppr(uh, { normal: ring }), PPPR: pppr(uh) };
  return { ...gradientErrors(gradients, problem), superclose: gradientError(uh, interpolate(uh.space, problem.exact)) };
});
show(study, { title: "The gradient of the computed solution on the torus", slopes: [1, 2] });

// %% [markdown]
// The solution is superclose, and PPPR has order 2 from the mesh alone, as PPR has with the exact normals. With averaged
// normals PPR starts well, and its order then sinks towards 1: the tilt is a hidden slow term, as in lesson 1.
//
// ## What the vertices must know
//
// PPPR learns the surface from the vertices, and has to trust them.
//
// > **Predict.** The flat triangles miss $\Gamma$ by $O(h^2)$ anyway. Is it then harmless to move the vertices by $O(h^2)$
// > too? We do it once smoothly and once at random, and give PPPR the exact value at the nearest point of $\Gamma$.

// %%
const random = randomNumbers(1);
const moved = convergence(sizes, (n) => {
  const errorWith = (lift: (x: number) => number) => {
    const mesh = mapMesh(ringMesh(n), (x, y, z) => [x, y, z + (20 / n ** 2) * lift(x)]);
    return gradientError(pppr(interpolate(lagrange(mesh, 1), problem.exact)), problem);
  };
  return { smoothly: errorWith(Math.sin), "at random": errorWith(() => 2 * random() - 1) };
});
show(moved, { title: "PPPR with vertices off the surface", only: "table" });

// %% [markdown]
// A smooth shift is harmless. With a random one the order falls towards 1, because a fit divides differences of heights by
// $h$, and turns noise of size $h^2$ into a slope of size $h$. The geometry needs its own supercloseness.
//
// ## Exercises
//
// Points and vectors in space are arrays `[x, y, z]`.
//
// ### Exercise 1: the tangential gradient
//
// A surface is given as $\Phi = 0$. At one of its points, `gradient` is $\nabla u$ for some extension of $u$, and `normal` is
// $\nabla\Phi$, which need not have length 1. Return $\nabla_\Gamma u$.

// %% nbgrader={"grade":false,"grade_id":"tangential-gradient","locked":false,"schema_version":3,"solution":true,"task":false}
function tangentialGradient(gradient: number[], normal: number[]): number[] {
  // BEGIN SOLUTION
  const alongNormal = (a: number[]) => a.reduce((sum, entry, i) => sum + entry * normal[i], 0);
  return gradient.map((entry, i) => entry - (alongNormal(gradient) / alongNormal(normal)) * normal[i]);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"tangential-gradient-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("tangential-gradient", tangentialGradient);

// %% [markdown]
// The functions $u$ and $u + \Phi v$ agree on the surface, for any smooth $v$. Why do they give the same result?

// %% [markdown] nbgrader={"grade":true,"grade_id":"tangential-gradient-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The code takes away the projection onto $\nabla\Phi$, which has the *squared* length in its denominator. Where
// $\Phi = 0$, the gradient of $\Phi v$ is $v \nabla\Phi$. That is normal to the surface, and so it is removed.

// %% [markdown]
// ### Exercise 2: a fitted normal
//
// The `points` are a vertex at the origin and its neighbours, on a surface that is a graph over the plane $z = 0$. That plane
// need not be tangent. Fit a quadratic to the heights, and return the fitted surface's upward unit normal over the origin.
//
// `leastSquaresWeights(sites, 2)` takes a list of `[x, y]`. Row `j` of its result holds the weight of each value in the
// coefficient of monomial `j`, in the order $1, x, y, x^2, xy, y^2$.

// %% nbgrader={"grade":false,"grade_id":"fitted-normal","locked":false,"schema_version":3,"solution":true,"task":false}
function fittedNormal(points: number[][]): number[] {
  // BEGIN SOLUTION
  const sites = points.map(([x, y]) => [x, y]);
  const [, slopeX, slopeY] = leastSquaresWeights(sites, 2).map((row) =>
    row.reduce((sum, weight, i) => sum + weight * points[i][2], 0),
  );
  return [-slopeX, -slopeY, 1].map((entry) => entry / Math.hypot(slopeX, slopeY, 1));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"fitted-normal-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("fitted-normal", fittedNormal);

// %% [markdown]
// Only the linear coefficients enter the normal. Why not fit a plane?

// %% [markdown] nbgrader={"grade":true,"grade_id":"fitted-normal-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** The graph of $\zeta$ has the normal $(-\zeta_x, -\zeta_y, 1)$, which the code scales to length 1. A plane
// cannot hold the curvature, so heights of size $h^2$ leak into its slope, as an error of size $h$. They cancel only on a
// symmetric patch. We fit the quadratic terms to keep them out of the linear ones.

// %% [markdown]
// ### Exercise 3: the last step of PPPR
//
// The two fits have given `heightSlopes`, which is $[\zeta_\xi, \zeta_\eta]$, and `valueSlopes`, which is $[w_\xi, w_\eta]$.
// Return the tangential gradient $G$, in the coordinates $(\xi, \eta, \zeta)$.

// %% nbgrader={"grade":false,"grade_id":"parametric-gradient","locked":false,"schema_version":3,"solution":true,"task":false}
function parametricGradient(heightSlopes: number[], valueSlopes: number[]): number[] {
  // BEGIN SOLUTION
  const [[a, b], [wXi, wEta]] = [heightSlopes, valueSlopes];
  const rise = (a * wXi + b * wEta) / (1 + a * a + b * b);
  return [wXi - rise * a, wEta - rise * b, rise];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"parametric-gradient-check","locked":true,"points":1,"schema_version":3,"solution":false,"task":false}
check("parametric-gradient", parametricGradient);

// %% [markdown]
// PPR returns $(w_\xi, w_\eta, 0)$. If the slopes of the height are $O(h)$, which of its components are too inaccurate?

// %% [markdown] nbgrader={"grade":true,"grade_id":"parametric-gradient-why","locked":false,"points":0,"schema_version":3,"solution":true,"task":false}
// **Solution.** Extend $w$ so that it does not depend on $\zeta$. Its gradient is PPR's vector, and the code takes away the
// part along the normal $(-\zeta_\xi, -\zeta_\eta, 1)$, as in exercise 1. That changes the first two components by $O(h^2)$, and
// the third by $O(h)$. All of PPR's loss is in the one component that points out of its plane.

// %% [markdown]
// ## Read next
//
// - [PPPR on surfaces](../papers/06-pppr-manifolds.ipynb) compares six recoveries, and adapts meshes with the best.
// - [Crouzeix–Raviart on surfaces](../papers/07-surface-crouzeix-raviart.ipynb) joins this lesson to the last one.
// - [DG on point clouds](../papers/08-point-cloud-dg.ipynb) fits the surface that the equation is solved on.
//
// [Lesson 12](12-gains-and-failures.ipynb) asks what else all this buys, and when it fails.
