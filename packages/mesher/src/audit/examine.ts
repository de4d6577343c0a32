import type { TetMesh } from '@tetkit/core';
import { IntList, lowestBit, pickRows } from '@tetkit/core/internal';
import { findPoorTets } from '@tetkit/quality';
import type { StuffOptions } from '@tetkit/stuffing';
import { indicesOfLabels } from './compare-image.js';
import { findSkin } from './find-skin.js';
import type { Reference } from './reference.js';
import { SkinBuilder } from './skin-builder.js';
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
const CORNER_COUNTS = Int8Array.of(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);

/** For each set of marked corners, a bit for each half-face that has only such corners. */
const MARKED_FACES = Int8Array.of(0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 4, 0, 2, 1, 15);

/** The tets at the surface are looked at in batches of this many, which stay in the cache from one step to the next. */
const BATCH = 2048;

/** The tets that have at least some marked corners. Most have none, so four are passed over at a time. */
function tetsWithMarks(marks: Uint8Array, least: number): { rows: Int32Array; fullCount: number } {
  const chosen = new IntList();
  let fullCount = 0;
  const fours = new Int32Array(marks.buffer, marks.byteOffset, marks.length >> 2);
  for (let four = 0; four <= fours.length; four++) {
    if (four < fours.length && fours[four] === 0) continue;
    const end = Math.min(marks.length, 4 * four + 4);
    for (let t = 4 * four; t < end; t++) {
      if (CORNER_COUNTS[marks[t]] >= least) chosen.push(t);
      fullCount += (marks[t] + 1) >> 4;
    }
  }
  return { rows: chosen.data.subarray(0, chosen.length), fullCount };
}

/** Copies some tets, and gives a builder those of their half-faces that have three marked corners. */
function readBatch(
  tets: Int32Array,
  marks: Uint8Array,
  rows: Int32Array,
  copies: Int32Array,
  builder: SkinBuilder,
): void {
  for (let n = 0; n < rows.length; n++) {
    const t = rows[n];
    for (let corner = 0; corner < 4; corner++) copies[4 * n + corner] = tets[4 * t + corner];
    for (let left = MARKED_FACES[marks[t]]; left !== 0; left &= left - 1) {
      builder.add(4 * t + lowestBit(left));
    }
  }
}

/** Stuffing says which corners are on the surface, so only the tets there need be read. With both sides the skin lacks the outer box. */
export function shortcutOfStuffing(
  { points, tets, materials }: TetMesh,
  surfaceCorners: Uint8Array,
  { preset }: Pick<StuffOptions, 'preset'>,
): Shortcut {
  function examine(): Examined {
    const isSound = preset === undefined || SOUND_PRESETS.includes(preset);
    const { rows, fullCount } = tetsWithMarks(surfaceCorners, isSound ? 3 : 2);
    const builder = new SkinBuilder({ points, tets, materials }, rows.length + 3 * fullCount);
    const copies = new Int32Array(4 * BATCH);
    const poor = new IntList();
    for (let from = 0; from < rows.length; from += BATCH) {
      const batch = rows.subarray(from, from + BATCH);
      readBatch(tets, surfaceCorners, batch, copies, builder);
      const found = findPoorTets({ points, tets: copies.subarray(0, 4 * batch.length) });
      for (const { tet } of found) poor.push(batch[tet]);
    }
    const doubtful = pickRows(tets, 4, poor.data.subarray(0, poor.length).sort());
    return { skin: builder.finish(), doubtful: { points, tets: doubtful } };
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
