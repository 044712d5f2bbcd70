// Medit and FreeFEM list a mesh alike: each vertex and each cell is followed by a label, and vertices count from 1.
import { CELL_TYPES, type MeshContents } from "../contents";
import { CellList, countFromOne, NumberList } from "../lists";
import { GroupList } from "./groups";

/** Where the numbers come from: a `Scanner`, or the like for binary data. */
export interface Numbers {
  number(what: string): number;
  integer(what: string): number;
}

/** Gathers such a mesh. The labels of its cells become groups. */
export class LabelledMesh {
  private readonly points: NumberList = new NumberList();
  private readonly list: CellList = new CellList();
  private readonly groups: GroupList = new GroupList();
  private hasVertexLabels: boolean = false;

  get vertexCount(): number {
    return this.points.length / 3;
  }

  get cellCount(): number {
    return this.list.count;
  }

  readVertices(input: Numbers, count: number, dim: number): void {
    for (let vertex = 0; vertex < count; vertex++) {
      for (let axis = 0; axis < 3; axis++) this.points.push(axis < dim ? input.number("a coordinate") : 0);
      if (input.integer("the label of a vertex") !== 0) this.hasVertexLabels = true;
    }
  }

  readCells(input: Numbers, count: number, type: number): void {
    const { dim, nodeCount } = CELL_TYPES[type];
    for (let cell = 0; cell < count; cell++) {
      for (let k = 0; k < nodeCount; k++) this.list.add(input.integer("a vertex of a cell") - 1);
      this.groups.cellsOf(dim, input.integer("the label of a cell")).push(this.list.count);
      this.list.end(type);
    }
  }

  get contents(): MeshContents {
    return {
      points: this.points.numbers,
      ...this.list.cells,
      nodeTags: countFromOne(this.vertexCount),
      cellTags: countFromOne(this.cellCount),
      groups: this.groups.groups,
      nodeData: [],
      cellData: [],
      nativeParts: this.hasVertexLabels ? ["the labels of the vertices"] : [],
      notes: [],
    };
  }
}
