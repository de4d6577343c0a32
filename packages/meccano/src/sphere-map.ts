import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, dot3 } from '@tetkit/core/internal';
import { placeByMeanValues } from './mean-values.js';
import { squaredSides } from './surfaces.js';

/** The most steps of centring. Each shrinks the crowded side of the sphere by a bounded factor, and some tens are enough. */
const CENTRING_STEPS = 200;
/** Centring ends when the centre of mass is this near the sphere's. */
const CENTRED = 1e-3;
/** A step goes this share of the way to the centre of mass. The whole way would overshoot. */
const CENTRING_STRIDE = 0.5;
/** The triangle that was the rim may have this share of the widest one's width on the sphere. Below it, the map is made again. */
const NARROWEST_RIM = 0.05;

/** A weight for each vertex, by the area of its triangles. */
function vertexAreas({ points, triangles }: Surface): Float64Array {
  const areas = new Float64Array(points.length / 3);
  const normal = new Float64Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    const area = crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    for (let k = 0; k < 3; k++) areas[triangles[at + k]] += area;
  }
  return areas;
}

/** The weighted mean of some points. */
function centreOfMass(points: Float64Array, weights: Float64Array): Float64Array {
  const sum = new Float64Array(3);
  let total = 0;
  for (let v = 0; v < weights.length; v++) {
    total += weights[v];
    for (let k = 0; k < 3; k++) sum[k] += weights[v] * points[3 * v + k];
  }
  return sum.map((x) => x / total);
}

/** The inradius of each triangle, which is high for one that is large and regular. */
function inradii(points: Float64Array, triangles: Int32Array): Float64Array {
  const normal = new Float64Array(3);
  return new Float64Array(triangles.length / 3).map((_, t) => {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const perimeter =
      distanceBetween(points, a, b) + distanceBetween(points, b, c) + distanceBetween(points, c, a);
    return crossOf(points, a, b, c, normal) / perimeter || 0;
  });
}

function indexOfGreatest(values: Float64Array): number {
  return values.reduce((best, value, at) => (value > values[best] ? at : best), 0);
}

/** Lays the surface out within one of its triangles, which keeps its shape, with a first side of length 1. */
function flatten(surface: Surface, rim: number): Float64Array {
  const { points, triangles } = surface;
  const [a, b, c] = triangles.subarray(3 * rim, 3 * rim + 3);
  const base = distanceBetween(points, a, b);
  const toA = distanceBetween(points, a, c) / base;
  const toB = distanceBetween(points, b, c) / base;
  const x = (1 + toA * toA - toB * toB) / 2;
  const y = crossOf(points, a, b, c, new Float64Array(3)) / (base * base);
  const places = new Float64Array(points.length);
  const isFixed = new Uint8Array(points.length / 3);
  for (const [v, u, w] of [
    [a, 0, 0],
    [b, 1, 0],
    [c, x, y],
  ]) {
    places.set([u - (1 + x) / 3, w - y / 3], 3 * v);
    isFixed[v] = 1;
  }
  placeByMeanValues(surface, isFixed, places);
  return places;
}

/** The mean of J Jᵀ over a map to the plane, as xx, xy and yy. Triangles count by their area on the surface, not by how much they shrink. */
function meanStretch({ points, triangles }: Surface, places: Float64Array): number[] {
  const normal = new Float64Array(3);
  const sum = [0, 0, 0];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = triangles.subarray(at, at + 3);
    const sides = squaredSides(points, corners);
    const own = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      // This is in proportion to the cotangent of the angle opposite the side.
      const weight = sides[0] + sides[1] + sides[2] - 2 * sides[k];
      const x = places[3 * corners[(k + 1) % 3]] - places[3 * corners[k]];
      const y = places[3 * corners[(k + 1) % 3] + 1] - places[3 * corners[k] + 1];
      own[0] += weight * x * x;
      own[1] += weight * x * y;
      own[2] += weight * y * y;
    }
    const share = crossOf(points, corners[0], corners[1], corners[2], normal) / (own[0] + own[2]);
    if (!(share > 0 && share < Infinity)) continue;
    for (let k = 0; k < 3; k++) sum[k] += share * own[k];
  }
  return sum;
}

/** A rim of three vertices stretches the whole map one way. This undoes that by an affine map, which keeps it one-to-one. */
function unstretch(surface: Surface, places: Float64Array): void {
  const [xx, xy, yy] = meanStretch(surface, places);
  const shear = xy / xx;
  const height = Math.sqrt(yy / xx - shear * shear);
  if (!(height > 0)) return;
  for (let at = 0; at < places.length; at += 3) {
    places[at + 1] = (places[at + 1] - shear * places[at]) / height;
  }
}

/** The inverse of the stereographic projection, in place. The bulk of the points is first spread over the unit disk. */
function liftToSphere(places: Float64Array, areas: Float64Array): void {
  const centre = centreOfMass(places, areas);
  const radii = areas.map((_, v) => {
    const x = places[3 * v] - centre[0];
    const y = places[3 * v + 1] - centre[1];
    return Math.sqrt(x * x + y * y);
  });
  const radius = radii.sort()[radii.length >> 1] || 1;
  for (let at = 0; at < places.length; at += 3) {
    const x = (places[at] - centre[0]) / radius;
    const y = (places[at + 1] - centre[1]) / radius;
    const squared = x * x + y * y;
    places[at] = (2 * x) / (squared + 1);
    places[at + 1] = (2 * y) / (squared + 1);
    places[at + 2] = (squared - 1) / (squared + 1);
  }
}

/** Moves points of the unit sphere, by maps that keep angles, until their centre of mass is its centre (Baden, Crane and Kazhdan 2018). */
function centre(places: Float64Array, areas: Float64Array): void {
  const offset = new Float64Array(3);
  for (let step = 0; step < CENTRING_STEPS; step++) {
    const mass = centreOfMass(places, areas);
    if (dot3(mass, 0, mass, 0) < CENTRED * CENTRED) return;
    const pole = mass.map((x) => CENTRING_STRIDE * x);
    const power = 1 - dot3(pole, 0, pole, 0);
    for (let at = 0; at < places.length; at += 3) {
      for (let k = 0; k < 3; k++) offset[k] = places[at + k] - pole[k];
      const factor = power / dot3(offset, 0, offset, 0);
      for (let k = 0; k < 3; k++) places[at + k] = factor * offset[k] - pole[k];
    }
  }
}

/**
 * Where each vertex of a surface of genus 0 is on the unit sphere. The map nearly keeps angles, and spreads
 * the area evenly about the centre, so the body takes up the sphere and each limb a small spot.
 */
export function mapToSphere(surface: Surface): Float64Array {
  const { points, triangles } = surface;
  const areas = vertexAreas(surface);
  const mapWithin = (rim: number): Float64Array => {
    const places = flatten(surface, rim);
    unstretch(surface, places);
    liftToSphere(places, areas);
    centre(places, areas);
    return places;
  };
  const rim = indexOfGreatest(inradii(points, triangles));
  const places = mapWithin(rim);
  // A rim on a limb squeezes the body, which loses digits. The first map shows where the body is.
  const widths = inradii(places, triangles);
  const widest = indexOfGreatest(widths);
  return widths[rim] > NARROWEST_RIM * widths[widest] ? places : mapWithin(widest);
}
