import type { Colouring } from "../colouring";

/** How a scene is coloured and lit, in its picture and in its live plot alike. */
export interface Look {
  /** For the values of the skin and of the dots. */
  colouring?: Colouring;
  /** The colours of triangles without values: the plain one, then those of the regions. */
  tints: string[];
  /** The width of the mesh's edges in pixels; 0 for none. */
  edgeWidth: number;
  /** The brightness of a triangle that the light does not reach, from 0 to 1. */
  ambient: number;
  /** Pixels of the picture along one of the screen, if that is not left to its share of bytes. */
  density?: number;
}

/** The colour of a surface without values. */
export const PLAIN = "#eef2f6";
/** The colour of edges and outlines. */
export const EDGE_INK = "#20262e";
/** The unit vector towards the light: to the right on the page, up on it, and towards the eye. */
export const LIGHT = [-0.36, 0.48, 0.8];
