import { TetkitError } from '@tetkit/core';
import { buildBvh, closestPoint } from '@tetkit/surface';
import { between, Border, type SideView } from './side-view.js';

/** The triangles of a side, its rims, and its borders between materials. An edge is a triangle with a vertex repeated. */
interface Outline {
  faces: number[];
  rims: number[];
  interfaces: number[];
}

/** How opposite sides may differ, in the units of the open mesh. */
export interface SideTolerance {
  tolerance: number;
  /** Whether it does not matter that a side lacks what is opposite a point of it. */
  excuses: (point: Float64Array) => boolean;
}

function outlineOf(view: SideView, side: number): Outline {
  const { mesh } = view.editor;
  const outline: Outline = { faces: [], rims: [], interfaces: [] };
  for (let v = 0; v < mesh.vertexCount; v++) {
    if (mesh.vertexTets[v] < 0 || !(view.sides.at(v) & side)) continue;
    for (const [, b, c] of view.fan(v, side)) if (v < b && v < c) outline.faces.push(v, b, c);
    for (const [end, border] of view.borders(v, side)) {
      if (v < end && border === Border.rim) outline.rims.push(v, end, end);
      if (v < end && border === Border.material) outline.interfaces.push(v, end, end);
    }
  }
  return outline;
}

/** The corner or centre of some triangles that is farthest from others on the opposite side, if it is beyond the tolerance. */
function farthest(
  view: SideView,
  axis: number,
  own: number[],
  opposite: number[],
  { tolerance, excuses }: SideTolerance,
): { gap: number; place?: Float64Array } {
  const { points } = view.editor.mesh;
  const tree = opposite.length > 0 && buildBvh({ points, triangles: Int32Array.from(opposite) });
  let worst: ReturnType<typeof farthest> = { gap: tolerance };
  for (let at = 0; at < own.length; at += 3) {
    const [a, b, c] = own.slice(at, at + 3).map((v) => view.place(v));
    for (const place of [between(a, between(b, c, 1 / 2), 2 / 3), a, b]) {
      const across = view.sides.carryAcross(place.slice(), axis);
      const [x, y, z] = across;
      const gap = tree ? closestPoint(tree, x, y, z).distance : Infinity;
      if (gap > worst.gap && !excuses(across)) worst = { gap, place };
    }
  }
  return worst;
}

/** A place or a length of the open mesh, in model units and few digits. */
export function inModelUnits(values: ArrayLike<number>, scale: number, digits = 7): string {
  return Array.from(values, (x) => Number((x / scale).toPrecision(digits))).join(', ');
}

/**
 * Throws `bad-mesh`, with the place, if two opposite sides differ by more than the tolerance. Whole regions may be of
 * different materials, as where a layer of a laminate ends at the side, but their borders must agree.
 */
export function requireAlikeSides(
  view: SideView,
  axis: number,
  allowed: SideTolerance,
  scale: number,
): void {
  const name = 'xyz'[axis];
  const [low, high] = [1 << axis, 8 << axis].map((side) => outlineOf(view, side));
  if (low.faces.length + high.faces.length === 0) {
    throw new TetkitError(
      'bad-mesh',
      `the shape has no flat side at either end along ${name}, so there is nothing to pair; give --bounds that cut it, or --outside add`,
    );
  }
  for (const [own, opposite] of [
    [low, high],
    [high, low],
  ]) {
    const comparisons = [
      ['solid', own.faces, opposite.faces],
      ['edge of the solid', own.rims, opposite.rims],
      ['interface', own.interfaces, opposite.interfaces.concat(opposite.rims)],
    ] as const;
    for (const [what, triangles, others] of comparisons) {
      const { gap, place } = farthest(view, axis, triangles, others, allowed);
      if (!place) continue;
      const amount =
        gap === Infinity
          ? 'has nothing opposite it'
          : `is ${inModelUnits([gap], scale, 3)} from the nearest on the opposite side, and the tolerance is ${inModelUnits([allowed.tolerance], scale, 3)}`;
      throw new TetkitError(
        'bad-mesh',
        `the sides differ along ${name}, so the cell is not periodic: the ${what} at (${inModelUnits(place, scale)}) ${amount}; check that --bounds span a whole period, or raise --epsilon`,
      );
    }
  }
}
