import { TetkitError, type Surface } from '@tetkit/core';
import {
  compactPoints,
  crossOf,
  distanceBetween,
  dot3,
  findEdges,
  groupBy,
  nextSide,
  normalize3,
  pickCellAttributes,
  pickRows,
  present,
  sequence,
} from '@tetkit/core/internal';
import { toFunction, type FieldLike } from '@tetkit/fields';
import { buildBvh, closestPoint, weld } from '@tetkit/surface';

const SWEEPS = 30;
const GENTLE_SWEEPS = 10;
/** No move leaves a triangle with less than this share of its area. */
const LEAST_AREA = 0.15;

/** The triangles at the nodes that are well clear of the trim, with more until the rim is a manifold that no inner edge spans. */
function selectTriangles(
  { triangles }: Surface,
  clearances: Float64Array,
): { chosen: Int32Array; rim: Uint8Array } {
  const enveloped = Uint8Array.from(clearances, (clearance) => Number(clearance > 0));
  const { edgeOf, starts } = findEdges(triangles);
  triangles.forEach(
    (v, side) =>
      clearances[v] < 0.25 * (clearances[v] - clearances[triangles[nextSide(side)]]) &&
      (enveloped[v] = 0),
  );
  for (;;) {
    const chosen = sequence(triangles.length / 3).filter(
      (t) =>
        enveloped[triangles[3 * t]] |
        enveloped[triangles[3 * t + 1]] |
        enveloped[triangles[3 * t + 2]],
    );
    const uses = new Uint8Array(starts.length);
    const rim = new Uint8Array(clearances.length);
    const sides = [...chosen].flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]);
    for (const side of sides) uses[edgeOf[side]]++;
    for (const side of sides) {
      if (uses[edgeOf[side]] < starts[edgeOf[side] + 1] - starts[edgeOf[side]]) {
        rim[triangles[side]]++;
      }
    }
    const faulty = sides.filter((side) => {
      const a = triangles[side];
      const b = triangles[nextSide(side)];
      return (
        rim[a] > 1 ||
        (uses[edgeOf[side]] > 1 && rim[a] > 0 && rim[b] > 0 && clearances[a] >= clearances[b])
      );
    });
    if (faulty.length === 0) return { chosen, rim };
    for (const side of faulty) enveloped[triangles[side]] = 1;
  }
}

/**
 * Cuts away the part of a well-shaped surface that is inside a shape, and keeps it well shaped (Bridson et al., section 11):
 * whole triangles are dropped, and springs then draw the rim to the cut while all nodes stay on the surface. Point fields keep their nodes.
 */
export function trimSurface(input: Surface, trim: FieldLike): Surface {
  const { surface } = weld(input);
  const rest = surface.points;
  const points = rest.slice();
  const clearance = toFunction(trim);
  const bvh = buildBvh(surface);
  const nearest = closestPoint(bvh, 0, 0, 0);
  const { chosen, rim } = selectTriangles(
    surface,
    new Float64Array(rest.length / 3).map((_, v) =>
      clearance(rest[3 * v], rest[3 * v + 1], rest[3 * v + 2]),
    ),
  );
  if (chosen.length === 0) {
    throw new TetkitError('no-volume', 'nothing of the surface is outside the trim');
  }
  const triangles = pickRows(surface.triangles, 3, chosen);
  const { starts, members } = groupBy(triangles, rim.length);
  const step = new Float64Array(3);
  const inward = new Float64Array(3);
  const normals = new Float64Array(6);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let v = 0; v < rim.length; v++) {
      const corners = members.subarray(starts[v], starts[v + 1]);
      const home = points.slice(3 * v, 3 * v + 3);
      if (corners.length === 0) continue;
      let size = 0;
      step.fill(0);
      inward.fill(0);
      for (const corner of corners) {
        for (const other of [triangles[nextSide(corner)], triangles[nextSide(nextSide(corner))]]) {
          const length = distanceBetween(points, v, other);
          const strain = 1 - distanceBetween(rest, v, other) / length;
          size += length / (2 * corners.length);
          for (let k = 0; k < 3; k++) {
            step[k] += (strain * (points[3 * other + k] - home[k])) / (2 * corners.length);
            inward[k] += (points[3 * other + k] - home[k]) / length;
          }
        }
      }
      if (rim[v] > 0 && normalize3(inward) > 0) {
        const h = 1e-3 * size;
        const value = clearance(home[0], home[1], home[2]);
        const slope =
          (clearance(home[0] + h * inward[0], home[1] + h * inward[1], home[2] + h * inward[2]) -
            value) /
          h;
        const along =
          Math.max(-size / 2, Math.min(size / 2, slope > 0 ? -value / slope : 0)) /
            (sweep < GENTLE_SWEEPS ? 3 : 1) -
          dot3(step, 0, inward, 0);
        for (let k = 0; k < 3; k++) step[k] += along * inward[k];
      }
      const isSound = (corner: number): boolean => {
        const a = triangles[nextSide(corner)];
        const b = triangles[nextSide(nextSide(corner))];
        const area = crossOf(rest, v, a, b, normals);
        crossOf(points, v, a, b, normals, 3);
        return dot3(normals, 0, normals, 3) > LEAST_AREA * area * area;
      };
      for (let share = 1; share > 0.1 && dot3(step, 0, step, 0) > 0; share /= 2) {
        points.set(
          closestPoint(
            bvh,
            home[0] + share * step[0],
            home[1] + share * step[1],
            home[2] + share * step[2],
            nearest,
          ).point,
          3 * v,
        );
        if (corners.every(isSound)) break;
        points.set(home, 3 * v);
      }
    }
  }
  const { indices, ...kept } = compactPoints({ ...surface, points }, triangles);
  return {
    ...kept,
    triangles: indices,
    ...(surface.patches && { patches: pickRows(surface.patches, 1, chosen) }),
    ...present(surface, 'patchNames'),
    ...pickCellAttributes(surface, chosen),
  };
}
