import { Space } from "../space/space";

/** Throws unless the space is discontinuous, of a degree from `leastDegree` up. `method` names what needs it. */
export function requireDiscontinuous(space: Space, method: string, leastDegree: number): void {
  const element = space instanceof Space ? space.element : undefined;
  if (element?.family === "discontinuous" && element.degree >= leastDegree) return;
  const degrees = leastDegree > 0 ? ` of degree ${leastDegree} or more` : "";
  const found = element ? `, not ${element.name}` : "";
  throw new TypeError(`${method} needs a discontinuous space${degrees}, such as discontinuous(mesh, 2)${found}`);
}
