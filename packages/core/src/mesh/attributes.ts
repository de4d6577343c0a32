import { Growable } from '../collections/growable.js';
import type { CellAttributes, DataArray, NamedSet, NumericArray, PointAttributes } from './mesh.js';

/** A zeroed array of the same type as `like`. */
export function emptyLike<T extends NumericArray>(like: T, length: number): T {
  return new (like.constructor as new (length: number) => T)(length);
}

/** Row `i` of the result is row `sources[i]` of `values`, or zeros where that is negative. */
export function pickRows<T extends NumericArray>(values: T, width: number, sources: Int32Array): T {
  const result = emptyLike(values, width * sources.length);
  for (let i = 0; i < sources.length; i++) {
    if (sources[i] < 0) continue;
    for (let k = 0; k < width; k++) result[width * i + k] = values[width * sources[i] + k];
  }
  return result;
}

function pickData(data: DataArray[], sources: Int32Array): DataArray[] {
  return data.map((array) => ({
    ...array,
    values: pickRows(array.values, array.components, sources),
  }));
}

function pickSets(sets: NamedSet[], sources: Int32Array): NamedSet[] {
  const largest = sources.reduce((a, b) => Math.max(a, b), -1);
  // One array serves all sets: each in turn writes its own number, plus one, on its members.
  const inSet = new Int32Array(largest + 1);
  const members = new Int32Array(sources.length);
  return sets.flatMap(({ name, indices }, set) => {
    for (const index of indices) if (index <= largest) inSet[index] = set + 1;
    let count = 0;
    for (let i = 0; i < sources.length; i++) {
      if (sources[i] >= 0 && inSet[sources[i]] === set + 1) members[count++] = i;
    }
    return count > 0 ? [{ name, indices: members.slice(0, count) }] : [];
  });
}

/** The fields and sets of new cells, where new cell `i` comes from old cell `parents[i]`. */
export function pickCellAttributes(from: CellAttributes, parents: Int32Array): CellAttributes {
  return {
    ...(from.cellData && { cellData: pickData(from.cellData, parents) }),
    ...(from.cellSets && { cellSets: pickSets(from.cellSets, parents) }),
  };
}

/** The fields and sets of new points, where new point `i` comes from old point `parents[i]`. */
export function pickPointAttributes(from: PointAttributes, parents: Int32Array): PointAttributes {
  return {
    ...(from.pointData && { pointData: pickData(from.pointData, parents) }),
    ...(from.pointSets && { pointSets: pickSets(from.pointSets, parents) }),
  };
}

/** The named properties of `from`, less those that are undefined. */
export function present<T extends object, K extends keyof T>(
  from: T,
  ...keys: K[]
): Partial<Pick<T, K>> {
  const result: Partial<Pick<T, K>> = {};
  for (const key of keys) if (from[key] !== undefined) result[key] = from[key];
  return result;
}

/** Points, with what is attached to them, and the indices that refer to them. */
export interface CompactPoints extends PointAttributes {
  points: Float64Array;
  indices: Int32Array;
}

/**
 * Keeps the points that `indices` names, in their order. With `first`, from
 * `findCoincidentPoints`, coinciding points become one, which is in every set that any was in.
 */
export function compactPoints(
  from: PointAttributes & { points: Float64Array },
  indices: Int32Array,
  first?: Int32Array,
): CompactPoints {
  const merged = first ? indices.map((v) => first[v]) : indices;
  // This first marks the points in use, and then holds their new numbers.
  const renumbered = new Int32Array(from.points.length / 3);
  for (let i = 0; i < merged.length; i++) renumbered[merged[i]] = 1;
  const kept = new Growable(Int32Array);
  for (let v = 0; v < renumbered.length; v++) {
    if (renumbered[v] === 0) continue;
    renumbered[v] = kept.length;
    kept.push(v);
  }
  const parents = kept.finish();
  const renamed = new Int32Array(merged.length);
  for (let i = 0; i < merged.length; i++) renamed[i] = renumbered[merged[i]];
  const pointSets = from.pointSets?.map(({ name, indices: members }) => ({
    name,
    indices: first ? members.map((v) => first[v]) : members,
  }));
  return {
    points: pickRows(from.points, 3, parents),
    indices: renamed,
    ...pickPointAttributes({ pointData: from.pointData, pointSets }, parents),
  };
}
