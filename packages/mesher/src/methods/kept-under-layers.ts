import {
  boundaryFaces,
  CellType,
  TetkitError,
  toHybridMesh,
  type HybridMesh,
  type Surface,
  type TetMesh,
} from '@tetkit/core';
import { describePlace } from '@tetkit/core/internal';

/** A text for a face that depends only on the places of its corners. */
function keyOf(points: Float64Array, corners: Int32Array): string {
  return Array.from(corners, (v) => points.subarray(3 * v, 3 * v + 3).join())
    .sort()
    .join(' ');
}

/** The triangles of a mesh that are on its boundary or in a patch. */
function trianglesOf(mesh: HybridMesh): Set<string> {
  const keys = new Set<string>();
  for (const { cellTypes, cellOffsets, cells } of [mesh, boundaryFaces(mesh).faces]) {
    for (const [c, type] of cellTypes.entries()) {
      if (type !== CellType.triangle) continue;
      keys.add(keyOf(mesh.points, cells.subarray(cellOffsets[c], cellOffsets[c + 1])));
    }
  }
  return keys;
}

/** Throws `bad-option` if layers have changed a triangle that was to be kept, as they do on a patch that they slide along. */
export function requireKeptUnderLayers(
  inputs: Surface[],
  keepPatches: string[] | undefined,
  tets: TetMesh,
  layered: HybridMesh,
): void {
  const before = trianglesOf(toHybridMesh(tets));
  const after = trianglesOf(layered);
  for (const { points, triangles, patches, patchNames } of inputs) {
    for (let t = 0; t < triangles.length / 3; t++) {
      const patch = patches?.[t] ?? 0;
      const isNamed = (key: string): boolean => key === patchNames?.[patch] || key === `${patch}`;
      if (keepPatches?.length && !keepPatches.some(isNamed)) continue;
      const corners = triangles.subarray(3 * t, 3 * t + 3);
      const key = keyOf(points, corners);
      if (!before.has(key) || after.has(key)) continue;
      throw new TetkitError(
        'bad-option',
        `the layers would change the kept triangle at ${describePlace(points, corners)}; give its patch layers too with --layers-on, or keep only the walls with --keep-patch`,
      );
    }
  }
}
