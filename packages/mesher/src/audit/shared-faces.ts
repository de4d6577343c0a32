import type { Surface } from '@tetkit/core';
import { findEdges, TripleTable, UnionFind } from '@tetkit/core/internal';

/** The triangles, with one number for all the vertices at a place. */
function byPlace({ points, triangles }: Surface): Int32Array {
  const numbers = new Map<string, number>();
  const numberOf = Int32Array.from({ length: points.length / 3 }, (_, v) => {
    const key = points.subarray(3 * v, 3 * v + 3).join();
    if (!numbers.has(key)) numbers.set(key, v);
    return numbers.get(key) ?? v;
  });
  return triangles.map((v) => numberOf[v]);
}

/** For each triangle, another on the same corners that faces the other way, or -1. */
function findTwins(triangles: Int32Array): Int32Array {
  const table = new TripleTable();
  const triangleOf: number[] = [];
  const numberOf = (a: number, b: number, c: number): number =>
    a <= b && a <= c ? table.add(a, b, c) : numberOf(b, c, a);
  const twins = new Int32Array(triangles.length / 3);
  for (const t of twins.keys()) {
    triangleOf[numberOf(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2])] = t;
  }
  return twins.map(
    (_, t) =>
      triangleOf[numberOf(triangles[3 * t], triangles[3 * t + 2], triangles[3 * t + 1])] ?? -1,
  );
}

/**
 * Returns whether a triangle is in a face that two parts share. Each part has its own copy of such
 * a face, and mending leaves both out of the solid. A sheet with two sides has copies too, but it has a free rim.
 */
export function sharedFaces(input: Surface): (triangle: number) => boolean {
  const triangles = byPlace(input);
  const twins = findTwins(triangles);
  const { starts, members } = findEdges(triangles);
  const faces = new UnionFind(twins.length);
  const atRims: number[] = [];
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    const around = members.subarray(starts[edge], starts[edge + 1]).map((side) => side / 3);
    if (around.some((t) => twins[t] < 0)) continue;
    for (const t of around) faces.join(t, around[0]);
    if (around.length === 2) atRims.push(around[0]);
  }
  const sheets = new Set(atRims.map((t) => faces.find(t)));
  return (triangle) => twins[triangle] >= 0 && !sheets.has(faces.find(triangle));
}
