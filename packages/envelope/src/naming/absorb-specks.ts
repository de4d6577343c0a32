import { findRegions, layOut, membersOf } from './layout.js';
import type { SplitSurface } from './split-surface.js';

/**
 * Gives each piece of a patch that is smaller than a square of `epsilon` to a patch beside it. Such specks are the
 * noise of a surface's triangles, and the mesher, which keeps every border, would have to make tiny tets for them.
 *
 * @param patches - The patch of each triangle of the split surface, which is changed.
 * @param isWanted - Whether a patch must keep its largest piece, however small.
 */
export function absorbSpecks(
  surface: SplitSurface,
  patches: Int32Array,
  epsilon: number,
  isWanted: (patch: number) => boolean,
): void {
  const layout = layOut(surface, -Infinity);
  const { leaves, beyond, areas } = layout;
  const regions = findRegions(
    layout,
    leaves.map((t) => patches[t]),
  );
  const pieces = Array.from({ length: regions.count }, (_, region) => {
    const members = membersOf(regions, region);
    return {
      members,
      patch: patches[leaves[members[0]]],
      area: members.reduce((sum, t) => sum + areas[t], 0),
    };
  }).sort((a, b) => b.area - a.area);

  const seen = new Set<number>();
  const isSpeck = pieces.map(({ patch, area }) => {
    const isLargest = !seen.has(patch);
    seen.add(patch);
    return area < epsilon * epsilon && !(isLargest && isWanted(patch));
  });
  const isOpen = new Uint8Array(leaves.length);
  let waiting = pieces.filter((_, n) => isSpeck[n]);
  for (const { members } of waiting) for (const t of members) isOpen[t] = 1;
  // Specks that lie among specks are reached in later rounds.
  for (let before = Infinity; waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter(({ members }) => {
      const round = [...members].flatMap((t) => [...beyond.subarray(3 * t, 3 * t + 3)]);
      const neighbour = round.find((t) => t >= 0 && !isOpen[t]);
      if (neighbour === undefined) return true;
      for (const t of members) {
        patches[leaves[t]] = patches[leaves[neighbour]];
        isOpen[t] = 0;
      }
      return false;
    });
  }
}
