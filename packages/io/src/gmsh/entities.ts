import {
  boundingBox,
  cellShape,
  type Box,
  type HybridMesh,
  type WarningOptions,
} from '@tetkit/core';
import { groupBy, TripleTable } from '@tetkit/core/internal';
import { namedLabels, namer } from '../losses.js';

/** Cells of one dimension that are in the same physical groups. */
export interface Entity {
  dimension: number;
  tag: number;
  /** The label, then a group for each set. */
  physicals: number[];
  /** The cells, apart by type. */
  blocks: { type: number; cells: Int32Array }[];
}

export interface PhysicalName {
  dimension: number;
  label: number;
  name: string;
}

/** Gmsh attaches groups to entities, not to cells, so the cells are sorted into entities. */
export function sortIntoEntities(
  mesh: HybridMesh,
  options: WarningOptions,
): { entities: Entity[]; names: PhysicalName[] } {
  const { cellTypes, labels, cellSets = [] } = mesh;
  const names = namedLabels(mesh);
  const firstSetTag =
    1 +
    Math.max(labels?.reduce((a, b) => Math.max(a, b), 0) ?? 0, ...names.map(({ label }) => label));
  // Each cell has a list of the sets that it is in; cells in the same sets share one list.
  const lists: number[][] = [[]];
  const listOf = new Int32Array(cellSets.length > 0 ? cellTypes.length : 0);
  cellSets.forEach(({ name, indices }, set) => {
    const longer = new Map<number, number>();
    const dimensions = new Set<number>();
    for (const cell of new Set(indices)) {
      const list = listOf[cell];
      if (!longer.has(list)) longer.set(list, lists.push([...lists[list], firstSetTag + set]) - 1);
      listOf[cell] = longer.get(list) as number;
      dimensions.add(cellShape(cellTypes[cell]).dimension);
    }
    for (const dimension of dimensions) names.push({ dimension, label: firstSetTag + set, name });
  });

  const blocks = new TripleTable();
  const blockOf = new Int32Array(cellTypes.length).map((_, cell) =>
    blocks.add(cellTypes[cell], labels?.[cell] ?? 0, listOf[cell] ?? 0),
  );
  const { starts, members } = groupBy(blockOf, blocks.size);
  const entities = new Map<string, Entity>();
  const counts = [0, 0, 0, 0];
  for (let block = 0; block < blocks.size; block++) {
    const [type, label, list] = blocks.keys.subarray(3 * block);
    const { dimension } = cellShape(type);
    const key = `${dimension} ${label} ${list}`;
    const physicals = labels || cellSets.length > 0 ? [label, ...lists[list]] : [];
    const entity = entities.get(key) ?? {
      dimension,
      tag: ++counts[dimension],
      physicals,
      blocks: [],
    };
    entities.set(key, entity);
    entity.blocks.push({ type, cells: members.subarray(starts[block], starts[block + 1]) });
  }
  const fit = [0, 1, 2, 3].map(() => namer(cleanName, options));
  return {
    entities: [...entities.values()],
    names: names.map((entry) => ({ ...entry, name: fit[entry.dimension](entry.name) })),
  };
}

/** Names stand in double quotes with no way to escape, and Gmsh keeps 127 characters. */
export function cleanName(name: string): string {
  return name.replace(/["\\\p{Cc}]/gu, '_').slice(0, 120);
}

export function entityBox(mesh: HybridMesh, { blocks }: Entity): Box {
  const corners = blocks.flatMap(({ type, cells }) => {
    const width = cellShape(type).corners;
    const nodes = new Int32Array(width * cells.length).map(
      (_, k) => mesh.cells[mesh.cellOffsets[cells[Math.floor(k / width)]] + (k % width)],
    );
    return boundingBox(mesh.points, nodes);
  });
  return boundingBox(corners.length > 0 ? Float64Array.from(corners) : new Float64Array(3));
}
