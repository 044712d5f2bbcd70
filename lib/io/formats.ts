import type { Format, MeshFormat } from "./format";
import { freefem } from "./formats/freefem";
import { gmsh } from "./formats/gmsh";
import { medit } from "./formats/medit";
import { obj } from "./formats/obj";
import { off } from "./formats/off";
import { ply } from "./formats/ply";
import { stl } from "./formats/stl";
import { csv } from "./formats/table";
import { vtk } from "./formats/vtk/legacy";
import { vtu } from "./formats/vtk/vtu";

/** The formats by name, in the order in which they are tried: those with a signature first, and tables last. */
export const FORMATS: Readonly<Record<MeshFormat, Format>> = {
  gmsh,
  vtu,
  vtk,
  ply,
  off,
  stl,
  medit,
  freefem,
  obj,
  csv,
};
