import { sequence } from '@tetkit/core/internal';
import { badFile } from '../bytes/errors.js';
import type { Accessors, Width } from './gltf-accessors.js';
import type { Json } from './gltf-json.js';
import { applySkin, morph, type Influences } from './gltf-pose.js';
import { findBadIndex, type Placement } from './placement.js';

// The modes of a primitive that have faces.
const TRIANGLES = 4;
const STRIP = 5;
const FAN = 6;

/** The triangles of one primitive. */
export interface Shape {
  points: Float64Array;
  triangles: Int32Array;
}

/** How a node bends its mesh. */
export interface Pose {
  /** The weights of the morph targets. */
  weights: unknown[];
  /** The placements of the joints, if the node has a skin. */
  joints?: Placement[];
}

function trianglesOf(indices: ArrayLike<number>, mode: number): Int32Array {
  if (mode === TRIANGLES) return Int32Array.from(indices);
  const triangles = new Int32Array(3 * Math.max(0, indices.length - 2));
  for (let t = 0; t + 2 < indices.length; t++) {
    // Every other triangle of a strip is listed the other way round.
    const swap = mode === STRIP ? t & 1 : 0;
    triangles[3 * t] = indices[mode === FAN ? 0 : t];
    triangles[3 * t + 1] = indices[t + 1 + swap];
    triangles[3 * t + 2] = indices[t + 2 - swap];
  }
  return triangles;
}

function turnOver(triangles: Int32Array): void {
  for (let at = 0; at + 2 < triangles.length; at += 3) {
    [triangles[at + 1], triangles[at + 2]] = [triangles[at + 2], triangles[at + 1]];
  }
}

/** The attributes that bind a primitive to its joints: joints and weights in turn. */
function skinAttributes(attributes: Json): [string, Width][] {
  const wanted: [string, Width][] = [];
  for (let set = 0; attributes.has(`JOINTS_${set}`) && attributes.has(`WEIGHTS_${set}`); set++) {
    wanted.push([`JOINTS_${set}`, 4], [`WEIGHTS_${set}`, 4]);
  }
  return wanted;
}

function readShape(primitive: Json, mesh: Json, pose: Pose, accessors: Accessors): Shape {
  const bindings = pose.joints ? skinAttributes(primitive.object('attributes')) : [];
  const read = accessors.readPrimitive(primitive, [['POSITION', 3], ...bindings]);
  const [points, ...bound] = read.attributes;
  const indices = read.indices ?? sequence(points.length / 3);
  const bad = findBadIndex(indices, points);
  if (bad >= 0) throw badFile(`${mesh.path} names vertex ${indices[bad]} of ${points.length / 3}`);
  const triangles = trianglesOf(
    indices,
    read.isDecoded ? TRIANGLES : primitive.whole('mode', TRIANGLES),
  );

  morph(points, primitive, pose.weights, accessors);
  const influences: Influences[] = [];
  for (let n = 0; n < bound.length; n += 2) {
    influences.push({ joints: bound[n], weights: bound[n + 1] });
  }
  if (pose.joints && applySkin(points, influences, pose.joints)) turnOver(triangles);
  return { points, triangles };
}

/** Whether a mesh is bound to joints. One that is not keeps its node's place, even if the node has a skin. */
export function isSkinned(mesh: Json): boolean {
  return mesh
    .list('primitives')
    .some((_, n) => skinAttributes(mesh.item('primitives', n).object('attributes')).length > 0);
}

/** The triangles of a mesh in a pose. What is left out is added to `dropped`. */
export function readShapes(
  mesh: Json,
  pose: Pose,
  accessors: Accessors,
  dropped: Set<string>,
): Shape[] {
  const shapes: Shape[] = [];
  for (const n of mesh.list('primitives').keys()) {
    const primitive = mesh.item('primitives', n);
    const attributes = primitive.object('attributes');
    if (attributes.has('COLOR_0')) dropped.add('vertex colours');
    if (![TRIANGLES, STRIP, FAN].includes(primitive.whole('mode', TRIANGLES))) {
      dropped.add('points and lines');
    } else if (attributes.has('POSITION')) {
      shapes.push(readShape(primitive, mesh, pose, accessors));
    }
  }
  return shapes;
}
