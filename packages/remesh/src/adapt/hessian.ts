import {
  IntList,
  standardMesh,
  TetkitError,
  type DataArray,
  type TetMesh,
  type TetMeshLike,
} from '@tetkit/core';
import { describeVertex, pointField, requireRows } from './source.js';
import { Eigen, ENTRY, TENSOR } from './tensor.js';
import { adjacencyOf, toUnitMesh, type Adjacency } from './unit-mesh.js';

/** The unknowns of a fit: three of the gradient, and six of the Hessian. */
const TERMS = 9;

/** This share of the diagonal is added to it, so that a bend that the points cannot show, as across a plate one tet thick, comes out as 0. */
const RIDGE = 1e-10;

/** A bend of less than so many roundings of the values is noise. */
const NOISE = 32;

/** The relative rounding of single precision. */
const SINGLE_EPSILON = 2 ** -23;

/**
 * Fits a quadratic to a field round one vertex, by weighted least squares over the vertices within two edges.
 * It works in coordinates in which those are spread alike in all directions, so stretched tets do no harm.
 */
class QuadraticFit {
  private readonly points: Float64Array;
  private readonly adjacency: Adjacency;
  private readonly near = new IntList();
  private readonly metFrom: Int32Array;
  private readonly eigen = new Eigen();
  /** The map to the fit's coordinates, row by row. */
  private readonly frame = new Float64Array(9);
  private readonly spread = new Float64Array(TENSOR);
  private readonly offset = new Float64Array(3);
  private readonly terms = new Float64Array(TERMS);
  /** The normal equations, each with its right side. */
  private readonly rows = Array.from({ length: TERMS }, () => new Float64Array(TERMS + 1));

  constructor(points: Float64Array, adjacency: Adjacency) {
    this.points = points;
    this.adjacency = adjacency;
    this.metFrom = new Int32Array(points.length / 3).fill(-1);
  }

  /** Finds the vertices round `v`, and the coordinates that suit them. False if they span no volume. */
  gather(v: number): boolean {
    const { near, metFrom, spread, frame } = this;
    const { starts, ends } = this.adjacency;
    near.length = 0;
    metFrom[v] = v;
    spread.fill(0);
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      const offset = this.offsetTo(v, ends[at]);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j <= i; j++) spread[ENTRY[3 * i + j]] += offset[i] * offset[j];
      }
      for (let next = starts[ends[at]]; next < starts[ends[at] + 1]; next++) {
        if (metFrom[ends[next]] !== v) near.push(ends[next]);
        metFrom[ends[next]] = v;
      }
    }
    const { values, axes } = this.eigen.load(spread, 0);
    const count = starts[v + 1] - starts[v];
    for (let k = 0; k < 9; k++) frame[k] = axes[k] * Math.sqrt(count / values[Math.floor(k / 3)]);
    return frame.every(Number.isFinite);
  }

  /** Adds to a tensor the Hessian at the gathered vertex, unless it is lost in the values' rounding. */
  addHessian(v: number, valueAt: (v: number) => number, rounding: number, out: Float64Array): void {
    const { near, rows, frame } = this;
    for (const row of rows) row.fill(0);
    let largest = 0;
    for (let n = 0; n < near.length; n++) {
      const value = valueAt(near.data[n]);
      largest = Math.max(largest, Math.abs(value));
      this.addEquation(this.offsetTo(v, near.data[n]), value - valueAt(v));
    }
    const bend = this.solve().subarray(3);
    if (!bend.some((entry) => Math.abs(entry) > NOISE * rounding * largest)) return;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        for (let k = 0; k < 9; k++) {
          const across = frame[3 * Math.floor(k / 3) + i] * frame[3 * (k % 3) + j];
          out[ENTRY[3 * i + j]] += bend[ENTRY[k]] * across;
        }
      }
    }
  }

  private offsetTo(v: number, other: number): Float64Array {
    const { points, offset } = this;
    for (let k = 0; k < 3; k++) offset[k] = points[3 * other + k] - points[3 * v + k];
    return offset;
  }

  private addEquation(offset: Float64Array, rise: number): void {
    const { terms, frame, rows } = this;
    for (let i = 0; i < 3; i++) {
      terms[i] =
        frame[3 * i] * offset[0] + frame[3 * i + 1] * offset[1] + frame[3 * i + 2] * offset[2];
      for (let j = 0; j <= i; j++) {
        terms[3 + ENTRY[3 * i + j]] = (terms[i] * terms[j]) / (i === j ? 2 : 1);
      }
    }
    // What a quadratic leaves out grows as the cube of the distance, and the weight is the inverse of its square.
    const square = 1 + terms[0] * terms[0] + terms[1] * terms[1] + terms[2] * terms[2];
    const weight = 1 / (square * square * square);
    for (let i = 0; i < TERMS; i++) {
      const row = rows[i];
      const factor = weight * terms[i];
      for (let j = i; j < TERMS; j++) row[j] += factor * terms[j];
      row[TERMS] += factor * rise;
    }
  }

  /** Elimination on the upper triangle. */
  private solve(): Float64Array {
    const { rows, terms } = this;
    for (let i = 3; i < TERMS; i++) rows[i][i] += RIDGE * (rows[i][i] + rows[0][0]);
    for (let i = 0; i < TERMS; i++) {
      for (let j = i + 1; j < TERMS; j++) {
        const factor = rows[i][j] / rows[i][i];
        for (let k = j; k <= TERMS; k++) rows[j][k] -= factor * rows[i][k];
      }
    }
    for (let i = TERMS - 1; i >= 0; i--) {
      let rest = rows[i][TERMS];
      for (let j = i + 1; j < TERMS; j++) rest -= rows[i][j] * terms[j];
      terms[i] = rest / rows[i][i];
    }
    return terms;
  }
}

/** The Hessian of each component of a field at each point, in the coordinates of `points`, which may be the mesh's scaled. */
export function hessiansOf(
  mesh: TetMesh,
  points: Float64Array,
  adjacency: Adjacency,
  field: DataArray,
): Float64Array {
  const { name, components, values } = field;
  requireRows(field, points.length / 3);
  const bad = values.findIndex((value, at) => {
    const v = Math.floor(at / components);
    return !Number.isFinite(value) && adjacency.starts[v + 1] > adjacency.starts[v];
  });
  if (bad >= 0) {
    const place = describeVertex(mesh.points, Math.floor(bad / components));
    const message = `the field ${JSON.stringify(name)} is ${values[bad]} at ${place}; it must be finite everywhere`;
    throw new TetkitError('bad-field', message);
  }

  const rounding = values instanceof Float32Array ? SINGLE_EPSILON : Number.EPSILON;
  const hessians = new Float64Array(TENSOR * values.length);
  const fit = new QuadraticFit(points, adjacency);
  for (let v = 0; 3 * v < points.length; v++) {
    if (!fit.gather(v)) continue;
    for (let c = 0; c < components; c++) {
      const own = hessians.subarray(TENSOR * (components * v + c));
      fit.addHessian(v, (other) => values[components * other + c], rounding, own);
    }
  }
  return hessians;
}

/**
 * The second derivatives of a point field, or of the one with a name, in the order 11 12 22 13 23 33. Each component
 * gives six. They come from a quadratic that is fitted round each point, so they are exact for one, on the boundary too.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { recoverHessian } from '@tetkit/remesh';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const values = mesh.points.filter((_, at) => at % 3 === 2).map((z) => z * z);
 * const field = { name: 'z²', components: 1, values };
 * console.log(recoverHessian(mesh, field).values[5].toFixed(3)); // 2.000
 * ```
 */
export function recoverHessian(input: TetMeshLike, field: string | DataArray): DataArray {
  const mesh = standardMesh(input);
  const given = typeof field === 'string' ? pointField(mesh, field) : field;
  const { points, scale } = toUnitMesh(mesh);
  const hessians = hessiansOf(mesh, points, adjacencyOf(mesh), given);
  const values = hessians.map((entry) => entry * scale * scale);
  return { name: 'hessian', components: TENSOR * given.components, values };
}
