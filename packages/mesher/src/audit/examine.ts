import type { TetMesh } from '@tetkit/core';
import { IntList, pickRows } from '@tetkit/core/internal';
import type { StuffOptions } from '@tetkit/stuffing';
import { indicesOfLabels } from './compare-image.js';
import { findSkin, skinAmong } from './find-skin.js';
import type { Reference } from './reference.js';
import { NOTHING, type Skin } from './skin.js';

/** What the audit needs of a mesh. */
export interface Examined {
  /** For an image, its materials are indices into the labels. */
  skin: Skin;
  /** Tets among which are all that have a poor angle. */
  doubtful: TetMesh;
}

/** A quick way to examine a mesh, from what its method knows. It holds only while the mesh has these very tets. */
export interface Shortcut {
  tets: Int32Array;
  examine: () => Examined;
}

/** With these presets, a tet needs three corners on the surface to have a poor angle; a test of the stencils proves it. With others it needs two. */
const SOUND_PRESETS = ['min-dihedral', 'double-min-dihedral'];

/** For each set of a tet's corners, how many they are. */
const CORNER_COUNTS = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/** The tets that have at least some marked corners. Most have none, so four are passed over at a time. */
function tetsWithMarks(marks: Uint8Array, least: number): Int32Array {
  const chosen = new IntList();
  const fours = new Int32Array(marks.buffer, marks.byteOffset, marks.length >> 2);
  for (let four = 0; four <= fours.length; four++) {
    if (four < fours.length && fours[four] === 0) continue;
    const end = Math.min(marks.length, 4 * four + 4);
    for (let t = 4 * four; t < end; t++) if (CORNER_COUNTS[marks[t]] >= least) chosen.push(t);
  }
  return chosen.data.subarray(0, chosen.length);
}

/** Copies some tets, and lists those of their half-faces that have three marked corners. */
function copyMarked(
  tets: Int32Array,
  marks: Uint8Array,
  rows: Int32Array,
): { copies: Int32Array; halves: Int32Array } {
  const copies = new Int32Array(4 * rows.length);
  const halves = new Int32Array(4 * rows.length);
  let count = 0;
  for (let n = 0; n < rows.length; n++) {
    const t = rows[n];
    for (let corner = 0; corner < 4; corner++) {
      copies[4 * n + corner] = tets[4 * t + corner];
      if ((marks[t] | (1 << corner)) === 0b1111) halves[count++] = 4 * n + corner;
    }
  }
  return { copies, halves: halves.subarray(0, count) };
}

/** Stuffing says which corners are on the surface, so only the tets there need be read. With both sides the skin lacks the outer box. */
export function shortcutOfStuffing(
  { points, tets, materials }: TetMesh,
  surfaceCorners: Uint8Array,
  { preset }: Pick<StuffOptions, 'preset'>,
): Shortcut {
  function examine(): Examined {
    const isSound = preset === undefined || SOUND_PRESETS.includes(preset);
    const rows = tetsWithMarks(surfaceCorners, isSound ? 3 : 2);
    const { copies, halves } = copyMarked(tets, surfaceCorners, rows);
    const doubtful = { points, tets: copies, materials: materials && pickRows(materials, 1, rows) };
    return { skin: skinAmong(doubtful, halves), doubtful };
  }
  return { tets, examine };
}

/** The patches of an image's mesh are its skin. Their numbers run along the rows of a triangle of the pairs of materials. */
export function shortcutOfImage(mesh: TetMesh): Shortcut | undefined {
  const { points, tets, boundary } = mesh;
  if (!boundary?.patches) return undefined;
  const { triangles, patches } = boundary;
  function examine(): Examined {
    const inner = new Int32Array(patches.length);
    const outer = new Int32Array(patches.length);
    for (let face = 0; face < patches.length; face++) {
      const pair = patches[face] - 1;
      const greater = Math.floor((Math.sqrt(8 * pair + 1) - 1) / 2);
      inner[face] = pair - (greater * (greater + 1)) / 2;
      outer[face] = greater === inner[face] ? NOTHING : greater;
    }
    return { skin: { points, triangles, inner, outer }, doubtful: mesh };
  }
  return { tets, examine };
}

export function examine(
  mesh: TetMesh,
  { reference, shortcut }: { reference?: Reference; shortcut?: Shortcut },
): Examined {
  if (shortcut?.tets === mesh.tets) return shortcut.examine();
  const materials =
    reference?.kind === 'image' && mesh.materials
      ? indicesOfLabels(mesh.materials, reference.indicators.labels)
      : mesh.materials;
  return { skin: findSkin({ ...mesh, materials }), doubtful: mesh };
}
