import { orient, type EditableMesh, type Warning } from '@tetkit/core';
import { describePlace, distanceBetween, EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { FILLER } from '../insertion/background.js';
import type { SizeAt } from './sizes.js';

/** A tet misses its size if its edges average over this many times that. */
const TOO_LONG = 2;

/** Such tets are reported once they fill this share of the volume. A thin layer of them on kept triangles is to be expected. */
const NOTABLE_SHARE = 0.1;

/** The warning `size-missed`, if the kept triangles have left much of the mesh coarser than was asked for. */
export function missedSizeWarning(
  mesh: EditableMesh,
  sizeAt: SizeAt,
  scale: number,
): Warning | undefined {
  const { points, tets, labels } = mesh;
  let volume = 0;
  let missed = 0;
  let worst = { ratio: 0, t: -1 };
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t) || labels[t] === FILLER) continue;
    const [a, b, c, d] = tets.subarray(4 * t, 4 * t + 4);
    const centre = (k: number): number =>
      (points[3 * a + k] + points[3 * b + k] + points[3 * c + k] + points[3 * d + k]) / 4;
    let lengths = 0;
    for (let e = 0; e < 6; e++) {
      lengths += distanceBetween(points, tets[4 * t + EDGE_STARTS[e]], tets[4 * t + EDGE_ENDS[e]]);
    }
    const ratio = lengths / 6 / sizeAt(centre(0), centre(1), centre(2), labels[t]);
    const own = orient(points, a, b, c, d);
    volume += own;
    if (ratio > TOO_LONG) missed += own;
    if (ratio > worst.ratio) worst = { ratio, t };
  }
  if (missed < NOTABLE_SHARE * volume) return undefined;
  const inModelUnits = points.map((x) => x / scale);
  const place = describePlace(inModelUnits, tets.subarray(4 * worst.t, 4 * worst.t + 4));
  return {
    code: 'size-missed',
    message: `${Math.round((100 * missed) / volume)}% of the volume is in tets of over twice the size, up to ${worst.ratio.toFixed(1)} times at ${place}; the kept triangles are too large for it, so refine the surface or use the default method`,
  };
}
