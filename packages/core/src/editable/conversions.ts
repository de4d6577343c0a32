import { Growable } from '../collections/growable.js';
import { buildHalfFaces } from '../topology/half-faces.js';
import type { TetMesh } from '../mesh/mesh.js';
import { EditableMesh, GHOST } from './editable-mesh.js';

/** The boundary half-face that is reached from another by turning through the solid round one of its edges. */
function nextOnBoundary(mesh: EditableMesh, twins: Int32Array, from: number, apex: number): number {
  let face = from;
  for (;;) {
    const exit = (face & ~3) + mesh.cornerOf(face >> 2, apex);
    if (twins[exit] < 0) return exit;
    apex = mesh.tets[face];
    face = twins[exit];
  }
}

/** Puts a ghost on a boundary face. Its corner 0 is the vertex at infinity. */
function addGhost(mesh: EditableMesh, face: number): void {
  const ghost = mesh.take();
  mesh.tets[4 * ghost] = GHOST;
  for (let k = 0; k < 3; k++) mesh.tets[4 * ghost + 1 + k] = mesh.faceVertex(face, 2 - k);
  mesh.opposite[face] = 4 * ghost;
  mesh.opposite[4 * ghost] = face;
}

/** Finds the twin of a ghost's half-face that stands on a boundary edge. It belongs to the ghost across that edge. */
function joinGhosts(mesh: EditableMesh, twins: Int32Array, face: number): void {
  const { tets, opposite } = mesh;
  const own = face & ~3;
  const other = opposite[nextOnBoundary(mesh, twins, opposite[own], tets[face])];
  // Equal numbers cancel in an exclusive or, which leaves the other ghost's one vertex off the edge.
  const edge = tets[own + 1] ^ tets[own + 2] ^ tets[own + 3] ^ tets[face];
  const apex = tets[other + 1] ^ tets[other + 2] ^ tets[other + 3] ^ edge;
  opposite[face] = other + mesh.cornerOf(other >> 2, apex);
}

/**
 * A tagged, editable copy of a mesh's points and tets, which keep their indices, closed by ghosts. The
 * tets must be consistently oriented. Where solids only touch at an edge, each has its own ring.
 * @param room - How many times as large the mesh can become before its arrays are replaced.
 */
export function toEditable({ points, tets }: TetMesh, room = 1.5, shared = false): EditableMesh {
  const twins = buildHalfFaces({ points, tets }).opposite;
  const count = tets.length / 4;
  const ghosts = twins.reduce((sum, twin) => sum + (twin < 0 ? 1 : 0), 0);
  const mesh = new EditableMesh((room * points.length) / 3, room * (count + ghosts), true, shared);
  for (let at = 0; at < points.length; at += 3) {
    mesh.addVertex(points[at], points[at + 1], points[at + 2]);
  }
  mesh.tets.set(tets);
  mesh.opposite.set(twins);
  mesh.slots = count;
  mesh.liveCount = count;
  for (let h = 0; h < tets.length; h++) {
    mesh.vertexTets[tets[h]] = h >> 2;
    if (twins[h] < 0) addGhost(mesh, h);
  }
  for (let h = 4 * count; h < 4 * mesh.slots; h++) {
    if ((h & 3) !== 0) joinGhosts(mesh, twins, h);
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
  const slots = chosen.finish();
  const vertices = used.finish();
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
