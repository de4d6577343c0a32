import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { referenceCell, type Element, type Rule, type Table } from '@tetkit/elements';
import { vertexMap, type MappedPoints } from '@tetkit/pyramid-fe';
import { cachedElement, elementFinder, type FunctionSpace } from './function-space.js';
import { orientationOf, orientingBlock, type Block } from './orientation.js';

/** Returns a function that makes a thing once for each key. */
export function perKey<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => known.get(key) ?? (known.set(key, make(key)).get(key) as T);
}

/** An element made ready at the points of a rule. */
export interface Sampling extends Rule {
  table: Table;
  map: (corners: ArrayLike<number>) => MappedPoints;
}

export function samplingOf(element: Element, rule: Rule): Sampling {
  return {
    ...rule,
    table: element.tabulate(rule.points),
    map: vertexMap(element.cell, rule.points),
  };
}

/** For each element: its blocks by entity and orientation, null where there is none, and its map at its own corners. */
const preparedFor = /* @__PURE__ */ perKey((element: Element) => ({
  blocks: new Array<Block | null | undefined>(8 * element.entities.length),
  atCorners: vertexMap(element.cell, referenceCell(element.cell).points),
  corners: referenceCell(element.cell).points,
}));

/** One solid of a space at a time, with what turns its element's functions into the global ones. */
export class CellView {
  cell = 0;
  label = 0;
  element!: Element;
  corners!: Float64Array;
  dofs!: Int32Array;
  private readonly blocks: Block[] = [];
  private scratch = new Float64Array(0);
  private readonly space: FunctionSpace;
  private readonly elementOf: (cell: number) => Element | undefined;

  constructor(space: FunctionSpace) {
    this.space = space;
    this.elementOf = elementFinder(space);
  }

  /** False for a cell that is not solid. */
  moveTo(cell: number): boolean {
    const element = this.elementOf(cell);
    if (!element) return false;
    const {
      mesh: { cells, cellOffsets, points, labels },
      dofs,
      dofOffsets,
    } = this.space;
    const { blocks, corners } = preparedFor(element);
    const start = cellOffsets[cell];
    for (let at = 0; at < corners.length; at++) {
      corners[at] = points[3 * cells[start + ((at / 3) | 0)] + (at % 3)];
    }
    this.cell = cell;
    this.label = labels?.[cell] ?? 0;
    this.element = element;
    this.corners = corners;
    this.dofs = dofs.subarray(dofOffsets[cell], dofOffsets[cell + 1]);
    this.blocks.length = 0;
    if (this.scratch.length < element.size) this.scratch = new Float64Array(element.size);
    for (let n = 0; n < element.entities.length; n++) {
      const entity = element.entities[n];
      if (entity.count === 0 || entity.dimension % 3 === 0) continue;
      const orientation = orientationOf(cells, start, entity.corners);
      let block = blocks[8 * n + orientation];
      if (block === undefined) {
        block = blocks[8 * n + orientation] =
          orientingBlock(
            element,
            entity,
            orientation,
            cachedElement(entity.corners.length === 4 ? 'hexahedron' : 'tet', element),
          ) ?? null;
      }
      if (block) this.blocks.push(block);
    }
    return true;
  }

  /** Visits every solid, with progress. */
  forEach(stage: string, options: TaskOptions, visit: () => void): void {
    const count = this.space.orders.length;
    for (let cell = 0, work = 0; cell < count; cell++) {
      if (work <= 0) checkpoint(options, stage, cell / count);
      if (!this.moveTo(cell)) continue;
      work = (work <= 0 ? 1e6 : work) - this.element.size ** 2;
      visit();
    }
  }

  /** The cell's map at the points of a sampling. Throws `bad-mesh` unless its Jacobian is positive there and at the corners. */
  checkedMap(sampling: Sampling): MappedPoints {
    this.requirePositive(preparedFor(this.element).atCorners(this.corners));
    return this.requirePositive(sampling.map(this.corners));
  }

  private requirePositive(map: MappedPoints): MappedPoints {
    for (let q = 0; q < map.determinants.length; q++) {
      if (map.determinants[q] > 0) continue;
      const place = Array.from(map.points.subarray(3 * q, 3 * q + 3), (x) =>
        Number(x.toPrecision(6)),
      ).join(', ');
      throw new TetkitError(
        'bad-mesh',
        `cell ${this.cell}, a ${this.element.cell}, has a Jacobian that is not positive at (${place}); it is flat, concave or tangled`,
      );
    }
    return map;
  }

  /** Applies one of the blocks' matrices to the numbers at `offset`, `offset + stride`, … */
  change(
    which: 'forward' | 'toLocal' | 'fromLocal',
    values: Float64Array,
    offset = 0,
    stride = 1,
  ): void {
    const { scratch, blocks } = this;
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

  /** Makes a matrix whose leading rows and columns are the element's functions one of the global functions, from its lower triangle. */
  orientMatrix(local: Float64Array, size: number, stride: number): void {
    for (let i = 1; i < size; i++) {
      for (let j = 0; j < i; j++) local[j * stride + i] = local[i * stride + j];
    }
    if (this.blocks.length === 0) return;
    for (let i = 0; i < size; i++) this.change('forward', local, i * stride);
    for (let j = 0; j < size; j++) this.change('forward', local, j, stride);
  }

  /** Adds the integrals of something against the element's functions to those against the global ones. */
  addVector(local: Float64Array, global: Float64Array): void {
    this.change('forward', local);
    for (let n = 0; n < local.length; n++) if (this.dofs[n] >= 0) global[this.dofs[n]] += local[n];
  }

  /** A global field's values and derivatives in the reference cell, at the points of a table. */
  combine(coefficients: Float64Array, table: Table, count: number): Table {
    const { size } = this.element;
    const local = new Float64Array(size);
    for (let n = 0; n < size; n++) if (this.dofs[n] >= 0) local[n] = coefficients[this.dofs[n]];
    this.change('toLocal', local);
    const [values, derivatives] = [table.values, table.derivatives].map((all) => {
      const sums = new Float64Array(all.length / size);
      const width = sums.length / count;
      for (let q = 0; q < count; q++) {
        for (let k = 0; k < width; k++) {
          let sum = 0;
          for (let n = 0, at = q * size * width + k; n < size; n++, at += width) {
            sum += local[n] * all[at];
          }
          sums[q * width + k] = sum;
        }
      }
      return sums;
    });
    return { values, derivatives };
  }
}
