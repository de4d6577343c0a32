import { cellShape, CellType } from '@tetkit/core';
import { shareFace } from './cell-cases.js';
import { cutPlace, gradientAt, misfit, valueAt, weightsAt, type Place } from './interpolants.js';

/** Stands for the inner vertex among the edges of a cell. */
const CENTRE = -1;
/** Newton's method needs only a few steps; the rest are for those that are halved to stay in the cell. */
const NEWTON_STEPS = 16;
/** It stops at a step this short in the unit cell, a little above rounding. */
const SHORTEST_STEP = 1e-12;
/** A place is on the level if its value is within this share of the largest at a corner. */
const LEVEL_TOLERANCE = 1e-9;
/** One cut in this many gives a candidate for the centre. More would take longer, for little better fans. */
const CUTS_PER_CANDIDATE = 3;

/** A disc that spans a loop with one vertex inside the cell. */
export interface Fan {
  centre: Place;
  /** Three edges of the cell for each triangle, with -1 for the centre. */
  triangles: number[];
}

/**
 * The body saddle point of a prism whose upright edge `odd` has the opposite signs to the other two
 * (Narayan et al. 2012, appendix): the point of the surface whose tangent plane is parallel to the
 * face across from that edge.
 */
function prismSaddle(values: Float64Array, odd: number): Place {
  const b = (odd + 1) % 3;
  const c = (odd + 2) % 3;
  const rise = (corner: number): number => values[corner + 3] - values[corner];
  const z = (values[b] - values[c]) / (rise(c) - rise(b));
  const ofOdd = values[odd] + z * rise(odd);
  const ofOthers = values[b] + z * rise(b);
  const weights = [0, 0, 0];
  weights[odd] = ofOthers / (ofOthers - ofOdd);
  weights[b] = (weights[odd] * rise(odd) + (1 - weights[odd]) * rise(c)) / (rise(c) - rise(b));
  weights[c] = 1 - weights[odd] - weights[b];
  return [weights[2], weights[1], z];
}

function isWithin(type: number, place: Place): boolean {
  return weightsAt(type, place).every((weight) => weight > 0);
}

/** Moves a place along the gradient to the level set, by Newton steps that are halved where they would leave the cell. */
function ontoLevel(type: number, values: Float64Array, start: Place): Place {
  let place = start;
  let share = 1;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = gradientAt(type, values, place);
    const value = valueAt(type, values, place);
    const length = (share * value) / gradient.reduce((sum, slope) => sum + slope * slope, 0);
    const distance = Math.abs(length) * gradient.reduce((sum, slope) => sum + Math.abs(slope), 0);
    if (distance < SHORTEST_STEP) break;
    const next = place.map((x, k) => x - length * gradient[k]);
    if (isWithin(type, next)) {
      place = next;
      share = 1;
    } else share /= 2;
  }
  return place;
}

/** The fan from a centre, with ears cut off wherever they follow the level set better than their two triangles. */
function fanFrom(type: number, values: Float64Array, loop: number[], centre: Place): Fan {
  const placeOf = (edge: number): Place =>
    edge === CENTRE ? centre : cutPlace(type, values, edge);
  const costOf = (a: number, b: number, c: number): number =>
    misfit(type, values, placeOf(a), placeOf(b), placeOf(c));
  const rim = [...loop];
  const triangles: number[] = [];
  for (let i = 0; i < rim.length && rim.length > 3; i++) {
    const [a, b, c] = [0, 1, 2].map((k) => rim[(i + k) % rim.length]);
    if (shareFace(type, a, c)) continue;
    const withEar = costOf(a, b, c) + costOf(a, c, CENTRE);
    const withoutEar = costOf(a, b, CENTRE) + costOf(b, c, CENTRE);
    if (withEar >= withoutEar) continue;
    triangles.push(a, b, c);
    rim.splice(rim.indexOf(b), 1);
    // The ear before this one has changed, so it is tried again.
    i = Math.max(i - 2, -1);
  }
  rim.forEach((edge, i) => triangles.push(edge, rim[(i + 1) % rim.length], CENTRE));
  return { centre, triangles };
}

/** Of some places on the level set, the one whose plain fan follows it best. */
function searchCentre(type: number, values: Float64Array, loop: number[]): Place {
  const cuts = loop.map((edge) => cutPlace(type, values, edge));
  const mean = [0, 1, 2].map((k) => cuts.reduce((sum, cut) => sum + cut[k], 0) / cuts.length);
  // A fan from the middle can fold on a winding loop, so places towards some cuts compete with it.
  const targets = [mean, ...cuts.filter((_, i) => i % CUTS_PER_CANDIDATE === 0)];
  const starts = targets.map((target) => mean.map((x, k) => (x + target[k]) / 2));
  const largest = Math.max(...values.subarray(0, cellShape(type).corners).map(Math.abs));
  const centres = starts
    .map((start) => ontoLevel(type, values, start))
    .filter((place) => Math.abs(valueAt(type, values, place)) <= LEVEL_TOLERANCE * largest);
  const costs = centres.map((centre) =>
    cuts.reduce(
      (sum, cut, i) => sum + misfit(type, values, cut, cuts[(i + 1) % cuts.length], centre),
      0,
    ),
  );
  return centres[costs.indexOf(Math.min(...costs))] ?? mean;
}

/** Spans a loop that has no triangulation without a vertex inside the cell. That vertex is on the level set. */
export function findFan(type: number, values: Float64Array, loop: number[]): Fan {
  if (type === CellType.prism) {
    const isAbove = (corner: number): boolean => values[corner] >= 0;
    const odd = [0, 1, 2].findIndex((k) => isAbove((k + 1) % 3) === isAbove((k + 2) % 3));
    const saddle = prismSaddle(values, odd);
    if (isWithin(type, saddle)) return fanFrom(type, values, loop, saddle);
  }
  return fanFrom(type, values, loop, searchCentre(type, values, loop));
}
