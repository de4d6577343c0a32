import { boxDiagonal, type Box, type Surface, type Vec3 } from '@tetkit/core';
import { dot3, pickRows, seededRandom, sequence } from '@tetkit/core/internal';
import { createSampler, toFunction, type FieldFunction } from '@tetkit/fields';
import { intersectSegment, type Bvh } from '@tetkit/surface';
import { quickBvh } from './quick-bvh.js';
import type { Body, Comparison, FieldReference } from './reference.js';
import { normalOf, placeAt, Ruler, Scatter } from './samples.js';
import { enclosedVolumes, ONLY_MATERIAL, type Skin } from './skin.js';

/** The surface is looked for at these shares of the size from the mesh, in turn. Most is found at the first. */
const REACHES = [1 / 16, 1 / 4, 1 / 2, 1];
/** How often the step that passed the surface is halved, before the values at its ends are interpolated. */
const BISECTIONS = 4;
/** The samples are spread over at most this many times as many faces. The area of those stands for that of all. */
const FACES_PER_SAMPLE = 8;
/** Points in the box for each sample of the skin. They cost one value of the field each, and a sample about seven. */
const POINTS_PER_SAMPLE = 8;
/** The grid that says where the mesh has vertices has at most this many cells a side, which bounds its memory. */
const MOST_CELLS = 128;
/** The field is tested at this many steps between a lost point and the mesh, for a gap that makes it a part of its own. */
const GAP_STEPS = 8;
/** Offsets give the volume only to first order. Where they add more than this share, counting points does better. */
const LARGE_LACK = 0.2;
/** That takes so many points inside the shape, for an error of a few percent. */
const ENOUGH_INSIDE = 200;
/** The direction of the ray that tests whether a point is in the mesh. It is along no row of a lattice. */
const RAY = Float64Array.of(0.8713, 0.4127, 0.2659);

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

/** The cell of each point in a grid over a box. Points beyond the box count as in its outer cells. */
function cellsOf(points: Float64Array, box: Box, scale: number, sides: number[]): Int32Array {
  const cells = new Int32Array(points.length / 3);
  for (let axis = 0; axis < 3; axis++) {
    const low = box[axis];
    const side = sides[axis] | 0;
    for (let n = 0; n < cells.length; n++) {
      const along = ((points[3 * n + axis] - low) * scale) | 0;
      cells[n] = Math.imul(cells[n], side) + Math.min(side - 1, Math.max(0, along));
    }
  }
  return cells;
}

/** 1 for each point with one of `vertices` in its cell, of about the size, or in one beside that. That spares most points a search. */
function nearVertices(
  points: Float64Array,
  vertices: Float64Array,
  box: Box,
  size: number,
): Int32Array {
  const extents = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
  const scale = 1 / Math.max(size, Math.max(...extents) / MOST_CELLS);
  // A spare layer on each axis keeps the end of one row from lying beside the start of the next.
  const sides = extents.map((extent) => Math.floor(extent * scale) + 2);
  const isTaken = new Uint8Array(sides[0] * sides[1] * sides[2]);
  const taken = cellsOf(vertices, box, scale, sides);
  for (let v = 0; v < taken.length; v++) isTaken[taken[v]] = 1;
  const steps = [0, 1, sides[2], sides[1] * sides[2]];
  const isNear = (cell: number): boolean =>
    steps.some((step) => isTaken[cell - step] === 1 || isTaken[cell + step] === 1);
  return cellsOf(points, box, scale, sides).map((cell) => isTaken[cell] || Number(isNear(cell)));
}

/** Whether the first face that a ray from the point meets has its back to it. */
function isInMesh(skin: Skin, bvh: Bvh, point: Float64Array, reach: number): boolean {
  const end = point.map((x, axis) => x + reach * RAY[axis]);
  const { count, triangles } = intersectSegment(bvh, point, end);
  if (count === 0) return false;
  const normal = new Float64Array(3);
  normalOf(skin, triangles[0], normal);
  return dot3(normal, 0, RAY, 0) > 0;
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
  vertices: Float64Array,
  { field, box }: Required<FieldReference>,
  size: number,
  samples: number,
): Lost {
  let side = 1;
  while (side * side * side < POINTS_PER_SAMPLE * samples) side++;
  const points = pointsInBox(box, side);
  const values = new Float64Array(points.length / 3);
  createSampler(field).values(points, values.length, values);
  const isCovered = nearVertices(points, vertices, box, size);
  const doubtful: number[] = [];
  let insideCount = 0;
  for (let n = 0; n < values.length; n++) {
    if (!(values[n] < 0)) continue;
    insideCount++;
    if (!isCovered[n]) doubtful.push(3 * n);
  }
  const cell = ((box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2])) / values.length;
  const whole = insideCount >= ENOUGH_INSIDE ? cell * insideCount : undefined;
  const lost: Lost = { volume: 0, farthest: 0, whole };
  if (doubtful.length === 0) return lost;

  const bvh = quickBvh(skin);
  const ruler = new Ruler(bvh);
  const valueAt = toFunction(field);
  const stride = Math.ceil(doubtful.length / samples);
  const each = stride * cell;
  for (let n = 0; n < doubtful.length; n += stride) {
    const point = points.subarray(doubtful[n], doubtful[n] + 3);
    if (isInMesh(skin, bvh, point, 2 * boxDiagonal(box))) continue;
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
 * of the box for what the mesh has missed altogether. `vertices` are all those of the mesh.
 */
export function compareWithField(
  skin: Skin,
  vertices: Float64Array,
  reference: FieldReference,
  { size, samples, isSeeded }: { size: number; samples: number; isSeeded: boolean },
): Comparison {
  const { field, box } = reference;
  const [volume] = enclosedVolumes(skin, 1, new Int32Array(skin.inner.length));
  const { lack, widest, place } = measureOffsets(skin, toFunction(field), size, samples);
  const lost: Lost =
    box && !isSeeded
      ? findLost(skin, vertices, { ...reference, box }, size, samples)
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
