"""The benchmark's job in FreeFEM with CHOLMOD: freefem.py N DEGREE."""

import pathlib
import resource
import subprocess

import report

n, degree = report.sizes()
macros = {"SIDE": n, "ELEMENT": f"P{degree}", "EXACTRULE": f"qf{degree}pT", "ERRORRULE": f"qf{2 * degree + 3}pT"}
script = pathlib.Path(__file__).with_suffix(".edp")
command = ["FreeFem++-nw", "-v", "0", "-ne", str(script), *(f"-D{name}={value}" for name, value in macros.items())]
output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
dofs, l2, h1, *seconds = map(float, output.split("results ")[-1].split()[:7])
report.cpu.update(zip(("mesh", "assemble", "solve", "errors"), seconds))
report.finish(resource.RUSAGE_CHILDREN, dofs=int(dofs), l2=l2, h1=h1)
