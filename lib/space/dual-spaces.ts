import { brezziDouglasMariniElement } from "../element/brezzi-douglas-marini";
import { hellanHerrmannJohnsonElement } from "../element/hellan-herrmann-johnson";
import { morleyElement } from "../element/morley";
import { rannacherTurekElement } from "../element/rannacher-turek";
import { raviartThomasElement } from "../element/raviart-thomas";
import type { Mesh } from "../mesh/mesh";
import { Space, spaceOf } from "./space";

/** Vector fields in RT_r, whose normal component is continuous. The lowest degree is 0; on parallelograms it is the only one. */
export function raviartThomas(mesh: Mesh, degree: number = 0): Space {
  return spaceOf(mesh, degree, raviartThomasElement);
}

/** The piecewise linear vector fields whose normal component is continuous: BDM1. */
export function brezziDouglasMarini(mesh: Mesh, degree: number = 1): Space {
  return spaceOf(mesh, degree, brezziDouglasMariniElement);
}

/** The piecewise constant symmetric tensors σ for which n · σ n is continuous: the moments of a plate. */
export function hellanHerrmannJohnson(mesh: Mesh): Space {
  return spaceOf(mesh, 0, hellanHerrmannJohnsonElement);
}

/** The piecewise quadratics that are continuous at the vertices, and whose normal derivative is at the edge midpoints. */
export function morley(mesh: Mesh): Space {
  return spaceOf(mesh, 2, morleyElement);
}

/** The rotated bilinear functions on parallelograms, whose mean over each edge is continuous. */
export function rannacherTurek(mesh: Mesh): Space {
  return spaceOf(mesh, 1, rannacherTurekElement);
}

/**
 * The same functions on each cell, with no unknown shared between cells. Its unknown p is a copy of the unknown
 * `space.cellDofs[p]`, so its matrices are the cells' own, along the diagonal.
 */
export function broken({ mesh, element }: Space): Space {
  const family = element.dual ? "dual" : "discontinuous";
  return new Space(mesh, { ...element, name: `broken ${element.name}`, family, shared: { vertex: 0, edge: 0 } });
}
