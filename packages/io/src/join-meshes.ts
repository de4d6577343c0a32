import type { DataArray, HybridMesh, NamedSet, NumericArray } from '@tetkit/core';
import { emptyLike, NAMES_BY_DIMENSION, requireWellFormed } from '@tetkit/core/internal';

/** A field of the whole; a part that lacks it gets zeros. */
function joinFields(parts: (DataArray[] | undefined)[], counts: number[]): DataArray[] {
  const joined = new Map<string, DataArray>();
  const total = counts.reduce((a, b) => a + b, 0);
  let before = 0;
  parts.forEach((fields, part) => {
    for (const { name, components, values } of fields ?? []) {
      const key = `${components} ${name}`;
      const whole = joined.get(key) ?? {
        name,
        components,
        values: emptyLike(values, components * total),
      };
      if (whole.values.constructor !== values.constructor) {
        whole.values = new Float64Array(whole.values);
      }
      whole.values.set(values, components * before);
      joined.set(key, whole);
    }
    before += counts[part];
  });
  return [...joined.values()];
}

function concatenate<T extends NumericArray>(
  type: new (length: number) => T,
  parts: NumericArray[],
): T {
  const whole = new type(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

function joinSets(parts: (NamedSet[] | undefined)[], counts: number[]): NamedSet[] {
  const members = new Map<string, Int32Array[]>();
  let before = 0;
  parts.forEach((sets, part) => {
    for (const { name, indices } of sets ?? []) {
      members.set(name, [...(members.get(name) ?? []), indices.map((index) => index + before)]);
    }
    before += counts[part];
  });
  return Array.from(members, ([name, lists]) => ({
    name,
    indices: concatenate(Int32Array, lists),
  }));
}

/** The labels, names and sets of the whole. */
function joinTags(parts: HybridMesh[]): Partial<HybridMesh> {
  const tags: Partial<HybridMesh> = {};
  const pointSets = joinSets(
    parts.map((part) => part.pointSets),
    parts.map(({ points }) => points.length / 3),
  );
  const cellSets = joinSets(
    parts.map((part) => part.cellSets),
    parts.map(({ cellTypes }) => cellTypes.length),
  );
  for (const key of NAMES_BY_DIMENSION) {
    for (const part of parts) if (part[key]) tags[key] = { ...tags[key], ...part[key] };
  }
  if (parts.some(({ labels }) => labels)) {
    tags.labels = concatenate(
      Int32Array,
      parts.map(({ labels, cellTypes }) => labels ?? new Int32Array(cellTypes.length)),
    );
  }
  return {
    ...tags,
    ...(pointSets.length > 0 && { pointSets }),
    ...(cellSets.length > 0 && { cellSets }),
  };
}

/** The points, cells, fields and tags of several meshes, one after another. Points are not merged. */
export function joinMeshes(parts: HybridMesh[]): HybridMesh {
  if (parts.length === 1) return parts[0];
  let pointsBefore = 0;
  let nodesBefore = 0;
  const shifted = parts.map((part) => {
    const cells = requireWellFormed(part).cells.map((node) => node + pointsBefore);
    const ends = part.cellOffsets.subarray(1).map((end) => end + nodesBefore);
    pointsBefore += part.points.length / 3;
    nodesBefore += cells.length;
    return { cells, ends };
  });
  const pointData = joinFields(
    parts.map((part) => part.pointData),
    parts.map(({ points }) => points.length / 3),
  );
  const cellData = joinFields(
    parts.map((part) => part.cellData),
    parts.map(({ cellTypes }) => cellTypes.length),
  );
  return {
    points: concatenate(
      Float64Array,
      parts.map(({ points }) => points),
    ),
    cellTypes: concatenate(
      Uint8Array,
      parts.map(({ cellTypes }) => cellTypes),
    ),
    cellOffsets: concatenate(Int32Array, [Int32Array.of(0), ...shifted.map(({ ends }) => ends)]),
    cells: concatenate(
      Int32Array,
      shifted.map(({ cells }) => cells),
    ),
    ...joinTags(parts),
    ...(pointData.length > 0 && { pointData }),
    ...(cellData.length > 0 && { cellData }),
  };
}
