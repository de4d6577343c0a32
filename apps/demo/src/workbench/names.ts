import { cellShape, type HybridMesh, type LabelNames } from '@tetkit/core';

/** The labels of the cells of one dimension, by name, or else by number. */
function namesOf(mesh: HybridMesh, dimension: number, names: LabelNames = {}): string[] {
  const own = mesh.labels?.filter((_, n) => cellShape(mesh.cellTypes[n]).dimension === dimension);
  const labels = [...new Set(own)].sort((a, b) => a - b);
  return [...new Set(labels.map((label) => names[label] ?? String(label)))];
}

export const patchNamesOf = (mesh: HybridMesh): string[] => namesOf(mesh, 2, mesh.patchNames);
export const materialNamesOf = (mesh: HybridMesh): string[] => namesOf(mesh, 3, mesh.materialNames);
