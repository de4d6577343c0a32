import type { DataArray, HybridMesh, NamedSet } from '@tetkit/core';
import { emptyLike, NAMES_BY_DIMENSION, requireWellFormed } from '@tetkit/core/internal';
import { concatenate } from './arrays.js';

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
function joinTags(
  parts: HybridMesh[],
  pointCounts: number[],
  cellCounts: number[],
): Partial<HybridMesh> {
  const tags: Partial<HybridMesh> = {};
  const pointSets = joinSets(
    parts.map((part) => part.pointSets),
    pointCounts,
  );
  const cellSets = joinSets(
    parts.map((part) => part.cellSets),
    cellCounts,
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

/** The cells of the whole, with their nodes and offsets moved past those of the parts before. */
function joinCells(parts: HybridMesh[]): Pick<HybridMesh, 'cellTypes' | 'cellOffsets' | 'cells'> {
  const types: Uint8Array[] = [];
  const offsets = [Int32Array.of(0)];
  const nodes: Int32Array[] = [];
  let pointsBefore = 0;
  let nodesBefore = 0;
  for (const part of parts) {
    requireWellFormed(part);
    types.push(part.cellTypes);
    offsets.push(part.cellOffsets.subarray(1).map((end) => end + nodesBefore));
    nodes.push(part.cells.map((node) => node + pointsBefore));
    pointsBefore += part.points.length / 3;
    nodesBefore += part.cells.length;
  }
  return {
    cellTypes: concatenate(Uint8Array, types),
    cellOffsets: concatenate(Int32Array, offsets),
    cells: concatenate(Int32Array, nodes),
  };
}

/** The points, cells, fields and tags of several meshes, one after another. Points are not merged. */
export function joinMeshes(parts: HybridMesh[]): HybridMesh {
  if (parts.length === 1) return parts[0];
  const cells = joinCells(parts);
  const pointCounts = parts.map(({ points }) => points.length / 3);
  const cellCounts = parts.map(({ cellTypes }) => cellTypes.length);
  const pointData = joinFields(
    parts.map((part) => part.pointData),
    pointCounts,
  );
  const cellData = joinFields(
    parts.map((part) => part.cellData),
    cellCounts,
  );
  return {
    points: concatenate(
      Float64Array,
      parts.map(({ points }) => points),
    ),
    ...cells,
    ...joinTags(parts, pointCounts, cellCounts),
    ...(pointData.length > 0 && { pointData }),
    ...(cellData.length > 0 && { cellData }),
  };
}
