import type { EditableMesh } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  findEdges,
  nextSide,
  sequence,
  UnionFind,
} from '@tetkit/core/internal';
import { wallsOf } from '@tetkit/editing';
import { INNER } from './schedule.js';

/**
 * Where a loose sheet crosses a wall, needles along the crossing are within rounding of both, and may get the tag of
 * either. A strip of one tag that is no wider than rounding takes the tag of the wall that it continues.
 */
export function retagHairlines(mesh: EditableMesh, snap: number): void {
  const { points, triangles, patches: tags, halfFaces } = wallsOf(mesh);
  const { edgeOf, starts, members } = findEdges(triangles);
  const beyond = edgeOf.map((edge, side) => {
    const isManifold = starts[edge + 1] - starts[edge] === 2;
    const twin = members[starts[edge]] + members[starts[edge] + 1] - side;
    return isManifold ? Math.floor(twin / 3) : -1;
  });
  const strips = new UnionFind(tags.length);
  const continues = (side: number): boolean => tags[beyond[side]] === tags[Math.floor(side / 3)];
  for (let side = 0; side < beyond.length; side++) {
    if (continues(side)) strips.join(Math.floor(side / 3), beyond[side]);
  }

  const areas = new Float64Array(tags.length);
  const perimeters = new Float64Array(tags.length);
  const normal = new Float64Array(3);
  for (let t = 0; t < tags.length; t++) {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    areas[strips.find(t)] += crossOf(points, a, b, c, normal) / 2;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (continues(side)) continue;
      perimeters[strips.find(t)] += distanceBetween(
        points,
        triangles[side],
        triangles[nextSide(side)],
      );
    }
  }
  const width = INNER.hairlineSnaps * snap;
  const isSettled = new Uint8Array(tags.length).map((_, t) =>
    Number(2 * areas[strips.find(t)] > width * perimeters[strips.find(t)]),
  );

  const queue = [...sequence(tags.length).filter((t) => isSettled[t])];
  for (const t of queue) {
    for (const other of beyond.subarray(3 * t, 3 * t + 3)) {
      if (other < 0 || isSettled[other]) continue;
      isSettled[other] = 1;
      tags[other] = tags[t];
      mesh.setTag(halfFaces[other], tags[t]);
      queue.push(other);
    }
  }
}
