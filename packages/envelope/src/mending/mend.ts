import { boundingBox, boxDiagonal, type Surface } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import {
  buildWindingTree,
  orientSurface,
  type OrientedSurface,
  type WindingTree,
} from '@tetkit/surface';
import { findAttachedSheets } from './attached-sheets.js';
import { findBuriedSheets } from './buried-sheets.js';
import { findRims } from './cap-holes.js';
import { closeSurface, type Closure } from './close-surface.js';
import { withTriangles } from './derive.js';
import { findDoubleWalls } from './double-walls.js';
import { findLooseSheets } from './loose-sheets.js';
import { stitchCracks } from './stitch-cracks.js';

/** An input surface, made fit to bound a solid. */
export interface Part {
  /** Its triangles that bound a solid: welded, stitched and facing out. */
  surface: Surface;
  /** Their winding tree. */
  tree: WindingTree;
  /** The triangles that close it, and for each a triangle of `surface` at its rim. */
  caps: Pick<Closure, 'triangles' | 'beside'>;
  /** The patches that it came with, in order. Those of its sheets are among them. */
  patches: number[];
  /** Its triangles that bound no solid, on points of their own. */
  loose: Surface[];
}

/** What is wanted of the triangles that bound no solid. */
export interface SheetUse {
  /** Whether open shells within the solids are meant as sheets. */
  keepSheets?: boolean;
  /** Whether sheets may enclose a space between them. */
  regions?: boolean;
}

function flagged(flags: Uint8Array, wanted: number): Int32Array {
  return sequence(flags.length).filter((t) => flags[t] === wanted);
}

/** A part that still has its loose sheets, with a flag for each triangle of one. */
interface Closed extends Part {
  isSheet: Uint8Array;
}

/** Closes a surface's cracks, takes out the sheets that share its edges, and caps what is still open. */
function close(oriented: OrientedSurface, snap: number, use: SheetUse): Closed {
  const orient = (surface: Surface): Pick<Part, 'surface' | 'tree'> =>
    orientSurface(surface, { tolerance: snap });
  let { surface, tree } = oriented;
  const patches = surface.triangles.length > 0 ? [...new Set(surface.patches ?? [0])] : [];
  if (findRims(surface).length === 0) {
    return {
      surface,
      tree,
      patches,
      loose: [],
      caps: { triangles: [], beside: [] },
      isSheet: new Uint8Array(0),
    };
  }

  const loose: Surface[] = [];
  const setAside = (isSheet: Uint8Array | undefined): void => {
    if (!isSheet) return;
    loose.push(withTriangles(surface, flagged(isSheet, 1)));
    ({ surface, tree } = orient(withTriangles(surface, flagged(isSheet, 0))));
  };
  if (use.keepSheets || use.regions) setAside(findBuriedSheets(surface));

  // Either step joins panels into larger ones, which may disagree about the way that they face.
  const stitched = stitchCracks(surface, boxDiagonal(boundingBox(surface.points)));
  if (stitched) ({ surface, tree } = orient(stitched));
  setAside(findAttachedSheets(surface, tree));

  const caps = closeSurface(surface);
  return { surface, tree, patches, loose, caps, isSheet: findLooseSheets(surface, caps) };
}

function withoutLooseSheets(part: Closed): Part {
  const { caps, isSheet, patches } = part;
  if (!isSheet.includes(1)) return part;
  const kept = flagged(isSheet, 0);
  const numbers = new Int32Array(isSheet.length);
  for (let n = 0; n < kept.length; n++) numbers[kept[n]] = n;
  const surface = withTriangles(part.surface, kept);
  return {
    surface,
    tree: buildWindingTree(surface),
    patches,
    loose: [...part.loose, withTriangles(part.surface, flagged(isSheet, 1))],
    caps: {
      triangles: caps.triangles.filter((_, at) => !isSheet[caps.beside[Math.floor(at / 3)]]),
      beside: caps.beside.filter((t) => !isSheet[t]).map((t) => numbers[t]),
    },
  };
}

/**
 * Makes each surface the closed boundary of its solids. Sheets are set aside, so that they cannot change those.
 * But if there is nothing else, a bowl is the only solid that the user can have meant, and all is kept.
 */
export function mendOriented(inputs: OrientedSurface[], snap: number, use: SheetUse = {}): Part[] {
  const closed = inputs.map((input) => close(input, snap, use));
  const trimmed = closed.map(withoutLooseSheets);
  const hasSolid = trimmed.some(({ surface }) => surface.triangles.length > 0);
  return hasSolid || use.regions ? trimmed : closed;
}

/** The same for surfaces that have yet to be welded and oriented. */
export function mendSurfaces(inputs: Surface[], snap: number, use: SheetUse = {}): Part[] {
  const oriented = inputs.map((input) => orientSurface(input, { tolerance: snap }));
  const parts = mendOriented(oriented, snap, use);
  if (!use.keepSheets && !use.regions) return parts;
  return parts.map((part, n) => {
    const walls = findDoubleWalls(inputs[n], oriented[n], snap);
    if (walls.triangles.length === 0) return part;
    return {
      ...part,
      patches: [...new Set([...part.patches, ...(walls.patches ?? [0])])],
      loose: [...part.loose, orientSurface(walls).surface],
    };
  });
}
