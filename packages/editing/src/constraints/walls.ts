import type { EditableMesh, Surface } from '@tetkit/core';
import { DEAD, Growable, IntList } from '@tetkit/core/internal';
import { FeatureStrength, type Features } from '@tetkit/surface';
import { VertexKind, type Constraints } from './constraints.js';

/** The tagged faces of a mesh, each once, on the mesh's vertices. */
export interface Walls extends Surface {
  /** The tag of each face. */
  patches: Int32Array;
  /** The half-face that stands for each face; see {@link standsForWall}. */
  halfFaces: Int32Array;
}

/**
 * Whether a half-face, and not its twin, stands for the face that they share. It is the one whose tet has
 * the higher label, so that a boundary faces outward.
 */
export function standsForWall({ labels, opposite }: EditableMesh, face: number): boolean {
  const twin = opposite[face];
  const own = labels[face >> 2];
  const other = labels[twin >> 2];
  return own === other ? face < twin : own > other;
}

/**
 * The walls of a mesh as they now are, on a copy of its points.
 *
 * @example
 * ```ts
 * import { openMesh, wallsOf } from '@tetkit/editing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * console.log(wallsOf(openMesh(mesh).mesh).triangles.length / 3); // 4
 * ```
 */
export function wallsOf(mesh: EditableMesh): Walls {
  const found = new Growable(Int32Array);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (mesh.tags[h] !== 0 && mesh.tets[h & ~3] !== DEAD && standsForWall(mesh, h)) found.push(h);
  }
  const halfFaces = found.finish();
  const triangles = new Int32Array(3 * halfFaces.length);
  for (let n = 0; n < halfFaces.length; n++) {
    for (let k = 0; k < 3; k++) triangles[3 * n + k] = mesh.faceVertex(halfFaces[n], k);
  }
  return {
    points: mesh.points.slice(0, 3 * mesh.vertexCount),
    triangles,
    patches: halfFaces.map((h) => mesh.tags[h]),
    halfFaces,
  };
}

/** Freezes the vertices at which solids touch: a walk through faces finds only some of their tets. */
function freezeTouchingVertices(mesh: EditableMesh, { kinds }: Constraints): void {
  const valences = new Int32Array(mesh.vertexCount);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (mesh.tets[h] >= 0 && mesh.tets[h & ~3] !== DEAD) valences[mesh.tets[h]]++;
  }
  const star = new IntList();
  for (let v = 0; v < mesh.vertexCount; v++) {
    if (kinds[v] > VertexKind.onWall && mesh.star(v, star).length < valences[v]) {
      kinds[v] = VertexKind.frozen;
    }
  }
}

/** Freezes the ends of the edges along which solids touch. Such an edge has several rings, and so more than two ghosts. */
function freezeTouchingEdges(mesh: EditableMesh, constraints: Constraints): void {
  const star = new IntList();
  const countGhosts = (from: number, to: number): number => {
    let ghosts = 0;
    mesh.star(from, star);
    for (let n = 0; n < star.length; n++) {
      const t = star.data[n] >> 2;
      if (!mesh.isSolid(t) && mesh.cornerOf(t, to) >= 0) ghosts++;
    }
    return ghosts;
  };
  constraints.forEachCrease((a, b, strength) => {
    if (strength !== FeatureStrength.hard) return;
    if (countGhosts(a, b) <= 2 && countGhosts(b, a) <= 2) return;
    constraints.kinds[a] = VertexKind.frozen;
    constraints.kinds[b] = VertexKind.frozen;
  });
}

/** Replaces the kinds of a mesh's vertices, and its creases, by those that the features of its walls call for. */
export function markFeatures(
  mesh: EditableMesh,
  constraints: Constraints,
  walls: Surface,
  features: Features,
): void {
  constraints.setFeatures(walls, features);
  freezeTouchingVertices(mesh, constraints);
  freezeTouchingEdges(mesh, constraints);
}
