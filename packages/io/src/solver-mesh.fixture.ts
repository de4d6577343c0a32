import { cellShape, toHybridMesh } from '@tetkit/core';
import { NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { encodeFiles, readMeshAsync } from './index.js';

/** Two tets of volume 1/6, above and below the triangle 0, 1, 2. */
export const TWO_TETS = toHybridMesh({
  points: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1),
  tets: Int32Array.of(0, 1, 2, 3, 0, 2, 1, 4),
});

/** The files of a mesh by name, and the warnings of writing them. */
export async function filesFor(mesh, name, options = {}) {
  const warnings = [];
  const encoded = await encodeFiles(mesh, name, {
    ...options,
    onWarning: (warning) => warnings.push(warning),
  });
  const files = Object.fromEntries(
    encoded.map((file) => [file.name, Buffer.concat([...file.chunks])]),
  );
  return { files, warnings };
}

export const readBack = (files, name, options = {}) =>
  readMeshAsync(files[name], name, {
    readCompanion: (other) => files[other],
    reorient: false,
    ...options,
  });

/** A mesh after it has been written and read. */
export async function roundTrip(given, format, options = {}) {
  const { files, warnings } = await filesFor(given, `a.${format}`, options);
  return { mesh: await readBack(files, `a.${format}`), files, warnings };
}

/** How many cells of a dimension each name has. */
export function groupsOf(mesh, dimension) {
  const counts = {};
  for (const [cell, type] of mesh.cellTypes.entries()) {
    if (cellShape(type).dimension !== dimension) continue;
    const name = mesh[NAMES_BY_DIMENSION[dimension]]?.[mesh.labels[cell]];
    counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}
