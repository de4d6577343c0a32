import { boundingBox } from '../geometry/box.js';
import { resolveLengths, type WithLengths } from '../geometry/length.js';
import { requireWellFormed } from '../validation/structure.js';
import { standardMesh, type MeshLike, type StandardMesh } from './mesh-like.js';
import type { Mesh } from './mesh.js';

function usedPoints(mesh: Mesh): Int32Array {
  if ('cells' in mesh) return mesh.cells;
  return 'triangles' in mesh ? mesh.triangles : mesh.tets;
}

/** A user's mesh in standard arrays, and their options in model units. A share is of the box of the mesh's cells. */
export function standardArguments<Given extends MeshLike, Options extends object>(
  given: Given,
  options: WithLengths<Options>,
): [StandardMesh<Given>, Options] {
  const mesh = standardMesh(given);
  const boxOf = () => boundingBox(requireWellFormed<Mesh>(mesh).points, usedPoints(mesh));
  return [mesh, resolveLengths<Options>(options, boxOf)];
}
