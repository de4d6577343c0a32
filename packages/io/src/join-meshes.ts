import type { DataArray, HybridMesh, NumericArray } from '@tetkit/core';
import { emptyLike, requireWellFormed } from '@tetkit/core/internal';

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
      if (whole.values.constructor !== values.constructor)
        whole.values = new Float64Array(whole.values);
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

/** The points, cells and fields of several meshes, one after another. Points are not merged. */
export function joinMeshes(parts: HybridMesh[]): HybridMesh {
  if (parts.length === 1) return parts[0];
  let pointsBefore = 0,
    nodesBefore = 0;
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
    ...(pointData.length > 0 && { pointData }),
    ...(cellData.length > 0 && { cellData }),
  };
}
