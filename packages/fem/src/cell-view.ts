import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import type { Element, Rule, Space, Table } from '@tetkit/elements';
import type { MappedPoints } from '@tetkit/pyramid-fe';
import { perKey } from './cache.js';
import { elementFinder, type FunctionSpace } from './function-space.js';
import { CellMap, CENTROIDS } from './geometry/cell-map.js';
import { formatPoint } from './given.js';
import type { ElementOf } from './numbering.js';
import { orientationOf, ORIENTATIONS, orientingBlock, type Block } from './orientation.js';

/** Progress is reported after cells with this many entries in their matrices, so about as often at every order. */
const ENTRIES_PER_CHECKPOINT = 1e6;

/** An element made ready at the points of a rule. */
export interface Sampling extends Rule {
  table: Table;
}

export function samplingOf(element: Element, rule: Rule): Sampling {
  return { ...rule, table: element.tabulate(rule.points) };
}

/** An element's blocks by entity and orientation: null where none is needed, and undefined until that is known. */
const knownBlocks = /* @__PURE__ */ perKey(
  ({ entities }: Element) => new Array<Block | null | undefined>(ORIENTATIONS * entities.length),
);

/** At each of `count` points of a table, the sum of its functions times their coefficients. */
function sumFunctions(
  table: Float64Array,
  coefficients: Float64Array,
  count: number,
): Float64Array {
  const size = coefficients.length;
  const sums = new Float64Array(table.length / size);
  const width = sums.length / count;
  for (let q = 0; q < count; q++) {
    for (let k = 0; k < width; k++) {
      let at = q * size * width + k;
      let sum = 0;
      for (let n = 0; n < size; n++) {
        sum += coefficients[n] * table[at];
        at += width;
      }
      sums[q * width + k] = sum;
    }
  }
  return sums;
}

/** A cursor over the solids of a space, with what turns the functions of each one's element into the global ones. */
export class CellView {
  /** The cell in view. Like the other public fields, it is set only by `moveTo`. */
  cell = 0;
  /** Its material. */
  label = 0;
  element!: Element;
  /** Its map from the reference cell. */
  readonly map: CellMap;
  /**
   * The space by whose Piola map the functions are mapped. Those of L2 map as in H1, not by 1 / det J, which
   * varies over a warped cell and would leave the constants out.
   */
  readonly mappedAs: Space;
  /** The factor on all its functions. In L2 it is 1 / det J at the centroid, and so the Piola map on an affine cell. */
  scale = 1;
  /** The unknown of each of its functions, or -1. */
  dofs!: Int32Array;
  /** The changes of basis on those of its edges and faces that need one. */
  private readonly blocks: Block[] = [];
  private scratch = new Float64Array(0);
  private readonly space: FunctionSpace;
  private readonly elementOf: ElementOf;

  constructor(space: FunctionSpace) {
    this.space = space;
    this.elementOf = elementFinder(space);
    this.map = new CellMap(space.mesh);
    this.mappedAs = space.space === 'L2' ? 'H1' : space.space;
  }

  /** Brings a cell into view. False for one that is not solid. */
  moveTo(cell: number): boolean {
    const element = this.elementOf(cell);
    if (!element) return false;
    const { mesh, dofs, dofOffsets } = this.space;
    this.cell = cell;
    this.label = mesh.labels?.[cell] ?? 0;
    this.element = element;
    this.map.moveTo(cell);
    if (element.space === 'L2') {
      this.scale = 1 / this.map.at(CENTROIDS[element.cell]).determinants[0];
    }
    this.dofs = dofs.subarray(dofOffsets[cell], dofOffsets[cell + 1]);
    if (this.scratch.length < element.size) this.scratch = new Float64Array(element.size);
    this.collectBlocks(knownBlocks(element));
    return true;
  }

  /** Finds the blocks of the cell in view, and adds those that are new to the ones `known` for its element. */
  private collectBlocks(known: (Block | null | undefined)[]): void {
    const { element } = this;
    const { cellOffsets } = this.space.mesh;
    const cells = this.space.cellRanks ?? this.space.mesh.cells;
    this.blocks.length = 0;
    for (let n = 0; n < element.entities.length; n++) {
      const entity = element.entities[n];
      const isEdgeOrFace = entity.dimension === 1 || entity.dimension === 2;
      if (!isEdgeOrFace || entity.count === 0) continue;
      const orientation = orientationOf(cells, cellOffsets[this.cell], entity.corners);
      const key = ORIENTATIONS * n + orientation;
      if (known[key] === undefined) known[key] = orientingBlock(element, entity, orientation);
      const block = known[key];
      if (block) this.blocks.push(block);
    }
  }

  /** Visits every solid, with progress. */
  forEach(stage: string, options: TaskOptions, visit: () => void): void {
    const count = this.space.orders.length;
    let entriesLeft = 0;
    for (let cell = 0; cell < count; cell++) {
      const isDue = entriesLeft <= 0;
      if (isDue) checkpoint(options, stage, cell / count);
      if (!this.moveTo(cell)) continue;
      if (isDue) entriesLeft = ENTRIES_PER_CHECKPOINT;
      entriesLeft -= this.element.size ** 2;
      visit();
    }
  }

  /** The cell's map at the points of a sampling. Throws `bad-mesh` unless its Jacobian is positive there and at the nodes. */
  checkedMap(sampling: Sampling): MappedPoints {
    this.requirePositive(this.map.atNodes());
    return this.requirePositive(this.map.at(sampling.points));
  }

  private requirePositive(map: MappedPoints): MappedPoints {
    for (let q = 0; q < map.determinants.length; q++) {
      if (map.determinants[q] > 0) continue;
      const place = formatPoint(map.points, 3 * q);
      throw new TetkitError(
        'bad-mesh',
        `cell ${this.cell}, a ${this.element.cell}, has a Jacobian that is not positive at (${place}); it is flat, concave or tangled`,
      );
    }
    return map;
  }

  /** Applies the scale and one of the blocks' matrices to the numbers at `offset`, `offset + stride`, … */
  changeBasis(
    which: 'forward' | 'toLocal' | 'fromLocal',
    values: Float64Array,
    offset = 0,
    stride = 1,
  ): void {
    const { scratch, blocks, scale } = this;
    if (scale !== 1) {
      const factor = which === 'fromLocal' ? 1 / scale : scale;
      for (let n = 0; n < this.element.size; n++) values[offset + n * stride] *= factor;
    }
    for (let n = 0; n < blocks.length; n++) {
      const { start, count } = blocks[n];
      const matrix = blocks[n][which];
      const first = offset + start * stride;
      for (let j = 0; j < count; j++) scratch[j] = values[first + j * stride];
      for (let i = 0; i < count; i++) {
        let sum = 0;
        for (let j = 0; j < count; j++) sum += matrix[i * count + j] * scratch[j];
        values[first + i * stride] = sum;
      }
    }
  }

  /** Fills in the upper triangle of a cell's matrix, and changes its leading rows and columns from the element's functions to the global ones. */
  orientMatrix(local: Float64Array, size: number, stride: number): void {
    for (let i = 1; i < size; i++) {
      for (let j = 0; j < i; j++) local[j * stride + i] = local[i * stride + j];
    }
    if (this.blocks.length === 0 && this.scale === 1) return;
    for (let i = 0; i < size; i++) this.changeBasis('forward', local, i * stride);
    for (let j = 0; j < size; j++) this.changeBasis('forward', local, j, stride);
  }

  /** Adds the integrals of something against the element's functions to those against the global ones. */
  addVector(local: Float64Array, global: Float64Array): void {
    this.changeBasis('forward', local);
    for (let n = 0; n < local.length; n++) if (this.dofs[n] >= 0) global[this.dofs[n]] += local[n];
  }

  /** A global field's values and derivatives in the reference cell, at the points of a table. */
  combine(coefficients: Float64Array, table: Table, count: number): Table {
    const { size } = this.element;
    const local = new Float64Array(size);
    for (let n = 0; n < size; n++) if (this.dofs[n] >= 0) local[n] = coefficients[this.dofs[n]];
    this.changeBasis('toLocal', local);
    return {
      values: sumFunctions(table.values, local, count),
      derivatives: sumFunctions(table.derivatives, local, count),
    };
  }
}
