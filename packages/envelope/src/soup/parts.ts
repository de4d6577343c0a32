import type { Box, LabelNames, Surface } from '@tetkit/core';
import { pickRows, sequence, TripleTable } from '@tetkit/core/internal';
import type { Part } from '../mending/mend.js';
import type { PatchRule } from '../naming/rules.js';

export type { Part };

/** A soup whose triangles are in sheets: those with the same part and patch. */
export interface Sheets extends Surface {
  /** The sheet of each triangle. */
  patches: Int32Array;
}

/** What the triangles of a sheet have in common. */
export interface Sheet {
  part: number;
  /** Their patch in that part. */
  patch: number;
  /** In a named soup, the number of their patch in the mesh. */
  number?: number;
  /** The same where they turn out to be inner faces, which conditions pass over. */
  innerNumber?: number;
  /** Whether they bound no solid, as those of a fracture do not. */
  isLoose?: boolean;
}

/** Several surfaces, and the one soup that they make. */
export interface JoinedParts {
  /** The inputs, then the box if there is one. */
  parts: Part[];
  /** All of them, with their holes capped. */
  soup: Sheets;
  sheets: Sheet[];
  /** The names of the sheets' numbers, if the soup has been named. */
  patchNames?: LabelNames;
  /** The tolerance that each closed triangle of a named soup needs, for the patches to keep their areas. */
  borderTolerances?: Float64Array;
  /** The rules that point at loose sheets, and so wait until those have been joined. */
  sheetRules?: PatchRule[];
}

/** The triangles of a soup that are in loose sheets, or those that are not. */
function selectLoose(soup: Sheets, sheets: Sheet[], wanted: boolean): Sheets {
  const { points, triangles, patches } = soup;
  const chosen = sequence(patches.length).filter(
    (t) => Boolean(sheets[patches[t]].isLoose) === wanted,
  );
  if (chosen.length === patches.length) return soup;
  return {
    points,
    triangles: pickRows(triangles, 3, chosen),
    patches: pickRows(patches, 1, chosen),
  };
}

/** The closed surfaces of a soup. */
export function withoutLoose(soup: Sheets, sheets: Sheet[]): Sheets {
  return selectLoose(soup, sheets, false);
}

/** The loose sheets of a soup. */
export function onlyLoose(soup: Sheets, sheets: Sheet[]): Sheets {
  return selectLoose(soup, sheets, true);
}

/** The sides of a box, facing out, by the corners that {@link boxCorners} gives. */
const BOX_SIDES = [
  { name: 'x-min', corners: [0, 4, 6, 2] },
  { name: 'x-max', corners: [1, 3, 7, 5] },
  { name: 'y-min', corners: [0, 1, 5, 4] },
  { name: 'y-max', corners: [2, 6, 7, 3] },
  { name: 'z-min', corners: [0, 2, 3, 1] },
  { name: 'z-max', corners: [4, 5, 7, 6] },
];

/** The eight corners of a box. Bit `k` of a corner's number is set if it is at the high end of axis `k`. */
export function boxCorners(box: Box): Float64Array {
  const points = new Float64Array(24);
  for (let corner = 0; corner < 8; corner++) {
    for (let k = 0; k < 3; k++) points[3 * corner + k] = corner & (1 << k) ? box[k + 3] : box[k];
  }
  return points;
}

/** The surface of a box, with a named patch for each side. */
export function boxSurface(box: Box): Surface {
  return {
    points: boxCorners(box),
    triangles: Int32Array.from(
      BOX_SIDES.flatMap(({ corners: [a, b, c, d] }) => [a, b, c, a, c, d]),
    ),
    patches: Int32Array.from(BOX_SIDES.flatMap((_, side) => [side + 1, side + 1])),
    patchNames: Object.fromEntries(BOX_SIDES.map(({ name }, side) => [side + 1, name])),
  };
}

/** Puts some parts and their caps in one soup. A cap takes the patch of a triangle at its rim. */
export function joinParts(parts: Part[]): JoinedParts {
  let pointCount = 0;
  let triangleCount = 0;
  for (const { surface, caps } of parts) {
    pointCount += surface.points.length / 3;
    triangleCount += (surface.triangles.length + caps.triangles.length) / 3;
  }
  const points = new Float64Array(3 * pointCount);
  const triangles = new Int32Array(3 * triangleCount);
  const patches = new Int32Array(triangleCount);

  const sheetTable = new TripleTable();
  let firstVertex = 0;
  let next = 0;
  for (const [part, { surface, caps, patches: given }] of parts.entries()) {
    // A patch that was left out keeps its number and its name.
    for (const patch of given) sheetTable.add(part, patch, 0);
    const append = (corners: ArrayLike<number>, t: number, patch = 0): void => {
      for (let k = 0; k < 3; k++) triangles[3 * next + k] = firstVertex + corners[3 * t + k];
      patches[next++] = sheetTable.add(part, patch, 0);
    };
    for (let t = 0; t < surface.triangles.length / 3; t++) {
      append(surface.triangles, t, surface.patches?.[t]);
    }
    for (const [t, beside] of caps.beside.entries()) {
      append(caps.triangles, t, surface.patches?.[beside]);
    }
    points.set(surface.points, 3 * firstVertex);
    firstVertex += surface.points.length / 3;
  }

  return {
    parts,
    soup: { points, triangles, patches },
    sheets: Array.from({ length: sheetTable.size }, (_, sheet) => ({
      part: sheetTable.keys[3 * sheet],
      patch: sheetTable.keys[3 * sheet + 1],
    })),
  };
}
