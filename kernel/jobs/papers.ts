import type { Scale } from "../../lib/study/published";
import { type Entry, latestNotebook } from "../notebook/catalogue";
import { stampOf } from "./stamps";
import type { Task } from "./task";

/** Rough seconds at each scale, and peak memory in GB at paper scale. They only order the papers and share the memory. */
interface Cost extends Record<Scale, number> {
  gigabytes: number;
}

/** What a paper costs at most, unless it is listed. */
const USUAL: Cost = { quick: 25, paper: 60, gigabytes: 0.8 };

/** The papers that cost more. */
export const COSTS: Record<string, Partial<Cost>> = {
  "poisson-nernst-planck": { quick: 45, paper: 470, gigabytes: 1.1 },
  "point-cloud-dg": { quick: 65, paper: 300, gigabytes: 4 },
  "surface-crouzeix-raviart": { paper: 210, gigabytes: 5.3 },
  "pppr-manifolds": { paper: 150, gigabytes: 2.3 },
  "raviart-thomas": { quick: 45, paper: 90, gigabytes: 1 },
  "wave-dg": { quick: 45, paper: 65, gigabytes: 1 },
  "pht-splines": { quick: 30 },
};

/** The memory that is set aside at most for a paper at quick scale, in GB. */
const QUICK_GIGABYTES = 1.5;

/** The task of reproducing a paper. */
export function paperTask(entry: Entry, scale: Scale): Task {
  const { slug } = entry;
  const { gigabytes, [scale]: seconds } = { ...USUAL, ...COSTS[slug] };
  return {
    id: slug,
    label: slug,
    stamp: stampOf(latestNotebook(entry), scale),
    cost: { seconds, gigabytes: scale === "paper" ? gigabytes : Math.min(gigabytes, QUICK_GIGABYTES) },
    work: { kind: "paper", slug, scale },
  };
}
