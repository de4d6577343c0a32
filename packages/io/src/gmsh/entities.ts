import {
  boundingBox,
  cellShape,
  type Box,
  type HybridMesh,
  type WarningOptions,
} from '@tetkit/core';
import { groupBy, TripleTable } from '@tetkit/core/internal';
import { namedLabels, namer, printable, shorten } from '../losses.js';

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

/** The physical groups that stand for the cell sets. */
interface SetGroups {
  /** The distinct lists of groups; the first is empty. */
  lists: number[][];
  /** For each cell, the list of the groups that it is in. Empty if there are no sets. */
  listOf: Int32Array;
  names: PhysicalName[];
}

/** Numbers the sets from `firstTag` on. Cells in the same sets share one list. */
function groupsOfSets({ cellTypes, cellSets = [] }: HybridMesh, firstTag: number): SetGroups {
  const lists: number[][] = [[]];
  const listOf = new Int32Array(cellSets.length > 0 ? cellTypes.length : 0);
  const names: PhysicalName[] = [];
  for (const [set, { name, indices }] of cellSets.entries()) {
    const tag = firstTag + set;
    /** For each list, the one that has this set too. */
    const extended = new Map<number, number>();
    const dimensions = new Set<number>();
    for (const cell of new Set(indices)) {
      const list = listOf[cell];
      if (!extended.has(list)) {
        extended.set(list, lists.length);
        lists.push([...lists[list], tag]);
      }
      listOf[cell] = extended.get(list) as number;
      dimensions.add(cellShape(cellTypes[cell]).dimension);
    }
    for (const dimension of dimensions) names.push({ dimension, label: tag, name });
  }
  return { lists, listOf, names };
}

/** Gmsh attaches groups to entities, not to cells, so the cells are sorted into entities. Cells with different `sideOf`, from 0 to 7, are kept apart. */
export function sortIntoEntities(
  mesh: HybridMesh,
  options: WarningOptions,
  sideOf?: Uint8Array,
): { entities: Entity[]; names: PhysicalName[] } {
  const { cellTypes, labels, cellSets = [] } = mesh;
  const labelNames = namedLabels(mesh);
  const highestUsed = labels?.reduce((a, b) => Math.max(a, b), 0) ?? 0;
  const highestLabel = labelNames.reduce((most, { label }) => Math.max(most, label), highestUsed);
  const { lists, listOf, names: setNames } = groupsOfSets(mesh, highestLabel + 1);
  const names = [...labelNames, ...setNames];

  // A block has the cells of one type, label and list of sets.
  const blocks = new TripleTable();
  const blockOf = new Int32Array(cellTypes.length);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    blockOf[cell] = blocks.add(
      cellTypes[cell],
      labels?.[cell] ?? 0,
      8 * (listOf[cell] ?? 0) + (sideOf?.[cell] ?? 0),
    );
  }
  const { starts, members } = groupBy(blockOf, blocks.size);

  // An entity has the blocks of one dimension, label and list of sets.
  const entities = new Map<string, Entity>();
  const counts = [0, 0, 0, 0];
  for (let block = 0; block < blocks.size; block++) {
    const [type, label, list] = blocks.keys.subarray(3 * block);
    const { dimension } = cellShape(type);
    const key = `${dimension} ${label} ${list}`;
    let entity = entities.get(key);
    if (!entity) {
      counts[dimension]++;
      const physicals = labels || cellSets.length > 0 ? [label, ...lists[list >> 3]] : [];
      entity = { dimension, tag: counts[dimension], physicals, blocks: [] };
      entities.set(key, entity);
    }
    entity.blocks.push({ type, cells: members.subarray(starts[block], starts[block + 1]) });
  }
  const fit = [0, 1, 2, 3].map((own) => {
    const wanted = names.filter(({ dimension }) => dimension === own).map(({ name }) => name);
    return namer(cleanName, options, { wanted });
  });
  return {
    entities: [...entities.values()],
    names: names.map((entry) => ({ ...entry, name: fit[entry.dimension](entry.name) })),
  };
}

/** Gmsh keeps 127 bytes, which leaves room for the number that makes a name distinct. */
const MAX_NAME_LENGTH = 120;

/** Names stand in double quotes with no way to escape. */
export function cleanName(name: string): string {
  return shorten(printable(name).replace(/["\\]/g, '_'), MAX_NAME_LENGTH);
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
