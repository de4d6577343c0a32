import { FeatureStrength } from '@tetkit/surface';
import { VertexKind } from '../constraints/constraints.js';
import type { Star } from '../star.js';

/** Gives a vertex the kind that its remaining creases call for. */
function loosen(star: Star, v: number, strength: number): void {
  const { kinds } = star.editor.constraints;
  star.editor.touch(v);
  const left = star.gather(v).along.length;
  // Two creases may meet at an angle, and that corner is as strong as a soft crease.
  const isCurve = left === 1 || (left === 2 && strength === FeatureStrength.soft);
  if (left === 0) kinds[v] = VertexKind.onWall;
  else if (isCurve) kinds[v] = VertexKind.onCurve;
}

/**
 * Gives up the creases at a vertex that are no stronger than a `FeatureStrength`, and its corner, so that only the
 * guard holds the shape there. A trial takes that back too. Returns false if there was nothing to give up.
 * @param star - Any star of the editor, which is overwritten.
 */
export function releaseCreases(star: Star, v: number, strength: number): boolean {
  const { editor } = star;
  const { constraints } = editor;
  const kind = constraints.kinds[v];
  if (kind !== VertexKind.onCurve && kind !== VertexKind.corner) return false;
  const { data, length } = star.gather(v).along;
  const ends = data.slice(0, length).filter((end) => constraints.creaseOf(v, end) <= strength);
  const releasesCorner = kind === VertexKind.corner && strength >= FeatureStrength.soft;
  if (ends.length === 0 && !releasesCorner) return false;

  editor.startChange();
  for (const end of ends) constraints.setCrease(v, end, 0, editor.journal);
  loosen(star, v, strength);
  for (const end of ends) {
    if (constraints.kinds[end] < VertexKind.corner) loosen(star, end, strength);
  }
  return true;
}
