"""Reads a VTU file with meshio, and writes it with a vector at the nodes and a number in the cells, uncompressed."""

import sys

import report

import meshio
import numpy as np

report.lap()
mesh = meshio.read(sys.argv[1])
report.lap("read")
mesh.point_data["gradient"] = mesh.points.copy()
mesh.cell_data["indicator"] = [np.ones(len(block.data)) for block in mesh.cells]
report.lap()
meshio.write(sys.argv[2], mesh, compression=None)
report.lap("write")
report.finish()
