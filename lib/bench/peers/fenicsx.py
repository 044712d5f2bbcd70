"""The benchmark's job in FEniCSx (DOLFINx 0.5): fenicsx.py N DEGREE (hypre | cholmod) [cube].

Form compilation is not timed.
"""

import math
import sys

import report

import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc


def configure(solver, name):
    if name == "hypre":
        solver.setType("cg")
        solver.setTolerances(rtol=1e-10)
        solver.getPC().setType("hypre")
    else:
        solver.setType("preonly")
        solver.getPC().setType("cholesky")
        solver.getPC().setFactorSolverType(name)


n, degree = report.sizes()
report.lap()
dim = 3 if sys.argv[4:] == ["cube"] else 2
create = mesh.create_unit_cube if dim == 3 else mesh.create_unit_square
domain = create(MPI.COMM_SELF, *[n] * dim, ghost_mode=mesh.GhostMode.none)
space = fem.FunctionSpace(domain, ("Lagrange", degree))
domain.topology.create_connectivity(dim - 1, dim)
boundary = fem.locate_dofs_topological(space, dim - 1, mesh.exterior_facet_indices(domain.topology))
report.lap("mesh")

x = ufl.SpatialCoordinate(domain)
u = math.prod(ufl.sin(ufl.pi * x[i]) for i in range(dim))
trial, test, uh = ufl.TrialFunction(space), ufl.TestFunction(space), fem.Function(space)
accurate = ufl.dx(degree=2 * degree + 3)
integrals = [
    ufl.dot(ufl.grad(trial), ufl.grad(test)) * ufl.dx,
    dim * ufl.pi**2 * u * test * ufl.dx(degree=5),
    (u - uh) ** 2 * accurate,
    ufl.grad(u - uh) ** 2 * accurate,
]
native = {"cffi_extra_compile_args": ["-O3", "-march=native"]}
bilinear, linear, *errors = (fem.form(integral, jit_params=native) for integral in integrals)
report.lap()

zero = [fem.dirichletbc(PETSc.ScalarType(0), boundary, space)]
A = petsc.assemble_matrix(bilinear, zero)
A.assemble()
A.setOption(PETSc.Mat.Option.SPD, True)
b = petsc.assemble_vector(linear)
petsc.set_bc(b, zero)
report.lap("assemble")

solver = PETSc.KSP().create(domain.comm)
solver.setOperators(A)
configure(solver, sys.argv[3])
solver.solve(b, uh.vector)
if solver.getConvergedReason() < 0:
    sys.exit(f"PETSc did not converge (reason {solver.getConvergedReason()})")
report.lap("solve")

l2, h1 = (fem.assemble_scalar(error) ** 0.5 for error in errors)
report.lap("errors")
report.finish(dofs=uh.vector.size, l2=l2, h1=h1)
