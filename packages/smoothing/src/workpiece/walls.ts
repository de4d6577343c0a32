import type { Surface } from '@tetkit/core';
import { DEAD, Growable, IntList } from '@tetkit/core/internal';
import { FeatureStrength, type Features } from '@tetkit/surface';
import { Creases } from './creases.js';
import { owns, type Star } from './star.js';
import { CORNER, FROZEN, INNER, ON_CURVE, ON_WALL, PINNED, type Workpiece } from './workpiece.js';

/** The tagged faces, each once, with their tags as patches. */
export interface Walls extends Surface {
  patches: Int32Array;
  halfFaces: Int32Array;
}

export function wallsOf({ mesh }: Workpiece): Walls {
  const found = new Growable(Int32Array);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (
      mesh.tags[h] !== 0 &&
      mesh.tets[h & ~3] !== DEAD &&
      owns(mesh.labels, h, mesh.opposite[h])
    ) {
      found.push(h);
    }
  }
  const halfFaces = found.finish();
  const triangles = new Int32Array(3 * halfFaces.length).map((_, at) =>
    mesh.faceVertex(halfFaces[(at / 3) | 0], at % 3),
  );
  return {
    points: mesh.points.slice(0, 3 * mesh.vertexCount),
    triangles,
    patches: halfFaces.map((h) => mesh.tags[h]),
    halfFaces,
  };
}

/** Sets the kind of every vertex, and the creases. */
export function markFeatures(
  work: Workpiece,
  walls: Surface,
  { creases, strengths, corners }: Features,
): void {
  const { kinds, mesh } = work;
  kinds.fill(INNER);
  work.creases = new Creases();
  for (const v of walls.triangles) kinds[v] = ON_WALL;
  for (const v of creases) kinds[v] = ON_CURVE;
  strengths.forEach((strength, n) =>
    work.creases.set(creases[2 * n], creases[2 * n + 1], strength),
  );
  const valences = new Int32Array(mesh.vertexCount);
  const star = new IntList();
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (mesh.tets[h] >= 0 && mesh.tets[h & ~3] !== DEAD) valences[mesh.tets[h]]++;
  }
  corners.forEach((strength, v) => {
    if (strength > 0) kinds[v] = strength === FeatureStrength.hard ? PINNED : CORNER;
    if (kinds[v] > ON_WALL && mesh.star(v, star).length < valences[v]) kinds[v] = FROZEN;
  });
  // Where solids touch along an edge, that edge has several rings.
  work.creases.forEach(
    (a, b, strength) =>
      strength === FeatureStrength.hard &&
      (countsTwice(work, a, b, star) || countsTwice(work, b, a, star)) &&
      (kinds[a] = kinds[b] = FROZEN),
  );
}

/** Whether more than two ghosts have an edge. */
function countsTwice({ mesh }: Workpiece, a: number, b: number, star: IntList): boolean {
  let ghosts = 0;
  mesh.star(a, star);
  for (let n = 0; n < star.length; n++) {
    if (!mesh.isSolid(star.data[n] >> 2) && mesh.cornerOf(star.data[n] >> 2, b) >= 0) ghosts++;
  }
  return ghosts > 2;
}

/** Gives up the creases up to a strength at a vertex, and its corner, so that only the guard holds the shape there. False if there were none. */
export function soften(star: Star, v: number, strength: number): boolean {
  const { work } = star;
  const { kinds } = work;
  if (kinds[v] !== ON_CURVE && kinds[v] !== CORNER) return false;
  const others = star
    .gather(v)
    .along.data.slice(0, star.along.length)
    .filter((other) => work.creaseOf(v, other) <= strength);
  if (others.length === 0 && (kinds[v] === ON_CURVE || strength < FeatureStrength.soft))
    return false;
  work.clock++;
  for (const other of others) work.creases.set(v, other, 0);
  for (const changed of [v, ...others]) {
    if (kinds[changed] > CORNER || (changed !== v && kinds[changed] === CORNER)) continue;
    work.touch(changed);
    const left = star.gather(changed).along.length;
    if (left === 0) kinds[changed] = ON_WALL;
    else if (left <= 2 && (strength === FeatureStrength.soft || left === 1))
      kinds[changed] = ON_CURVE;
  }
  return true;
}
