import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { choose, requireInteger, requireKnownKeys } from "./checks";

const MODULUS = 2 ** 31 - 1;

// The first numbers of nearby seeds are alike, so both generators pass over them.
function xoroshiro(seed: number): () => number {
  requireInteger("the seed", seed, 0, MODULUS);
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => uniformFloat64(generator);
}

function lehmer(seed: number): () => number {
  requireInteger("the seed of Lehmer's generator", seed, 1, MODULUS - 1);
  let state = seed;
  const next = (): number => {
    state = (16807 * state) % MODULUS;
    return state / MODULUS;
  };
  for (let i = 0; i < 10; i++) next();
  return next;
}

/** The settings of `randomNumbers`. */
export interface RandomOptions {
  /**
   * By default `xoroshiro`. `lehmer` is easy to repeat in any language: from s = seed, iterate s ← 16807 s mod (2³¹ - 1),
   * pass over the first ten, and give s / (2³¹ - 1).
   */
  generator?: "xoroshiro" | "lehmer";
}

/** A source of uniform random numbers in [0, 1) that gives the same sequence for the same seed on every machine. */
export function randomNumbers(seed: number, options: RandomOptions = {}): () => number {
  requireKnownKeys("option", options, ["generator"]);
  return choose("generator", options.generator ?? "xoroshiro", { xoroshiro, lehmer })(seed);
}
