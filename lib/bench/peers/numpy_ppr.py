"""Linear PPR in vectorised NumPy: numpy_ppr.py N 1. It times the patches and the fits, and checks no rank.

The data are a quadratic's, so that the result can be checked; the work does not depend on them.
"""

import sys

import report

import numpy as np
from scipy import sparse

BATCH = 8192

n, _ = report.sizes()
x, y = (axis.ravel() for axis in np.meshgrid(*2 * [np.linspace(0, 1, n + 1)]))
corner = np.flatnonzero((x < 1) & (y < 1))[:, None]
triangles = np.hstack([corner + [0, 1, n + 2], corner + [0, n + 2, n + 1]]).reshape(-1, 3).astype(np.int32)
interior = (0 < x) & (x < 1) & (0 < y) & (y < 1)
u = x * x + 3 * x * y
report.lap()

pairs = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
neighbours = sparse.csr_matrix((np.ones(pairs[0].size, bool), pairs))
# A boundary vertex samples the rings of its nearest interior vertices, which are one edge away or else two.
boundary = np.flatnonzero(~interior)
near, far = (reach.multiply(interior).tocsr() for reach in (neighbours[boundary], neighbours[boundary] @ neighbours))
donors = near + far.multiply(near.sum(axis=1) == 0)
donors.eliminate_zeros()
borrowed = sparse.csr_matrix(donors @ neighbours)

gradient = np.empty((x.size, 2))
for patches, vertices, wanted in (neighbours, np.arange(x.size), interior), (borrowed, boundary, True):
    counts = np.diff(patches.indptr) * wanted
    for count in np.flatnonzero(np.bincount(counts)[1:]) + 1:
        alike = np.flatnonzero(counts == count)
        for rows in np.array_split(alike, len(alike) // BATCH + 1):
            samples, centres = patches.indices[patches.indptr[rows, None] + np.arange(count)], vertices[rows, None]
            dx, dy = x[samples] - x[centres], y[samples] - y[centres]
            radius = np.sqrt((dx * dx + dy * dy).max(axis=1, keepdims=True))
            dx, dy = dx / radius, dy / radius
            At = np.stack([dx, dy, dx * dx, dx * dy, dy * dy, np.ones_like(dx)], axis=1)
            fit = np.linalg.solve(At @ At.swapaxes(1, 2), At @ (u[samples] - u[centres])[:, :, None])
            gradient[centres[:, 0]] = fit[:, :2, 0] / radius
report.lap("recover")

if not np.allclose(gradient, np.column_stack([2 * x + 3 * y, 3 * x]), atol=1e-8):
    sys.exit("the recovered gradient of a quadratic is not exact")
report.finish(dofs=x.size)
