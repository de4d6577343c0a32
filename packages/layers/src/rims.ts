import { crossOf, dot3, normalize3 } from '@tetkit/core/internal';
import type { Front } from './front.js';
import { Role, type RegionFace } from './regions.js';

/** Side faces that bend by more than 30° have a seam between them, which a column must follow. */
const SEAM_COSINE = 0.866;

/** A column must leave the rim at more than about 6°, or the quads beside it would be slivers. */
const LEAST_RIM_SINE = 0.1;

/** A face at a column's foot, by its other two points in order. */
interface Fan {
  face: RegionFace;
  ends: [number, number];
  normal: Float64Array;
}

/** How a column on the rim of the walls may run. */
export interface Slide {
  /** In 2 directions within a side, in 1 along a seam between sides, or in none. */
  freedom: 0 | 1 | 2;
  /** The unit normal of that side, or the unit tangent of that seam. */
  axis: Float64Array;
  /** The columns next to it on the rim. */
  neighbours: number[];
  /** For each of those edges, the unit vector at right angles to it that points into its side. */
  inwards: Float64Array[];
}

function unitFromTo(points: Float64Array, from: number, to: number): Float64Array {
  const vector = new Float64Array(3).map((_, k) => points[3 * to + k] - points[3 * from + k]);
  normalize3(vector);
  return vector;
}

/** The far ends of the edges at which the sides bend, or change their patch. */
function seamEnds(fans: Fan[]): number[] {
  return fans.flatMap(({ face, ends, normal }) => {
    const next = fans.find((other) => other.ends[0] === ends[1]);
    if (!next) return [];
    const isSmooth =
      next.face.patch === face.patch && dot3(normal, 0, next.normal, 0) > SEAM_COSINE;
    return isSmooth ? [] : [ends[1]];
  });
}

function slideAt(points: Float64Array, front: Front, foot: number, fans: Fan[]): Slide {
  const slide: Slide = { freedom: 0, axis: new Float64Array(3), neighbours: [], inwards: [] };
  for (const { ends } of fans) {
    for (const [end, third] of [ends, ends.toReversed()]) {
      if (!front.hasEdge(foot, end)) continue;
      const along = unitFromTo(points, foot, end);
      const toThird = unitFromTo(points, foot, third);
      const inward = toThird.map((x, k) => x - dot3(toThird, 0, along, 0) * along[k]);
      normalize3(inward);
      slide.neighbours.push(front.columnOf[end]);
      slide.inwards.push(inward);
    }
  }
  const seams = seamEnds(fans);
  const isSimple = slide.neighbours.length === 2 && seams.length < 2;
  if (!isSimple || fans.some(({ face }) => face.role === Role.fixed)) return slide;
  if (seams.length === 1) return { ...slide, freedom: 1, axis: unitFromTo(points, foot, seams[0]) };
  for (const { normal } of fans) for (let k = 0; k < 3; k++) slide.axis[k] += normal[k];
  normalize3(slide.axis);
  return { ...slide, freedom: 2 };
}

/** The slide of each column whose foot is on other faces than walls too. */
export function findSlides(
  points: Float64Array,
  faces: RegionFace[],
  front: Front,
): (Slide | undefined)[] {
  const fansOf = new Map<number, Fan[]>();
  for (const face of faces) {
    if (face.role === Role.wall) continue;
    face.corners.forEach((foot, k, corners) => {
      if (front.columnOf[foot] < 0) return;
      const ends: Fan['ends'] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
      const normal = new Float64Array(3);
      crossOf(points, foot, ...ends, normal);
      normalize3(normal);
      fansOf.set(foot, [...(fansOf.get(foot) ?? []), { face, ends, normal }]);
    });
  }
  return Array.from(front.feet, (foot) => {
    const fans = fansOf.get(foot);
    return fans && slideAt(points, front, foot, fans);
  });
}

/** Takes from a vector the part in which a column may not run. */
export function constrain(slide: Slide | undefined, vector: Float64Array): void {
  if (!slide) return;
  const { axis, freedom } = slide;
  const onAxis = dot3(vector, 0, axis, 0);
  for (let k = 0; k < 3; k++) {
    vector[k] = freedom === 2 ? vector[k] - onAxis * axis[k] : freedom * onAxis * axis[k];
  }
}

/** Whether a unit direction runs over the sides. At a convex rim it runs away from them, and would open a crack. */
export function runsOverSides(slide: Slide | undefined, direction: Float64Array): boolean {
  return !slide || slide.inwards.every((inward) => dot3(inward, 0, direction, 0) > LEAST_RIM_SINE);
}
