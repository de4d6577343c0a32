import { Growable } from '../collections/growable.js';
import { buildHalfFaces } from '../topology/half-faces.js';
import type { TetMesh } from '../mesh/mesh.js';
import { EditableMesh, GHOST } from './editable-mesh.js';

/** The boundary half-face that is reached from another by turning through the solid round one of its edges. */
function nextOnBoundary(mesh: EditableMesh, twins: Int32Array, from: number, apex: number): number {
  for (let face = from; ;) {
    const exit = (face & ~3) + mesh.cornerOf(face >> 2, apex);
    if (twins[exit] < 0) return exit;
    apex = mesh.tets[face];
    face = twins[exit];
  }
}

/**
 * A tagged, editable copy of a mesh's points and tets, which keep their indices, closed by ghosts. The
 * tets must be consistently oriented. Where solids only touch at an edge, each has its own ring.
 */
export function toEditable({ points, tets }: TetMesh, room = 1.5): EditableMesh {
  const twins = buildHalfFaces({ points, tets }).opposite;
  const count = tets.length / 4;
  const ghosts = twins.reduce((sum, twin) => sum + (twin < 0 ? 1 : 0), 0);
  const mesh = new EditableMesh((room * points.length) / 3, room * (count + ghosts), true);
  for (let at = 0; at < points.length; at += 3) {
    mesh.addVertex(points[at], points[at + 1], points[at + 2]);
  }
  mesh.tets.set(tets);
  mesh.opposite.set(twins);
  mesh.slots = mesh.liveCount = count;
  for (let h = 0; h < tets.length; h++) {
    mesh.vertexTets[tets[h]] = h >> 2;
    if (twins[h] >= 0) continue;
    const ghost = mesh.take();
    mesh.tets[4 * ghost] = GHOST;
    for (let k = 0; k < 3; k++) mesh.tets[4 * ghost + 1 + k] = mesh.faceVertex(h, 2 - k);
    mesh.opposite[(mesh.opposite[h] = 4 * ghost)] = h;
  }
  for (let h = 4 * count; h < 4 * mesh.slots; h++) {
    if ((h & 3) === 0) continue;
    const own = h & ~3;
    const other = mesh.opposite[nextOnBoundary(mesh, twins, mesh.opposite[own], mesh.tets[h])];
    // The twin is opposite the other ghost's one vertex that is not on the edge.
    const apex =
      mesh.tets[other + 1] ^
      mesh.tets[other + 2] ^
      mesh.tets[other + 3] ^
      (mesh.tets[own + 1] ^ mesh.tets[own + 2] ^ mesh.tets[own + 3] ^ mesh.tets[h]);
    mesh.opposite[h] = other + mesh.cornerOf(other >> 2, apex);
  }
  return mesh;
}

/** A mesh without gaps, and where its parts were. */
export interface Compacted extends TetMesh {
  /** The slot of each tet, and the vertex of each point. */
  slots: Int32Array;
  vertices: Int32Array;
  /** The point of each vertex, or -1. */
  renumbered: Int32Array;
}

/** The solid tets that pass a test, and their vertices, both in their old order. */
export function compact(
  mesh: EditableMesh,
  wanted: (t: number) => boolean = () => true,
): Compacted {
  const chosen = new Growable(Int32Array, mesh.liveCount);
  const used = new Growable(Int32Array, mesh.vertexCount);
  const renumbered = new Int32Array(mesh.vertexCount).fill(-1);
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t) || !wanted(t)) continue;
    chosen.push(t);
    for (let k = 0; k < 4; k++) renumbered[mesh.tets[4 * t + k]] = 0;
  }
  for (let v = 0; v < renumbered.length; v++) {
    if (renumbered[v] < 0) continue;
    renumbered[v] = used.length;
    used.push(v);
  }
  const [slots, vertices] = [chosen.finish(), used.finish()];
  const tets = new Int32Array(4 * slots.length);
  const points = new Float64Array(3 * vertices.length);
  for (let at = 0; at < tets.length; at++) {
    tets[at] = renumbered[mesh.tets[4 * slots[at >> 2] + (at & 3)]];
  }
  for (let v = 0; v < vertices.length; v++) {
    for (let k = 0; k < 3; k++) points[3 * v + k] = mesh.points[3 * vertices[v] + k];
  }
  return { points, tets, slots, vertices, renumbered };
}
