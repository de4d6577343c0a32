import earcut from 'earcut';

/** Twice the area normal of each triangle, whose corners are places in `corners`. */
function normalsOf(points: Float64Array, corners: Int32Array, triangles: number[]): number[][] {
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const [a, b, c] = [0, 1, 2].map((k) => 3 * corners[triangles[3 * t + k]]);
    const side = (to: number, axis: number): number =>
      points[to + (axis % 3)] - points[a + (axis % 3)];
    return [1, 2, 3].map(
      (axis) => side(b, axis) * side(c, axis + 1) - side(b, axis + 1) * side(c, axis),
    );
  });
}

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const sum = (normals: number[][]): number[] =>
  normals.reduce((total, normal) => total.map((x, k) => x + normal[k]), [0, 0, 0]);

/** A polygon whose triangles lean less than this from its plane, as a squared sine, is flat. */
const FLAT = 0.01;

/** Triangulates a flat polygon by ear clipping, so that the triangles face along `normal`. They are given by places in `corners`. */
function clipEars(points: Float64Array, corners: Int32Array, normal: number[]): number[] {
  // Seen along the largest component of its normal, the polygon keeps its shape.
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const planeAxes = [(axis + 1) % 3, (axis + 2) % 3];
  const outline = [...corners].flatMap((corner) =>
    planeAxes.map((k) => points[3 * corner + k] - points[3 * corners[0] + k]),
  );
  const triangles = earcut(outline);
  if (dot(sum(normalsOf(points, corners, triangles)), normal) < 0) triangles.reverse();
  return triangles;
}

/**
 * Triangles that fill a polygon and run the same way round. A fan is kept unless it folds over in a
 * flat polygon; a warped one has no inside to get wrong, and other programs show its fan too.
 */
export function triangulatePolygon(points: Float64Array, corners: Int32Array): number[] {
  const fan: number[] = [];
  for (let k = 2; k < corners.length; k++) fan.push(0, k - 1, k);
  const normals = normalsOf(points, corners, fan);
  const whole = sum(normals);
  const foldsFlat = (normal: number[]): boolean =>
    dot(normal, whole) < -Math.sqrt((1 - FLAT) * dot(normal, normal) * dot(whole, whole));
  const chosen = normals.some(foldsFlat) ? clipEars(points, corners, whole) : fan;
  return chosen.map((k) => corners[k]);
}
