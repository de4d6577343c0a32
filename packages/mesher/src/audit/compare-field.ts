import type { Box, Surface, Vec3 } from '@tetkit/core';
import { pickRows, seededRandom, sequence } from '@tetkit/core/internal';
import { createSampler, toFunction, type FieldFunction } from '@tetkit/fields';
import { quickBvh } from './quick-bvh.js';
import type { Body, Comparison, FieldReference } from './reference.js';
import { placeAt, Ruler, Scatter } from './samples.js';
import { enclosedVolumes, ONLY_MATERIAL, type Skin } from './skin.js';
import { windingsAt } from './skin-windings.js';

/** The surface is looked for at these shares of the size from the mesh, in turn. Most is found at the first. */
const REACHES = [1 / 16, 1 / 4, 1 / 2, 1];
/** How often the step that passed the surface is halved, before the values at its ends are interpolated. */
const BISECTIONS = 4;
/** The samples are spread over at most this many times as many faces. The area of those stands for that of all. */
const FACES_PER_SAMPLE = 8;
/** Points in the box for each sample of the skin. They cost one value of the field each, and a sample about seven. */
const POINTS_PER_SAMPLE = 8;
/** Up to this many points outside the mesh are each looked for among all faces. For more, a hierarchy pays. */
const MOST_SCANNED = 16;
/** The field is tested at this many steps between a lost point and the mesh, for a gap that makes it a part of its own. */
const GAP_STEPS = 8;
/** Offsets give the volume only to first order. Where they add more than this share, counting points does better. */
const LARGE_LACK = 0.2;
/** That takes so many points inside the shape, for an error of a few percent. */
const ENOUGH_INSIDE = 200;

/** How far the field's surface is in front of a point of the mesh, negative if it is behind; at most `size` either way. */
function offsetAt(field: FieldFunction, { point, normal }: Scatter, size: number): number {
  const valueAt = (t: number): number =>
    field(point[0] + t * normal[0], point[1] + t * normal[1], point[2] + t * normal[2]);
  let near = 0;
  let nearValue = valueAt(0);
  if (nearValue === 0) return 0;
  const isInside = nearValue < 0;
  let far = 0;
  let farValue = nearValue;
  for (let step = 0; farValue < 0 === isInside; step++) {
    if (step === REACHES.length) return far;
    near = far;
    nearValue = farValue;
    far = (isInside ? size : -size) * REACHES[step];
    farValue = valueAt(far);
  }
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (near + far) / 2;
    const value = valueAt(middle);
    if (value < 0 === isInside) {
      near = middle;
      nearValue = value;
    } else {
      far = middle;
      farValue = value;
    }
  }
  const share = nearValue / (nearValue - farValue);
  return near + (far - near) * (share >= 0 ? share : 1 / 2);
}

/** About `count` faces, one from each run of equal length, and their share of all. */
function someFaces({ points, triangles }: Skin, count: number): { sample: Surface; share: number } {
  const faces = triangles.length / 3;
  if (faces <= count) return { sample: { points, triangles }, share: 1 };
  const random = seededRandom(1);
  const rows = sequence(count).map((n) => ((n + random()) * faces) / count);
  return { sample: { points, triangles: pickRows(triangles, 3, rows) }, share: count / faces };
}

/** The volume between the skin and the field's surface, to first order, and the widest gap between them. */
function measureOffsets(
  skin: Skin,
  field: FieldFunction,
  size: number,
  samples: number,
): { lack: number; widest: number; place: Vec3 } {
  // A large skin is first thinned out, since finding the area of every face would take longer than all the rest.
  const { sample, share } = someFaces(skin, FACES_PER_SAMPLE * samples);
  const scatter = new Scatter(sample);
  const found = { lack: 0, widest: 0, place: placeAt(skin.points, 3 * skin.triangles[0]) };
  scatter.visit(0, samples, () => {
    const offset = offsetAt(field, scatter, size);
    found.lack += (offset * scatter.areas[0]) / (share * samples);
    if (Math.abs(offset) <= found.widest) return;
    found.widest = Math.abs(offset);
    found.place = placeAt(scatter.point);
  });
  return found;
}

/** A random point in each cell of a grid with `side` cells on each axis. */
function pointsInBox(box: Box, side: number): Float64Array {
  const random = seededRandom(1);
  const points = new Float64Array(3 * side * side * side);
  for (let at = 0; at < points.length; at += 3) {
    let cell = at / 3;
    for (let axis = 0; axis < 3; axis++) {
      const share = ((cell % side) + random()) / side;
      points[at + axis] = box[axis] + share * (box[axis + 3] - box[axis]);
      cell = (cell / side) | 0;
    }
  }
  return points;
}

/** Whether the first corner of some face is within a distance of a point. */
function hasCornerWithin(
  { points, triangles }: Surface,
  [x, y, z]: Float64Array,
  distance: number,
): boolean {
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const dx = points[a] - x;
    const dy = points[a + 1] - y;
    const dz = points[a + 2] - z;
    if (dx * dx + dy * dy + dz * dz <= distance * distance) return true;
  }
  return false;
}

/** Those of some points of a box that are not in the mesh, less some that are within the size of it. */
function pointsOffMesh(skin: Skin, points: Float64Array, box: Box, size: number): Float64Array[] {
  const windings = windingsAt(skin, points, box);
  const outside: Float64Array[] = [];
  for (let n = 0; n < windings.length; n++) {
    if (windings[n] <= 0) outside.push(points.subarray(3 * n, 3 * n + 3));
  }
  if (outside.length > MOST_SCANNED) return outside;
  return outside.filter((point) => !hasCornerWithin(skin, point, size));
}

function hasGapAlong(field: FieldFunction, [x, y, z]: Float64Array, way: Float64Array): boolean {
  for (let step = 1; step < GAP_STEPS; step++) {
    const t = step / GAP_STEPS;
    if (!(field(x + t * way[0], y + t * way[1], z + t * way[2]) < 0)) return true;
  }
  return false;
}

/** What random points of the box show to be inside the shape, yet out of the offsets' reach. */
interface Lost {
  volume: number;
  farthest: number;
  /** The volume of the whole shape, by the share of the points that are in it, if those are enough. */
  whole?: number;
  /** What of it is apart from the mesh. */
  apart?: Body;
}

function findLost(
  skin: Skin,
  { field, box }: Required<FieldReference>,
  size: number,
  samples: number,
): Lost {
  let side = 1;
  while (side * side * side < POINTS_PER_SAMPLE * samples) side++;
  const points = pointsInBox(box, side);
  const values = new Float64Array(points.length / 3);
  createSampler(field).values(points, values.length, values);
  const inShape = sequence(values.length).filter((n) => values[n] < 0);
  const doubtful = pointsOffMesh(skin, pickRows(points, 3, inShape), box, size);
  const cell = ((box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2])) / values.length;
  const whole = inShape.length >= ENOUGH_INSIDE ? cell * inShape.length : undefined;
  const lost: Lost = { volume: 0, farthest: 0, whole };
  if (doubtful.length === 0) return lost;

  const ruler = new Ruler(quickBvh(skin));
  const valueAt = toFunction(field);
  const stride = Math.ceil(doubtful.length / samples);
  const each = stride * cell;
  for (let n = 0; n < doubtful.length; n += stride) {
    const point = doubtful[n];
    const distance = ruler.distanceTo(point);
    lost.farthest = Math.max(lost.farthest, distance);
    if (distance <= size) continue;
    lost.volume += each;
    if (!hasGapAlong(valueAt, point, ruler.offset)) continue;
    lost.apart ??= { material: ONLY_MATERIAL, volume: 0, inputVolume: 0, place: placeAt(point) };
    lost.apart.inputVolume += each;
  }
  return lost;
}

/**
 * Compares the skin of one material with an implicit shape: along the skin's normals, and at random points
 * of the box for what the mesh has missed altogether.
 */
export function compareWithField(
  skin: Skin,
  reference: FieldReference,
  { size, samples, isSeeded }: { size: number; samples: number; isSeeded: boolean },
): Comparison {
  const { field, box } = reference;
  const [volume] = enclosedVolumes(skin, 1, new Int32Array(skin.inner.length));
  const { lack, widest, place } = measureOffsets(skin, toFunction(field), size, samples);
  const lost: Lost =
    box && !isSeeded
      ? findLost(skin, { ...reference, box }, size, samples)
      : { volume: 0, farthest: 0 };
  const byOffsets = Math.max(0, volume + lack + lost.volume);
  const inputVolume = Math.abs(lack) > LARGE_LACK * volume ? (lost.whole ?? byOffsets) : byOffsets;
  return {
    materials: [{ material: ONLY_MATERIAL, volume, inputVolume, place }],
    solids: lost.apart ? [lost.apart] : [],
    meshToInput: widest,
    inputToMesh: Math.max(widest, lost.farthest),
  };
}
