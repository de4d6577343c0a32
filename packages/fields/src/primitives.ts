import { boxDiagonal, TetkitError, type Box, type Vec3 } from '@tetkit/core';
import { requireBox, requirePositive } from '@tetkit/core/internal';
import type { Field, FieldFunction, Primitive } from './field.js';

/** Returns `vector`, or throws `bad-option` unless it is three finite numbers. */
export function requireVector(name: string, vector: Vec3): Vec3 {
  if (vector.length === 3 && vector.every(Number.isFinite)) return vector;
  throw new TetkitError(
    'bad-option',
    `${name} must be three finite numbers, not ${String(vector)}`,
  );
}

/** The vector scaled to length 1. */
export function unitVector(name: string, vector: Vec3): Vec3 {
  const [x, y, z] = requireVector(name, vector);
  const length = requirePositive(`the length of ${name}`, Math.sqrt(x * x + y * y + z * z));
  return [x / length, y / length, z / length];
}

/**
 * A ball.
 *
 * @example
 * ```ts
 * import { sphere, toFunction } from '@tetkit/fields';
 *
 * const ball = toFunction(sphere(2, [1, 0, 0]));
 * console.log(ball(1, 0, 0), ball(4, 0, 0)); // -2 1
 * ```
 */
export function sphere(radius: number, center: Vec3 = [0, 0, 0]): Field {
  return {
    kind: 'sphere',
    center: requireVector('center', center),
    radius: requirePositive('radius', radius),
  };
}

/**
 * An axis-aligned box.
 *
 * @example
 * ```ts
 * import { box, toFunction } from '@tetkit/fields';
 *
 * const brick = toFunction(box([0, 0, 0, 4, 2, 1]));
 * console.log(brick(2, 1, 0.5), brick(7, 1, 0.5)); // -0.5 3
 * ```
 */
export function box(bounds: Box): Field {
  return { kind: 'box', box: requireBox('bounds', bounds) };
}

function rod(kind: 'cylinder' | 'capsule', radius: number, from: Vec3, to: Vec3): Field {
  requirePositive(
    `the length of a ${kind}`,
    boxDiagonal([...requireVector('from', from), ...requireVector('to', to)]),
  );
  return { kind, from, to, radius: requirePositive('radius', radius) };
}

/**
 * A cylinder with flat ends round the segment between two points.
 *
 * @example
 * ```ts
 * import { cylinder, toFunction } from '@tetkit/fields';
 *
 * const rod = toFunction(cylinder(1, [0, 0, 0], [0, 0, 4]));
 * console.log(rod(0, 0, 2), rod(0, 0, 7)); // -1 3
 * ```
 */
export function cylinder(radius: number, from: Vec3, to: Vec3): Field {
  return rod('cylinder', radius, from, to);
}

/**
 * All points within `radius` of the segment between two points.
 *
 * @example
 * ```ts
 * import { capsule, toFunction } from '@tetkit/fields';
 *
 * const pill = toFunction(capsule(1, [0, 0, 0], [0, 0, 4]));
 * console.log(pill(0, 0, 2), pill(0, 0, 7)); // -1 2
 * ```
 */
export function capsule(radius: number, from: Vec3, to: Vec3): Field {
  return rod('capsule', radius, from, to);
}

/**
 * All points within `tube` of a circle of the given radius round the z direction.
 *
 * @example
 * ```ts
 * import { toFunction, torus } from '@tetkit/fields';
 *
 * const ring = toFunction(torus(2, 0.5));
 * console.log(ring(2, 0, 0), ring(0, 0, 0)); // -0.5 1.5
 * ```
 */
export function torus(radius: number, tube: number, center: Vec3 = [0, 0, 0]): Field {
  return {
    kind: 'torus',
    center: requireVector('center', center),
    radius: requirePositive('radius', radius),
    tube: requirePositive('tube', tube),
  };
}

/**
 * Everything behind the plane through `point` whose outward normal is given. It has no bounds.
 *
 * @example
 * ```ts
 * import { halfSpace, toFunction } from '@tetkit/fields';
 *
 * const ground = toFunction(halfSpace([0, 0, 1], [0, 0, 1]));
 * console.log(ground(5, 5, 0), ground(5, 5, 3)); // -1 2
 * ```
 */
export function halfSpace(point: Vec3, normal: Vec3): Field {
  return {
    kind: 'half-space',
    point: requireVector('point', point),
    normal: unitVector('normal', normal),
  };
}

/** The signed distance to the common part of three slabs at right angles, from the distance to each. */
function cornerDistance(a: number, b: number, c: number): number {
  const x = Math.max(a, 0);
  const y = Math.max(b, 0);
  const z = Math.max(c, 0);
  return Math.sqrt(x * x + y * y + z * z) + Math.min(Math.max(a, b, c), 0);
}

function sphereDistance([cx, cy, cz]: Vec3, radius: number): FieldFunction {
  return (x, y, z) =>
    Math.sqrt((x - cx) * (x - cx) + (y - cy) * (y - cy) + (z - cz) * (z - cz)) - radius;
}

function boxDistance([x0, y0, z0, x1, y1, z1]: Box): FieldFunction {
  return (x, y, z) =>
    cornerDistance(Math.max(x0 - x, x - x1), Math.max(y0 - y, y - y1), Math.max(z0 - z, z - z1));
}

function torusDistance([cx, cy, cz]: Vec3, radius: number, tube: number): FieldFunction {
  return (x, y, z) => {
    const ring = Math.sqrt((x - cx) * (x - cx) + (y - cy) * (y - cy)) - radius;
    return Math.sqrt(ring * ring + (z - cz) * (z - cz)) - tube;
  };
}

function planeDistance([px, py, pz]: Vec3, [nx, ny, nz]: Vec3): FieldFunction {
  return (x, y, z) => (x - px) * nx + (y - py) * ny + (z - pz) * nz;
}

/** The distance to a cylinder, or to a capsule if its ends are `rounded`. */
function rodDistance(
  [ax, ay, az]: Vec3,
  to: Vec3,
  radius: number,
  rounded: boolean,
): FieldFunction {
  const length = boxDiagonal([ax, ay, az, ...to]);
  const [ux, uy, uz] = unitVector('the axis', [to[0] - ax, to[1] - ay, to[2] - az]);
  return (x, y, z) => {
    const along = (x - ax) * ux + (y - ay) * uy + (z - az) * uz;
    const foot = rounded ? Math.min(Math.max(along, 0), length) : along;
    const dx = x - ax - foot * ux;
    const dy = y - ay - foot * uy;
    const dz = z - az - foot * uz;
    const across = Math.sqrt(dx * dx + dy * dy + dz * dz) - radius;
    return rounded ? across : cornerDistance(across, Math.max(-along, along - length), -Infinity);
  };
}

/** The exact signed distance to a primitive. */
export function distanceFunction(shape: Primitive): FieldFunction {
  switch (shape.kind) {
    case 'sphere':
      return sphereDistance(shape.center, shape.radius);
    case 'box':
      return boxDistance(shape.box);
    case 'torus':
      return torusDistance(shape.center, shape.radius, shape.tube);
    case 'half-space':
      return planeDistance(shape.point, shape.normal);
    case 'cylinder':
    case 'capsule':
      return rodDistance(shape.from, shape.to, shape.radius, shape.kind === 'capsule');
  }
}
