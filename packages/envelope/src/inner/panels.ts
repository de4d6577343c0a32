import type { Surface } from '@tetkit/core';
import { findEdges, nextSide, sequence, UnionFind } from '@tetkit/core/internal';
import { segmentsOf } from '@tetkit/surface';

/** How the triangles of a surface are joined. */
export interface Panels {
  /** For each triangle, a number that it shares with all that are joined to it through edges of exactly two triangles. */
  panelOf: Int32Array;
  /** For each side, the number of triangles at its edge. It is 1 on a rim. */
  valenceOf: Int32Array;
}

export function findPanels({ triangles }: Surface): Panels {
  const { edgeOf, starts, members } = findEdges(triangles);
  const valenceOf = edgeOf.map((edge) => starts[edge + 1] - starts[edge]);
  const joined = new UnionFind(triangles.length / 3);
  for (const [side, edge] of edgeOf.entries()) {
    if (valenceOf[side] !== 2) continue;
    joined.join(Math.floor(side / 3), Math.floor(members[starts[edge]] / 3));
  }
  return { panelOf: sequence(triangles.length / 3).map((t) => joined.find(t)), valenceOf };
}

/** A soup with a flat triangle added along each side on a rim, so that a search for the triangles at a point finds the rims there too. */
export function withRims(soup: Surface): Surface {
  const { points, triangles } = soup;
  const { valenceOf } = findPanels(soup);
  const rims = [...sequence(triangles.length).filter((side) => valenceOf[side] === 1)];
  const ends = Int32Array.from(
    rims.flatMap((side) => [triangles[side], triangles[nextSide(side)]]),
  );
  return {
    points,
    triangles: Int32Array.from([...triangles, ...segmentsOf(points, ends).triangles]),
  };
}
