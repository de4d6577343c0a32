import type { LabelNames, Surface, TaggedTriangles, TetMesh } from '@tetkit/core';
import { pickCellAttributes, pickRows } from '@tetkit/core/internal';
import { FaceIndex } from './outer-faces.js';
import type { FacePatches } from './whole-faces.js';

/** The material of the cells of a mesh that had none. Solvers that read groups skip cells that are in none. */
export const FIRST_MATERIAL = 1;

/** Names the outer faces of a mesh, which it is given with the patches that they have. */
export type Namer = (skin: Surface) => FacePatches;

/** The names for a namer. Patches of inner faces that have none get an empty one, so that no new patch takes their number. */
export function reservingNumbers(inner: Iterable<number>, names: LabelNames = {}): LabelNames {
  const reserved = { ...names };
  for (const patch of inner) if (patch > 0) reserved[patch] ??= '';
  return reserved;
}

/** The names of the outer patches, and the old names of the inner ones. */
export function joinNames(
  outer: LabelNames,
  inner: Iterable<number>,
  old: LabelNames = {},
): LabelNames {
  const names = Object.fromEntries(Object.entries(outer).filter(([, name]) => name !== ''));
  for (const patch of inner) if (patch in old) names[patch] = old[patch];
  return names;
}

/** A tet mesh with all its outer faces in its `boundary`, named. Its inner faces follow them, and keep their patches. */
export function nameTets(mesh: TetMesh, outer: Int32Array, name: Namer): TetMesh {
  const old: TaggedTriangles = mesh.boundary ?? { triangles: new Int32Array(0) };
  const oldCount = old.triangles.length / 3;
  const oldPatches = old.patches ?? new Int32Array(oldCount);
  const index = new FaceIndex();
  for (let face = 0; face < oldCount; face++) {
    index.add(old.triangles.subarray(3 * face, 3 * face + 3), face);
  }
  const sources = new Int32Array(outer.length / 3).fill(-1);
  const isOuter = new Uint8Array(oldCount);
  for (let face = 0; face < sources.length && oldCount > 0; face++) {
    sources[face] = index.find(outer.subarray(3 * face, 3 * face + 3));
    if (sources[face] >= 0) isOuter[sources[face]] = 1;
  }
  const inner = Int32Array.from(oldPatches.keys()).filter((face) => !isOuter[face]);
  const innerPatches = pickRows(oldPatches, 1, inner);
  const innerNumbers = new Set(innerPatches);

  const { patches, patchNames } = name({
    points: mesh.points,
    triangles: outer,
    patches: pickRows(oldPatches, 1, sources),
    patchNames: reservingNumbers(innerNumbers, old.patchNames),
  });
  return {
    ...mesh,
    materials: mesh.materials ?? new Int32Array(mesh.tets.length / 4).fill(FIRST_MATERIAL),
    boundary: {
      triangles: concatenated(outer, pickRows(old.triangles, 3, inner)),
      patches: concatenated(patches, innerPatches),
      patchNames: joinNames(patchNames, innerNumbers, old.patchNames),
      ...pickCellAttributes(old, concatenated(sources, inner)),
    },
  };
}

function concatenated(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
