import { addScaled, dot3, normalize3 } from '@tetkit/core/internal';
import type { Front } from './front.js';
import { constrain, runsOverSides, type Slide } from './rims.js';

/** A column that is within 3° of one of its faces is given up. */
const LEAST_VISIBILITY = 0.05;

/** Sliding must leave a column this share of its visibility: 20° on a flat wall. On a flatter rim, it is better that the layers end. */
const SLIDING_SHARE = 0.34;

/** Gilbert's search converges slowly only where the visibility is nearly 0. */
const SEARCH_STEPS = 200;

/** The search ends within this share of the best visibility. */
const SEARCH_TOLERANCE = 0.002;

/** Smoothing may lower a column's visibility to this share of its best. */
const KEPT_VISIBILITY = 0.8;

/** Each sweep carries a lean about one edge further, and no stack is many edges high. */
const SWEEPS = 8;

/** How strongly a neighbour pulls that is one stack height away, against the column's own best direction. */
const PULL = 2;

/** A column at a sharp edge is at most this many times as long as its stack is high. */
const MAX_STRETCH = 2;

/** The cosine of the greatest angle between a unit direction and the normals at a column: that of its worst non-orthogonality. */
export function visibility(front: Front, column: number, direction: Float64Array): number {
  let least = 1;
  for (const corner of front.cornersAt(column)) {
    least = Math.min(least, dot3(front.normals, front.normalAt(corner), direction, 0));
  }
  return least;
}

/** How long a column in a unit direction must be for each unit of height over its faces. */
export function stretchOf(front: Front, column: number, direction: Float64Array): number {
  const corners = front.cornersAt(column);
  let sum = 0;
  for (const corner of corners) sum += dot3(front.normals, front.normalAt(corner), direction, 0);
  return sum > 0 ? Math.min(MAX_STRETCH, corners.length / sum) : 0;
}

/** The direction of the greatest visibility is that of the point nearest the origin in the hull of the normals. */
function mostVisible(front: Front, column: number, slide: Slide | undefined): Float64Array {
  const normals = Array.from(front.cornersAt(column), (corner) => {
    const normal = front.normals.slice(front.normalAt(corner), front.normalAt(corner) + 3);
    constrain(slide, normal);
    return normal;
  });
  const nearest = new Float64Array(3);
  for (const normal of normals) addScaled(nearest, 1 / normals.length, normal);
  const towards = new Float64Array(3);
  for (let step = 0; step < SEARCH_STEPS; step++) {
    let worst = normals[0];
    for (const normal of normals) {
      if (dot3(normal, 0, nearest, 0) < dot3(worst, 0, nearest, 0)) worst = normal;
    }
    for (let k = 0; k < 3; k++) towards[k] = worst[k] - nearest[k];
    const gain = -dot3(towards, 0, nearest, 0);
    if (!(gain > SEARCH_TOLERANCE * dot3(nearest, 0, nearest, 0))) break;
    addScaled(nearest, Math.min(1, gain / dot3(towards, 0, towards, 0)), towards);
  }
  normalize3(nearest);
  return nearest;
}

/**
 * The unit direction of each column, or zeros for one that no direction suits. Each starts as the most visible one.
 * Where the stack is high against the edges, columns then lean with their neighbours, so as not to run into each other.
 * @param heights - The height of the stack at each column; 0 for one that must stay.
 */
export function findDirections(
  front: Front,
  slides: (Slide | undefined)[],
  heights: Float64Array,
): Float64Array[] {
  const best = slides.map((slide, column) => {
    const direction = mostVisible(front, column, slide);
    const ifFree = slide ? visibility(front, column, mostVisible(front, column, undefined)) : 0;
    const least = Math.max(LEAST_VISIBILITY, SLIDING_SHARE * ifFree);
    const suits = visibility(front, column, direction) > least && runsOverSides(slide, direction);
    return suits && heights[column] > 0 ? direction : direction.fill(0);
  });
  const floors = best.map((own, column) => KEPT_VISIBILITY * visibility(front, column, own));
  const directions = best.map((direction) => direction.slice());
  const mean = new Float64Array(3);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    directions.forEach((direction, column) => {
      if (!(floors[column] > 0)) return;
      mean.set(best[column]);
      for (const corner of front.cornersAt(column)) {
        const other = front.after(corner);
        const closeness = Math.min(1, heights[column] / front.distance(column, other));
        addScaled(mean, PULL * closeness * closeness, directions[other]);
      }
      constrain(slides[column], mean);
      for (let halvings = 0; halvings < 3 && normalize3(mean) > 0; halvings++) {
        const isVisible = visibility(front, column, mean) >= floors[column];
        if (isVisible && runsOverSides(slides[column], mean)) return direction.set(mean);
        addScaled(mean, 1, direction);
      }
    });
  }
  return directions;
}
