import { compactPoints, findCoincidentPoints, pickRows, sequence } from '@tetkit/core/internal';
import type { Body } from './kernel/protocol.js';
import { findRim, type Rim } from './rim.js';

/** A body whose faces share their points. */
export interface Shell extends Body {
  /** The edges of its holes, if it has any. */
  rim?: Rim;
}

/** Two faces compute the points of their common edge alike, but for rounding. Points within this share of the deflection are one. */
const WELD_SHARE = 1e-3;

/** Joins the faces of a body along their edges, and drops the triangles that collapse, as at the pole of a sphere. */
export function toShell(body: Body, deflection: number): Shell {
  const first = findCoincidentPoints(body.points, WELD_SHARE * deflection);
  const merged = body.triangles.map((vertex) => first[vertex]);
  const kept = sequence(body.faces.length).filter((t) => {
    const [a, b, c] = merged.subarray(3 * t, 3 * t + 3);
    return a !== b && b !== c && c !== a;
  });
  const { points, indices } = compactPoints(body, pickRows(merged, 3, kept));
  const welded = { ...body, points, triangles: indices, faces: pickRows(body.faces, 1, kept) };
  return { ...welded, rim: findRim(welded, deflection) };
}

/** Some shells as one, with their faces numbered on. */
export function mergeBodies(bodies: Body[]): Body {
  const sum = (sizeOf: (body: Body) => number): number =>
    bodies.reduce((total, body) => total + sizeOf(body), 0);
  const points = new Float64Array(sum((body) => body.points.length));
  const triangles = new Int32Array(sum((body) => body.triangles.length));
  const faces = new Int32Array(triangles.length / 3);
  let pointCount = 0;
  let triangleCount = 0;
  let faceCount = 0;
  for (const body of bodies) {
    points.set(body.points, 3 * pointCount);
    triangles.set(
      body.triangles.map((vertex) => pointCount + vertex),
      3 * triangleCount,
    );
    faces.set(
      body.faces.map((face) => faceCount + face),
      triangleCount,
    );
    pointCount += body.points.length / 3;
    triangleCount += body.faces.length;
    faceCount += body.faceCount;
  }
  const shared = (key: 'name' | 'owner'): string =>
    bodies.every((body) => body[key] === bodies[0][key]) ? bodies[0][key] : '';
  return { name: shared('name'), owner: shared('owner'), points, triangles, faces, faceCount };
}
