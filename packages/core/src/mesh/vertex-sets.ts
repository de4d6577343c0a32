import type { HybridMesh, NamedSet } from './mesh.js';

/**
 * The point sets of a mesh, with the points of some vertex cells added. Each joins the set that its label names,
 * or else `vertices`. Editing keeps the members of a set where they are.
 */
export function withVertexSets(mesh: HybridMesh, vertexCells: Int32Array): NamedSet[] {
  const sets = new Map(mesh.pointSets?.map(({ name, indices }) => [name, new Set(indices)]));
  for (const cell of vertexCells) {
    const name = mesh.vertexNames?.[mesh.labels?.[cell] ?? 0] ?? 'vertices';
    sets.set(name, (sets.get(name) ?? new Set<number>()).add(mesh.cells[mesh.cellOffsets[cell]]));
  }
  return [...sets].map(([name, members]) => ({ name, indices: Int32Array.from(members) }));
}
