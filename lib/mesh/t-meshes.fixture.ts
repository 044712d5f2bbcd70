import { randomNumbers } from "../numeric/random";
import { type TMesh, tMesh } from "./t-mesh";

/** A T-mesh on an uneven grid, with one cell split at random in each round: often a new one, so that levels jump. */
export function randomTMesh(seed: number, rounds: number = 12): TMesh {
  const random = randomNumbers(seed);
  let mesh = tMesh({ xs: [0, 0.2, 0.5, 0.7, 1], ys: [0, 0.3, 0.5, 0.8, 1] });
  for (let round = 0, cell = 0; round < rounds; round++) {
    const [choice, place] = [random(), random()];
    const staysNear = round > 0 && choice < 0.6 && mesh.levels[cell] < 4;
    cell = staysNear ? cell + Math.floor(4 * place) : Math.floor(place * mesh.cellCount);
    mesh = mesh.split([cell]);
  }
  return mesh;
}
