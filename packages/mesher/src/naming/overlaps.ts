import { boundingBox, boxDiagonal, type Surface } from '@tetkit/core';
import { buildWindingTree, windingNumber } from '@tetkit/surface';
import { Scatter } from '../audit/samples.js';

/** The points at which all the shells together are tried. */
const POINTS = 2000;
/** Each shell gets at least so many, however small. */
const LEAST_POINTS = 4;
/** A point is tried this share of the diagonal behind its face, which is past the rounding of single precision. */
const DEPTH = 1e-5;

/**
 * Whether some closed shells enclose a place twice, as one that lies in another does. Shells that only touch do not.
 *
 * @param closedShellOf - The shell of each triangle, numbered from 0, or -1 if that is open.
 */
export function enclosesTwice({ points, triangles }: Surface, closedShellOf: Int32Array): boolean {
  const shellOf = closedShellOf.filter((shell) => shell >= 0);
  const count = shellOf.reduce((most, shell) => Math.max(most, shell + 1), 0);
  if (count === 0) return false;
  const closed = {
    points,
    triangles: triangles.filter((_, at) => closedShellOf[Math.floor(at / 3)] >= 0),
  };
  const tree = buildWindingTree(closed);
  const depth = DEPTH * boxDiagonal(boundingBox(closed.points, closed.triangles));
  const scatter = new Scatter(closed, shellOf, count);
  const { point, normal } = scatter;
  const behind = (k: number): number => point[k] - depth * normal[k];
  const each = Math.max(LEAST_POINTS, Math.round(POINTS / count));
  let isFound = false;
  for (let shell = 0; shell < count; shell++) {
    scatter.visit(shell, each, () => {
      isFound ||= windingNumber(tree, behind(0), behind(1), behind(2)) > 3 / 2;
    });
  }
  return isFound;
}
