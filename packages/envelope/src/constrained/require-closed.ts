import { TetkitError } from '@tetkit/core';
import { describePlace, TripleTable } from '@tetkit/core/internal';
import { forPartsAt, type Joined } from './join-inputs.js';

/**
 * Throws `bad-mesh` unless each input is closed, so that it has an even number of triangles at each edge. Regions need
 * less: no edge may have just one triangle of all the inputs.
 */
export function requireClosed(joined: Joined, hasRegions: boolean): void {
  const { points, triangles } = joined;
  const edges = new TripleTable(triangles.length / 2);
  const counts: number[] = [];
  const countEdges = (t: number, part: number): void => {
    for (let k = 0; k < 3; k++) {
      const a = triangles[3 * t + k];
      const b = triangles[3 * t + ((k + 1) % 3)];
      const edge = edges.add(Math.min(a, b), Math.max(a, b), part);
      counts[edge] = (counts[edge] ?? 0) + 1;
    }
  };
  for (let t = 0; t < triangles.length / 3; t++) {
    if (hasRegions) countEdges(t, 0);
    else forPartsAt(joined, t, (part) => countEdges(t, part));
  }

  const refuse = (isFaulty: (count: number) => boolean, say: (where: string) => string): void => {
    const first = counts.findIndex(isFaulty);
    if (first < 0) return;
    const count = counts.filter(isFaulty).length;
    const amount = count === 1 ? '1 edge' : `${count.toLocaleString('en-US')} edges`;
    const place = describePlace(points, edges.keys.subarray(3 * first, 3 * first + 2));
    throw new TetkitError('bad-mesh', say(`${amount}, as at ${place}`));
  };
  refuse(
    (count) => count === 1,
    (where) =>
      `the surface is open along ${where}, so its triangles cannot be kept; the default method closes holes and cracks, and remeshes the surface`,
  );
  if (hasRegions) return;
  refuse(
    (count) => count % 2 === 1,
    (where) =>
      `an odd number of triangles meet at ${where}, so the surface has no clear inside; use --regions to fill every space that it encloses, or the default method, which mends it`,
  );
}
