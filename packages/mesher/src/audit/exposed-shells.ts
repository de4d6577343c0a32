import type { Surface } from '@tetkit/core';
import { groupBy } from '@tetkit/core/internal';
import { Scatter } from './samples.js';
import { shellsOf } from './shells.js';

/** A shell is tried at this many points besides its vertices. They find the middle of a rod whose ends are both buried. */
const POINTS_PER_SHELL = 256;

/**
 * Returns whether the shell of a triangle comes to light anywhere. One that does is a part that
 * overlaps others. One that does not is buried whole, and has had no effect on the mesh.
 */
export function exposedShells(
  surface: Surface,
  isInMesh: (point: Float64Array) => boolean,
): (triangle: number) => boolean {
  const { points, triangles } = surface;
  const { shellOf, count } = shellsOf(surface);
  const { starts, members } = groupBy(shellOf, count);
  const scatter = new Scatter(surface, shellOf, count);
  const hasCornerInMesh = (t: number): boolean =>
    triangles.subarray(3 * t, 3 * t + 3).some((v) => isInMesh(points.subarray(3 * v, 3 * v + 3)));

  function isExposed(shell: number): boolean {
    let isFound = false;
    scatter.visit(shell, POINTS_PER_SHELL, () => {
      isFound ||= isInMesh(scatter.point);
    });
    return isFound || members.subarray(starts[shell], starts[shell + 1]).some(hasCornerInMesh);
  }
  const known: (boolean | undefined)[] = [];
  return (triangle) => {
    const shell = shellOf[triangle];
    known[shell] ??= isExposed(shell);
    return known[shell];
  };
}
