import { boundingBox, boxDiagonal, type Surface } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import {
  buildWindingTree,
  orientSurface,
  type OrientedSurface,
  type WindingTree,
} from '@tetkit/surface';
import { withoutAttachedSheets } from './attached-sheets.js';
import { findRims } from './cap-holes.js';
import { closeSurface, type Closure } from './close-surface.js';
import { withTriangles } from './derive.js';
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
}

/** A part that still has its loose sheets, with a flag for each triangle of one. */
interface Closed extends Part {
  isSheet: Uint8Array;
}

/** Closes a surface's cracks, takes out the sheets that share its edges, and caps what is still open. */
function close(oriented: OrientedSurface, snap: number): Closed {
  const orient = (surface: Surface): Pick<Part, 'surface' | 'tree'> =>
    orientSurface(surface, { tolerance: snap });
  let { surface, tree } = oriented;
  const patches = surface.triangles.length > 0 ? [...new Set(surface.patches ?? [0])] : [];
  if (findRims(surface).length === 0) {
    return {
      surface,
      tree,
      patches,
      caps: { triangles: [], beside: [] },
      isSheet: new Uint8Array(0),
    };
  }

  // Either step joins panels into larger ones, which may disagree about the way that they face.
  const stitched = stitchCracks(surface, boxDiagonal(boundingBox(surface.points)));
  if (stitched) ({ surface, tree } = orient(stitched));
  const trimmed = withoutAttachedSheets(surface, tree);
  if (trimmed) ({ surface, tree } = orient(trimmed));

  const caps = closeSurface(surface);
  return { surface, tree, patches, caps, isSheet: findLooseSheets(surface, caps) };
}

function withoutLooseSheets(part: Closed): Part {
  const { caps, isSheet, patches } = part;
  if (!isSheet.includes(1)) return part;
  const kept = sequence(isSheet.length).filter((t) => !isSheet[t]);
  const numbers = new Int32Array(isSheet.length);
  for (let n = 0; n < kept.length; n++) numbers[kept[n]] = n;
  const surface = withTriangles(part.surface, kept);
  return {
    surface,
    tree: buildWindingTree(surface),
    patches,
    caps: {
      triangles: caps.triangles.filter((_, at) => !isSheet[caps.beside[Math.floor(at / 3)]]),
      beside: caps.beside.filter((t) => !isSheet[t]).map((t) => numbers[t]),
    },
  };
}

/**
 * Makes each surface the closed boundary of its solids. Sheets are left out, so that they cannot change those.
 * But if there is nothing else, a bowl is the only solid that the user can have meant, and all is kept.
 */
export function mendOriented(inputs: OrientedSurface[], snap: number): Part[] {
  const closed = inputs.map((input) => close(input, snap));
  const trimmed = closed.map(withoutLooseSheets);
  return trimmed.some(({ surface }) => surface.triangles.length > 0) ? trimmed : closed;
}

/** The same for surfaces that have yet to be welded and oriented. */
export function mendSurfaces(inputs: Surface[], snap: number): Part[] {
  return mendOriented(
    inputs.map((input) => orientSurface(input, { tolerance: snap })),
    snap,
  );
}
