import { cellShape, CellType } from '@tetkit/core';
import { shareFace } from './cell-cases.js';
import { cutPlace, gradientAt, misfit, valueAt, weightsAt, type Place } from './interpolants.js';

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
  const [b, c] = [(odd + 1) % 3, (odd + 2) % 3];
  const rise = (corner: number): number => values[corner + 3] - values[corner];
  const z = (values[b] - values[c]) / (rise(c) - rise(b));
  const [ofOdd, ofOthers] = [odd, b].map((corner) => values[corner] + z * rise(corner));
  const weights = [0, 0, 0];
  weights[odd] = ofOthers / (ofOthers - ofOdd);
  weights[b] = (weights[odd] * rise(odd) + (1 - weights[odd]) * rise(c)) / (rise(c) - rise(b));
  weights[c] = 1 - weights[odd] - weights[b];
  return [weights[2], weights[1], z];
}

const NEWTON_STEPS = 16;

function isWithin(type: number, place: Place): boolean {
  return weightsAt(type, place).every((weight) => weight > 0);
}

function ontoLevel(type: number, values: Float64Array, start: Place): Place {
  let place = start;
  for (let step = 0, share = 1; step < NEWTON_STEPS; step++) {
    const gradient = gradientAt(type, values, place);
    const value = valueAt(type, values, place);
    const length = (share * value) / gradient.reduce((sum, slope) => sum + slope * slope, 0);
    if (Math.abs(length) * gradient.reduce((sum, slope) => sum + Math.abs(slope), 0) < 1e-12) break;
    const next = place.map((x, k) => x - length * gradient[k]);
    if (isWithin(type, next)) [place, share] = [next, 1];
    else share /= 2;
  }
  return place;
}

/** The fan from a centre, with ears cut off wherever they follow the level set better than their two triangles. */
function fanFrom(type: number, values: Float64Array, loop: number[], centre: Place): Fan {
  const placeOf = (edge: number): Place => (edge < 0 ? centre : cutPlace(type, values, edge));
  const costOf = (a: number, b: number, c: number): number =>
    misfit(type, values, placeOf(a), placeOf(b), placeOf(c));
  const rim = [...loop];
  const triangles: number[] = [];
  for (let i = 0; i < rim.length && rim.length > 3; i++) {
    const [a, b, c] = [0, 1, 2].map((k) => rim[(i + k) % rim.length]);
    if (
      shareFace(type, a, c) ||
      costOf(a, b, c) + costOf(a, c, -1) >= costOf(a, b, -1) + costOf(b, c, -1)
    ) {
      continue;
    }
    triangles.push(a, b, c);
    rim.splice(rim.indexOf(b), 1);
    i = Math.max(i - 2, -1);
  }
  rim.forEach((edge, i) => triangles.push(edge, rim[(i + 1) % rim.length], -1));
  return { centre, triangles };
}

/** Spans a loop that has no triangulation without a vertex inside the cell. That vertex is on the level set. */
export function findFan(type: number, values: Float64Array, loop: number[]): Fan {
  if (type === CellType.prism) {
    const saddle = prismSaddle(
      values,
      [0, 1, 2].findIndex((k) => values[(k + 1) % 3] >= 0 === values[(k + 2) % 3] >= 0),
    );
    if (isWithin(type, saddle)) return fanFrom(type, values, loop, saddle);
  }
  const cuts = loop.map((edge) => cutPlace(type, values, edge));
  const mean = [0, 1, 2].map((k) => cuts.reduce((sum, cut) => sum + cut[k], 0) / cuts.length);
  const tolerance = 1e-9 * Math.max(...values.subarray(0, cellShape(type).corners).map(Math.abs));
  // A fan from the middle can fold on a winding loop, so places towards some cuts compete with it.
  const centres = [mean, ...cuts.filter((_, i) => i % 3 === 0)]
    .map((towards) =>
      ontoLevel(
        type,
        values,
        mean.map((x, k) => (x + towards[k]) / 2),
      ),
    )
    .filter((place) => Math.abs(valueAt(type, values, place)) <= tolerance);
  const costs = centres.map((centre) =>
    cuts.reduce(
      (sum, cut, i) => sum + misfit(type, values, cut, cuts[(i + 1) % cuts.length], centre),
      0,
    ),
  );
  return fanFrom(type, values, loop, centres[costs.indexOf(Math.min(...costs))] ?? mean);
}
