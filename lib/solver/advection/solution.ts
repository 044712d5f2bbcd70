import type { Mesh } from "../../mesh/mesh";
import { choose } from "../../numeric/checks";
import type { Expression } from "../../numeric/formula/expression";
import { DOUBLE } from "../../numeric/precision/arithmetic";
import { legendreTable } from "../../numeric/precision/evaluate";
import { Field } from "../../space/field";
import type { AdvectionErrors } from "./cell-errors";
import { type AdvectionMeasure, errorsAt, extensionGaps, MEASURES, type State } from "./measures";

/** An upwind DG solution at one time. Its errors are worked out in its own precision, and then rounded. */
export class AdvectionState {
  private nodal?: Field;

  /** @internal */
  constructor(
    private readonly state: State<unknown>,
    private readonly exact: Expression | undefined,
  ) {}

  /** The mesh of the space. */
  get mesh(): Mesh {
    return this.state.grid.mesh;
  }

  /** The time that it belongs to. */
  get time(): number {
    return this.state.grid.math.round(this.state.time);
  }

  /** The Legendre coefficients as doubles, in the order of `advectionOperator`. */
  get coefficients(): Float64Array {
    const { math, size } = this.state.grid;
    return new Float64Array(size).map((_, p) => math.round(math.get(this.state.coefficients, p)));
  }

  /** The solution in the space that it was solved in, rounded to doubles. */
  get field(): Field {
    this.nodal ??= this.toField();
    return this.nodal;
  }

  private toField(): Field {
    const { math, space, mesh, axes, places, degree, blockSize } = this.state.grid;
    const { nodes, cellDofs } = space;
    const { coefficients } = this;
    const values = new Float64Array(space.dofCount);
    cellDofs.forEach((node, p) => {
      const cell = Math.floor(p / blockSize);
      const [along, across = [1]] = axes.map((line, axis) => {
        const i = places[axis][cell];
        const s = (2 * (nodes[mesh.dim * node + axis] - math.round(line.nodes[i]))) / math.round(line.widths[i]) - 1;
        return legendreTable(DOUBLE, degree, s).values;
      });
      let mode = blockSize * cell;
      for (const b of across) for (const a of along) values[node] += coefficients[mode++] * a * b;
    });
    return new Field(space, values);
  }

  /**
   * The error u - u_h in each cell, by a named measure or at local coordinates in [-1, 1] along each axis.
   *
   * @example solution.error("downwind").within("x > 2").max
   */
  error(measure: AdvectionMeasure | readonly number[] = "value"): AdvectionErrors {
    const { state, exact } = this;
    if (!exact) throw new Error('errors need the exact solution; give the problem one, such as exact: "sin(x - t)"');
    if (typeof measure === "string") return choose("measure", measure, MEASURES)(state, exact);
    const local = Array.from(measure ?? []);
    if (local.length === 0 || !local.every((s) => typeof s === "number" && Math.abs(s) <= 1))
      throw new RangeError(`errors are taken at an array of local coordinates in [-1, 1], not at [${measure}]`);
    return errorsAt(
      state,
      exact,
      state.grid.axes.map(() => local),
    );
  }

  /**
   * The a posteriori indicator: each cell's average, less the average over it of its downwind neighbour's polynomial.
   * It needs no exact solution, and tends to `error("extension")`.
   */
  indicator(): AdvectionErrors {
    return extensionGaps(this.state, this.state.coefficients);
  }
}

/** An upwind DG solution at the final time, with the steps that led to it. */
export class AdvectionSolution extends AdvectionState {
  /** The length of the steps that were taken. */
  readonly step: number;
  /** The number of steps. */
  readonly steps: number;
  /** The solution at the times that the option `snapshots` asked for. */
  readonly snapshots: readonly AdvectionState[];

  /** @internal */
  constructor(
    state: State<unknown>,
    exact: Expression | undefined,
    run: Pick<AdvectionSolution, "step" | "steps" | "snapshots">,
  ) {
    super(state, exact);
    ({ step: this.step, steps: this.steps, snapshots: this.snapshots } = run);
  }
}
