import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { requireInteger } from "./checks";

/** A source of uniform random numbers in [0, 1) that gives the same sequence for the same seed on every machine. */
export function randomNumbers(seed: number): () => number {
  requireInteger("the seed", seed, 0, 2 ** 31 - 1);
  const generator = xoroshiro128plus(seed);
  // The first numbers of nearby seeds are alike, so they are passed over.
  generator.jump();
  return () => uniformFloat64(generator);
}
