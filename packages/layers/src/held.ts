import type { TetMesh } from '@tetkit/core';
import {
  EDGE_ENDS,
  EDGE_STARTS,
  EdgeTable,
  requireCount,
  requirePositive,
} from '@tetkit/core/internal';
import type { Front } from './front.js';
import type { Held } from './interior.js';
import { LAYER_DEFAULTS, type LayerOptions } from './options.js';
import type { Region } from './regions.js';

/** A mesh that is to get layers. */
export interface Job {
  mesh: TetMesh;
  regions: Region[];
  options: LayerOptions;
  /** The diagonal of the shape, without the box round it. */
  diagonal: number;
}

/** The edges of the mesh's curves that are in a region, but not in its walls. The layers leave the walls as they are. */
function curveEdges({ curves }: TetMesh, { tets }: Region, front: Front): number[] {
  if (!curves) return [];
  const { lines } = curves;
  const table = new EdgeTable();
  for (let at = 0; at < lines.length; at += 2) table.add(lines[at], lines[at + 1]);
  const found = new Set<number>();
  for (let at = 0; at < tets.length; at += 4) {
    for (let e = 0; e < 6; e++) {
      const a = tets[at + EDGE_STARTS[e]];
      const b = tets[at + EDGE_ENDS[e]];
      if (table.find(a, b) >= 0 && !front.hasEdge(a, b)) found.add(table.find(a, b));
    }
  }
  return [...found].flatMap((edge) => [table.lowEnd(edge), table.highEnd(edge)]);
}

/** What must stay in a region: its curves, the members of point sets, and the points that it shares with other regions. */
export function findHeld(
  { mesh, regions, options, diagonal }: Job,
  region: Region,
  front: Front,
): Held {
  const points = new Uint8Array(mesh.points.length / 3);
  for (const other of regions) if (other !== region) for (const v of other.tets) points[v] = 1;
  for (const { indices } of mesh.pointSets ?? []) {
    if (new Set(indices).size < points.length) for (const v of indices) points[v] = 1;
  }
  for (const v of Array.from(options.pinned ?? [])) {
    points[requireCount('a pinned point', v, 0, points.length - 1)] = 1;
  }
  const { sideTolerance = LAYER_DEFAULTS.sideTolerance * diagonal, maxVolume } = options;
  requirePositive('sideTolerance', sideTolerance);
  return { points, edges: curveEdges(mesh, region, front), sideTolerance, maxVolume };
}
