import { boundaryFaces, type HybridMesh } from '@tetkit/core';
import { appendCells, cellsWhere, pickRows } from '@tetkit/core/internal';
import type { NameSurfaceOptions } from '@tetkit/envelope';
import { orientSurface } from '@tetkit/surface';
import { FIRST_MATERIAL, joinNames, reservingNumbers } from './name-tets.js';
import {
  cellsOf,
  cornersOf,
  FaceIndex,
  nodesOf,
  triangulated,
  withInnerNodes,
} from './outer-faces.js';
import { nameWholeFaces } from './whole-faces.js';

const facesOf = (mesh: HybridMesh): Int32Array => cellsWhere(mesh, (dimension) => dimension === 2);

function labelsOf(mesh: HybridMesh): Int32Array {
  if (mesh.labels) return mesh.labels.slice();
  const labels = new Int32Array(mesh.cellTypes.length);
  for (const solid of cellsWhere(mesh, (dimension) => dimension === 3)) {
    labels[solid] = FIRST_MATERIAL;
  }
  return labels;
}

/** Names the outer faces of any solids. Those that are no cells yet are added after the others, in the order of their solids. */
export function nameOuterFaces(mesh: HybridMesh, options: NameSurfaceOptions): HybridMesh {
  const { faces: outer, parents } = boundaryFaces(mesh);
  const index = new FaceIndex();
  for (const face of parents.keys()) index.add(nodesOf(outer, face), face);
  const labels = labelsOf(mesh);
  // Some formats hold a face once for each group that it is in.
  const cellsOfFace = Array.from(parents, (): number[] => []);
  const innerNumbers = new Set<number>();
  for (const cell of facesOf(mesh)) {
    const face = index.find(cornersOf(mesh, cell));
    if (face >= 0) cellsOfFace[face].push(cell);
    else innerNumbers.add(labels[cell]);
  }

  const before = Int32Array.from(cellsOfFace, (cells) => (cells.length > 0 ? labels[cells[0]] : 0));
  const { skin, faceOf } = triangulated(
    outer,
    before,
    reservingNumbers(innerNumbers, mesh.patchNames),
  );
  const { patches, patchNames } = nameWholeFaces(skin, options, faceOf);
  for (const [face, cells] of cellsOfFace.entries()) {
    if (cells.length > 0) labels[cells[0]] = patches[face];
    for (const cell of cells.slice(1)) innerNumbers.add(labels[cell]);
  }
  const missing = Int32Array.from(parents.keys()).filter((face) => cellsOfFace[face].length === 0);
  const added = cellsOf(
    mesh.points,
    [...missing].map((face) => withInnerNodes(mesh, parents[face], nodesOf(outer, face))),
  );
  return {
    ...appendCells({ ...mesh, labels }, { ...added, labels: pickRows(patches, 1, missing) }),
    patchNames: joinNames(patchNames, innerNumbers, mesh.patchNames),
  };
}

/** Names the faces of a mesh that has no solids. They may face any way, and are left so. */
export function nameLooseFaces(mesh: HybridMesh, options: NameSurfaceOptions): HybridMesh {
  const cells = facesOf(mesh);
  const labels = labelsOf(mesh);
  const faces = cellsOf(
    mesh.points,
    [...cells].map((cell) => ({ type: mesh.cellTypes[cell], nodes: nodesOf(mesh, cell) })),
  );
  const { skin, faceOf } = triangulated(faces, pickRows(labels, 1, cells), mesh.patchNames);
  const { surface, parents } = orientSurface(skin);
  const kept = pickRows(faceOf, 1, parents);
  const { patches, patchNames } = nameWholeFaces(surface, options, kept);
  for (const face of kept) labels[cells[face]] = patches[face];
  // Repeated faces and those without area are not in the oriented surface, and keep their patches.
  return {
    ...mesh,
    labels,
    patchNames: joinNames(patchNames, new Set(pickRows(labels, 1, cells)), mesh.patchNames),
  };
}
