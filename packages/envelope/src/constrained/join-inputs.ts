import type { Surface } from '@tetkit/core';
import {
  compactPoints,
  findCoincidentPoints,
  Growable,
  sequence,
  sortedFace,
  TripleTable,
} from '@tetkit/core/internal';
import type { Sheet } from '../soup/parts.js';

/**
 * Several surfaces as one, in which no point or triangle is repeated. Both keep the order in which they first occur.
 * A source is a triangle of the inputs, counted through all of them.
 */
export interface Joined {
  /** The inputs, then the box if there is one. */
  parts: Surface[];
  points: Float64Array;
  triangles: Int32Array;
  /** The point of the inputs, counted through all of them, that each point is. */
  pointSources: Int32Array;
  /** For each point of the inputs, the first that is at the same place. */
  firstPoints: Int32Array;
  /** The last source of each triangle, which gives it its patch. */
  sources: Int32Array;
  /** For each source, the one before it on the same points, or -1. */
  earlier: Int32Array;
  /** The sheet of each source. */
  sheetOfSource: Int32Array;
  sheets: Sheet[];
  /** The number of each triangle, by its points. */
  table: TripleTable;
  /** The corners of the sources that were left out, since two of their corners are one point. */
  collapsed: Int32Array;
  /** The points of all the inputs, which those corners refer to. */
  givenPoints: Float64Array;
}

function concatenated(parts: Surface[]): Surface & { patches: Int32Array; sheets: Sheet[] } {
  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  const patches = new Growable(Int32Array);
  const sheets = new TripleTable();
  for (const [part, surface] of parts.entries()) {
    const first = points.length / 3;
    points.append(surface.points);
    triangles.append(surface.triangles.map((v) => first + v));
    for (let t = 0; t < surface.triangles.length / 3; t++) {
      patches.push(sheets.add(part, surface.patches?.[t] ?? 0, 0));
    }
  }
  return {
    points: points.finish(),
    triangles: triangles.finish(),
    patches: patches.finish(),
    sheets: Array.from({ length: sheets.size }, (_, sheet) => ({
      part: sheets.keys[3 * sheet],
      patch: sheets.keys[3 * sheet + 1],
    })),
  };
}

/** Merges the points that are exactly equal, and the triangles on the same points. Nothing moves. */
export function joinInputs(parts: Surface[]): Joined {
  const all = concatenated(parts);
  const first = findCoincidentPoints(all.points);
  const merged = all.triangles.map((v) => first[v]);
  const isUsed = new Uint8Array(first.length);
  const isProper = (t: number): boolean =>
    merged[3 * t] !== merged[3 * t + 1] &&
    merged[3 * t + 1] !== merged[3 * t + 2] &&
    merged[3 * t + 2] !== merged[3 * t];
  const proper = merged.filter((_, at) => isProper(Math.floor(at / 3)));
  for (const v of proper) isUsed[v] = 1;
  const { points, indices } = compactPoints({ points: all.points }, proper);

  const table = new TripleTable(indices.length / 3);
  const triangles = new Int32Array(indices.length);
  const sources = new Int32Array(indices.length / 3).fill(-1);
  const earlier = new Int32Array(all.patches.length).fill(-1);
  for (let source = 0, at = 0; source < earlier.length; source++) {
    if (!isProper(source)) continue;
    const t = sortedFace(table, indices[at], indices[at + 1], indices[at + 2], true);
    for (let k = 0; k < 3; k++) triangles[3 * t + k] = indices[at++];
    earlier[source] = sources[t];
    sources[t] = source;
  }
  return {
    parts,
    points,
    triangles: triangles.slice(0, 3 * table.size),
    pointSources: sequence(first.length).filter((v) => isUsed[v] === 1),
    firstPoints: first,
    sources: sources.slice(0, table.size),
    earlier,
    sheetOfSource: all.patches,
    sheets: all.sheets,
    table,
    collapsed: all.triangles.filter((_, at) => !isProper(Math.floor(at / 3))),
    givenPoints: all.points,
  };
}

/** The sheet that a triangle takes its patch from. */
export function sheetOf({ sources, sheetOfSource }: Joined, t: number): number {
  return sheetOfSource[sources[t]];
}

/** Calls a function with the part of each source of a triangle. */
export function forPartsAt(joined: Joined, t: number, visit: (part: number) => void): void {
  for (let source = joined.sources[t]; source >= 0; source = joined.earlier[source]) {
    visit(joined.sheets[joined.sheetOfSource[source]].part);
  }
}
