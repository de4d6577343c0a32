import type { Surface } from '@tetkit/core';
import { findEdges, groupBy, sequence, UnionFind } from '@tetkit/core/internal';
import { buildWindingTree } from '@tetkit/surface';
import { isShallow, probeWindings } from './attached-sheets.js';
import { withTriangles } from './derive.js';
import { MENDING } from './schedule.js';

/** The sets of triangles that are joined through edges, and whether each has a rim. */
function findShells({ triangles }: Surface): { members: Int32Array; isOpen: boolean }[] {
  const edges = findEdges(triangles);
  const count = triangles.length / 3;
  const joined = new UnionFind(count);
  const hasRim = new Uint8Array(count);
  for (const [side, edge] of edges.edgeOf.entries()) {
    joined.join(Math.floor(side / 3), Math.floor(edges.members[edges.starts[edge]] / 3));
    if (edges.starts[edge + 1] - edges.starts[edge] === 1) hasRim[Math.floor(side / 3)] = 1;
  }
  const roots = sequence(count).map((t) => joined.find(t));
  const { starts, members } = groupBy(roots, count);
  return [...new Set(roots)]
    .map((root) => members.subarray(starts[root], starts[root + 1]))
    .map((own) => ({ members: own, isOpen: own.some((t) => hasRim[t]) }));
}

/**
 * Flags the triangles of the open shells that lie mostly within the others. Where sheets are wanted, such a shell is one
 * however deep it is, and must not be stitched or bridged to its neighbour. Returns nothing if there is none.
 */
export function findBuriedSheets(surface: Surface): Uint8Array | undefined {
  const shells = findShells(surface).map((shell) => ({
    ...shell,
    isDeep: !shell.isOpen || !isShallow(surface, shell.members),
  }));
  const deep = shells.filter(({ isDeep }) => isDeep).flatMap(({ members }) => [...members]);
  if (deep.length === 0) return undefined;
  const solids = buildWindingTree(withTriangles(surface, Int32Array.from(deep)));

  const isSheet = new Uint8Array(surface.triangles.length / 3);
  for (const { members, isOpen, isDeep } of shells) {
    if (!isOpen) continue;
    const own = isDeep
      ? probeWindings(surface, buildWindingTree(withTriangles(surface, members)), members)
      : [];
    const others = probeWindings(surface, solids, members).map((all, n) => all - (own[n] ?? 0));
    const buried = others.filter((winding) => winding > MENDING.buriedWinding);
    if (2 * buried.length > others.length) for (const t of members) isSheet[t] = 1;
  }
  return isSheet.includes(1) ? isSheet : undefined;
}
