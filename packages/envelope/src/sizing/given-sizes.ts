import { TetkitError, type TetMesh } from '@tetkit/core';
import { requireWellFormed } from '@tetkit/core/internal';
import { interpolateFields, TetLocator } from '@tetkit/editing';
import { createSampler, type Evaluator, type FieldLike } from '@tetkit/fields';
import { BoxSearch, buildBvh } from '@tetkit/surface';

/**
 * The first point field of one component in a mesh. Its range over a box is that of the vertices in the box,
 * which is empty if there are none: only at a vertex can it have a dip that samples round it do not show.
 */
function fromBackground(mesh: TetMesh): Evaluator {
  const field = requireWellFormed(mesh).pointData?.find(({ components }) => components === 1);
  if (!field || mesh.tets.length === 0) {
    throw new TetkitError(
      'bad-field',
      'a background mesh needs tets, and a point field of one component that holds the size',
    );
  }
  const sizes = Float64Array.from(field.values);
  const sized = { ...mesh, pointData: [{ ...field, values: sizes }] };
  const locator = new TetLocator(sized);
  const least = sizes.reduce((a, b) => Math.min(a, b));
  // Each vertex is a triangle with all its corners in one place.
  const used = Int32Array.from(new Set(mesh.tets));
  const triangles = Int32Array.from(
    { length: 3 * used.length },
    (_, at) => used[Math.floor(at / 3)],
  );
  const tree = buildBvh({ points: mesh.points, triangles });
  const search = new BoxSearch(tree);
  return {
    values(points, count, out) {
      const [{ values }] = interpolateFields(sized, locator.locate(points.subarray(0, 3 * count)));
      for (let n = 0; n < count; n++) out[n] = Math.max(least, values[n]);
    },
    range(box, out) {
      out[0] = Infinity;
      out[1] = -Infinity;
      search.start(box[0], box[1], box[2], box[3], box[4], box[5]);
      for (let place = search.next(); place >= 0; place = search.next()) {
        if (!holds(box, tree.corners, 9 * place)) continue;
        const size = sizes[used[tree.order[place]]];
        out[0] = Math.min(out[0], size);
        out[1] = Math.max(out[1], size);
      }
    },
  };
}

function holds(box: Float64Array, points: Float64Array, at: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (points[at + k] < box[k] || points[at + k] > box[k + 3]) return false;
  }
  return true;
}

/** The error for a size that is not above 0. The size and the point are in model units. */
export function badSizing(size: number, point: ArrayLike<number>): TetkitError {
  return new TetkitError(
    'bad-field',
    `the sizing is ${size} at ${describePoint(point)}; it must be above 0 throughout the shape's box`,
  );
}

export function describePoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (x) => Number(x.toPrecision(6))).join(', ')})`;
}

/** The option `sizing`, in units that are `scale` times the model's, and cut off at `most` of those. */
export function givenSizes(sizing: FieldLike | TetMesh, most: number, scale: number): Evaluator {
  const isMesh = typeof sizing !== 'function' && 'tets' in sizing;
  const given = isMesh ? fromBackground(sizing) : createSampler(sizing);
  const modelBox = new Float64Array(6);
  let modelPoints = new Float64Array(0);
  return {
    values(points, count, out) {
      if (modelPoints.length < 3 * count) modelPoints = new Float64Array(3 * count);
      for (let at = 0; at < 3 * count; at++) modelPoints[at] = points[at] / scale;
      given.values(modelPoints, count, out);
      for (let n = 0; n < count; n++) out[n] = Math.min(most, scale * out[n]);
    },
    range(box, out) {
      for (let k = 0; k < 6; k++) modelBox[k] = box[k] / scale;
      given.range(modelBox, out);
      for (let k = 0; k < 2; k++) out[k] = Math.min(most, scale * out[k]);
    },
  };
}
