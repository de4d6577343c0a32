import { TetkitError, type DataArray, type TetMesh } from '@tetkit/core';
import { describePlace } from '@tetkit/core/internal';
import { ENTRY, positiveDeterminant, TENSOR } from './tensor.js';

/** A metric at each point of a mesh. A point field, and the result of `readSol`, are such. */
export interface MetricValues {
  /** 1 for a size; 6 for a tensor in the order 11 12 22 13 23 33; or 9 for a whole symmetric matrix. */
  components: number;
  /** So many numbers for each point. */
  values: ArrayLike<number>;
}

/** The metric at a place: a size, or the 6 or 9 numbers of a tensor as in {@link MetricValues}. */
export type MetricFunction = (x: number, y: number, z: number) => number | ArrayLike<number>;

/**
 * The wanted edge lengths: values at the points, the name of a point field, or a function. An edge `e` has the
 * length √(eᵀMe) in the tensor M, so a length `h` along an axis of M is the eigenvalue 1 / h².
 */
export type MetricSource = MetricValues | string | MetricFunction;

/** The halves of a matrix may differ by this share of its diagonal, which allows for single precision. */
const ASYMMETRY = 1e-6;

/** The point field with a name. Throws `bad-option` if there is none. */
export function pointField({ pointData = [] }: TetMesh, name: string): DataArray {
  const field = pointData.find((candidate) => candidate.name === name);
  if (field) return field;
  const known = pointData.map((candidate) => JSON.stringify(candidate.name)).join(', ');
  const message = `there is no point field ${JSON.stringify(name)}; the mesh has ${known || 'none'}`;
  throw new TetkitError('bad-option', message);
}

/** Names a vertex for a message. Medit's files count from 1, and all else from 0. */
export function describeVertex(points: Float64Array, v: number): string {
  return `vertex ${v} (counted from 0), at ${describePlace(points, Int32Array.of(v))}`;
}

/** Writes a size or a matrix as a tensor, in coordinates that are multiplied by `scale`. Returns whether it is a metric. */
function toTensor(row: ArrayLike<number>, scale: number, out: Float64Array, at: number): boolean {
  if (row.length === 1) {
    const size = row[0] * scale;
    for (let k = 0; k < TENSOR; k++) out[at + k] = 0;
    for (let k = 0; k < 3; k++) out[at + ENTRY[4 * k]] = size > 0 ? 1 / (size * size) : NaN;
  } else if (row.length === TENSOR) {
    for (let k = 0; k < TENSOR; k++) out[at + k] = row[k] / scale / scale;
  } else if (row.length === ENTRY.length && isSymmetric(row)) {
    for (let k = 0; k < ENTRY.length; k++) out[at + ENTRY[k]] = row[k] / scale / scale;
  } else return false;
  return positiveDeterminant(out, at) > 0;
}

function isSymmetric(m: ArrayLike<number>): boolean {
  const difference = Math.abs(m[1] - m[3]) + Math.abs(m[2] - m[6]) + Math.abs(m[5] - m[7]);
  return difference <= ASYMMETRY * Math.abs(m[0] + m[4] + m[8]);
}

function faultOf(row: number[]): string {
  if (![1, TENSOR, ENTRY.length].includes(row.length)) return 'is neither a size nor a tensor';
  if (!row.every(Number.isFinite)) return 'is not finite';
  if (row.length === 1) return row[0] > 0 ? 'is out of all proportion' : 'is not above 0';
  if (row.length === ENTRY.length && !isSymmetric(row)) return 'is not symmetric';
  return 'is not positive definite';
}

function badMetric(given: ArrayLike<number>, place: string): TetkitError {
  const row = Array.from(given);
  const shown = row.slice(0, ENTRY.length).map(String).join(' ');
  return new TetkitError(
    'bad-field',
    `the metric ${faultOf(row)} at ${place}: it is [${shown}]; give a size above 0, or a positive definite tensor in the order 11 12 22 13 23 33`,
  );
}

/** Writes a function's tensor at a place. Both are in coordinates that are multiplied by `scale`. */
export function sampleFunction(
  metric: MetricFunction,
  scale: number,
  points: Float64Array,
  v: number,
  tensors: Float64Array,
): void {
  const x = points[3 * v] / scale;
  const y = points[3 * v + 1] / scale;
  const z = points[3 * v + 2] / scale;
  const row = rowOf(metric(x, y, z));
  if (!toTensor(row, scale, tensors, TENSOR * v)) throw badMetric(row, `(${x}, ${y}, ${z})`);
}

/** A function in plain JavaScript may return anything. */
function rowOf(value: unknown): ArrayLike<number> {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return (isList ? value : [value]) as ArrayLike<number>;
}

/** Throws `bad-field` unless there are values for just so many points. */
export function requireRows({ components, values }: MetricValues, pointCount: number): void {
  if (values.length === components * pointCount) return;
  const count = (values.length / components).toLocaleString('en-US');
  throw new TetkitError(
    'bad-field',
    `there are values for ${count} vertices, but the mesh has ${pointCount.toLocaleString('en-US')}; give those that were made for this mesh`,
  );
}

/** The tensor at each point of a mesh, in coordinates that are multiplied by `scale`. Points that no tet has get the identity. */
export function tensorsAt(mesh: TetMesh, source: MetricSource, scale: number): Float64Array {
  const { points } = mesh;
  const count = points.length / 3;
  const given = typeof source === 'string' ? pointField(mesh, source) : source;
  if (typeof given !== 'function') requireRows(given, count);
  const isUsed = new Uint8Array(count);
  for (const v of mesh.tets) isUsed[v] = 1;

  const tensors = new Float64Array(TENSOR * count);
  const stored: number[] = [];
  function rowAt(v: number): ArrayLike<number> {
    if (typeof given === 'function') {
      return rowOf(given(points[3 * v], points[3 * v + 1], points[3 * v + 2]));
    }
    for (let k = 0; k < given.components; k++) stored[k] = given.values[given.components * v + k];
    return stored;
  }
  for (let v = 0; v < count; v++) {
    const row = isUsed[v] ? rowAt(v) : [1 / scale];
    if (!toTensor(row, scale, tensors, TENSOR * v)) throw badMetric(row, describeVertex(points, v));
  }
  return tensors;
}

/** Tensors in coordinates that were multiplied by `scale`, as a point field in model units. */
export function toField(tensors: Float64Array, scale: number, name = 'metric'): DataArray {
  return { name, components: TENSOR, values: tensors.map((entry) => entry * scale * scale) };
}
