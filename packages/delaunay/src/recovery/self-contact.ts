import { TetkitError } from '@tetkit/core';
import { describePlace } from '@tetkit/core/internal';
import type { Contacts } from './contacts.js';
import type { Corners, Scaffold } from './scaffold.js';

/** A triangle, with the low and the high corner of its box. */
interface Boxed {
  corners: Corners;
  box: number[];
}

function boxed(points: Float64Array, corners: Corners): Boxed {
  const [a, b, c] = corners;
  const box = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < 3; k++) {
    box[k] = Math.min(points[3 * a + k], points[3 * b + k], points[3 * c + k]);
    box[k + 3] = Math.max(points[3 * a + k], points[3 * b + k], points[3 * c + k]);
  }
  return { corners, box };
}

function overlap(p: number[], q: number[]): boolean {
  return (
    p[0] <= q[3] && q[0] <= p[3] && p[1] <= q[4] && q[1] <= p[4] && p[2] <= q[5] && q[2] <= p[5]
  );
}

/** Whether a corner or an edge of one triangle meets another, anywhere but in a corner or an edge that they share. */
function intrudes(contacts: Contacts, corners: Corners, [p, q, r]: Corners): boolean {
  return corners.some((a, k) => {
    const b = corners[(k + 1) % 3];
    return (
      contacts.touches(a, p, q, r) ||
      contacts.pierces(a, b, p, q, r) ||
      contacts.cross(a, b, p, q) ||
      contacts.cross(a, b, q, r) ||
      contacts.cross(a, b, r, p)
    );
  });
}

/** A suspect that meets one of the others, with that one. The suspects are halved along their longest axis until one is left. */
function findContact(contacts: Contacts, suspects: Boxed[], all: Boxed[]): Boxed[] | undefined {
  const box = [...suspects[0].box];
  for (const suspect of suspects) {
    for (let k = 0; k < 3; k++) {
      box[k] = Math.min(box[k], suspect.box[k]);
      box[k + 3] = Math.max(box[k + 3], suspect.box[k + 3]);
    }
  }
  const near = all.filter((other) => overlap(box, other.box));
  if (suspects.length === 1) {
    const own = suspects[0].corners;
    const met = near.find(
      ({ corners }) => intrudes(contacts, own, corners) || intrudes(contacts, corners, own),
    );
    return met && [suspects[0], met];
  }
  const widths = [0, 1, 2].map((k) => box[k + 3] - box[k]);
  const axis = widths.indexOf(Math.max(...widths));
  const middle = (triangle: Boxed): number => triangle.box[axis] + triangle.box[axis + 3];
  const sorted = [...suspects].sort((p, q) => middle(p) - middle(q));
  const half = sorted.length >> 1;
  return (
    findContact(contacts, sorted.slice(0, half), near) ??
    findContact(contacts, sorted.slice(half), near)
  );
}

/** The error for a surface that no mesh can have as its faces. */
export function cannotKeep(fault: string): TetkitError {
  return new TetkitError(
    'bad-mesh',
    `${fault}, so its triangles cannot be kept; the default method mends that, and remeshes the surface`,
  );
}

/**
 * Throws if any of the missing triangles has no area, or meets another where it should not. Two faces of a mesh never
 * do, so those that were recovered need no test. `given` has the points in model units.
 */
export function requireNoContact(
  { contacts, mesh }: Scaffold,
  missing: Corners[],
  all: Corners[],
  given: Float64Array,
): void {
  const placeOf = (corners: Corners): string => describePlace(given, Int32Array.from(corners));
  const flat = missing.find((corners) => contacts.pointOff(...corners) < 0);
  if (flat) throw cannotKeep(`the surface has a triangle without area at ${placeOf(flat)}`);
  const withBox = (corners: Corners): Boxed => boxed(mesh.points, corners);
  const pair = findContact(contacts, missing.map(withBox), all.map(withBox));
  if (!pair) return;
  const [first, second] = pair.map(({ corners }) => placeOf(corners));
  throw cannotKeep(
    `the surface crosses or touches itself where the triangles at ${first} and ${second} meet`,
  );
}
