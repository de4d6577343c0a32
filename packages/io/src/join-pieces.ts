import {
  TetkitError,
  type DataArray,
  type HybridMesh,
  type MeshLike,
  type NumericArray,
} from '@tetkit/core';
import {
  checkedHybridMesh,
  compactPoints,
  findCoincidentPoints,
  GLOBAL_ID,
  Growable,
  pickCellAttributes,
  pickRows,
  sequence,
  TripleTable,
} from '@tetkit/core/internal';
import { joinMeshes } from './join-meshes.js';

/** VTK's array of flags, whose lowest bit marks a cell that another piece owns. */
const GHOSTS = 'vtkGhostType';

const valuesOf = (data: DataArray[] | undefined, name: string): NumericArray | undefined =>
  data?.find((array) => array.name === name && array.components === 1)?.values;

/** For each point, the first that has the same id. */
function firstWithId(ids: NumericArray): Int32Array {
  const table = new TripleTable(ids.length);
  const firstOfId = new Growable(Int32Array);
  const first = new Int32Array(ids.length);
  for (let v = 0; v < ids.length; v++) {
    const number = table.add(ids[v] | 0, Math.floor(ids[v] / 2 ** 32), 0);
    if (number === firstOfId.length) firstOfId.push(v);
    first[v] = firstOfId.data[number];
  }
  return first;
}

function requireCopiesEqual(points: Float64Array, first: Int32Array, ids: NumericArray): void {
  for (let v = 0; v < first.length; v++) {
    for (let axis = 0; axis < 3; axis++) {
      if (points[3 * v + axis] === points[3 * first[v] + axis]) continue;
      throw new TetkitError(
        'bad-mesh',
        `the pieces do not fit: the point with the id ${ids[v]} is in two places`,
      );
    }
  }
}

/** Points that coincide within one piece are meant to be apart. */
function firstInOtherPiece({ points }: HybridMesh, pieces: HybridMesh[]): Int32Array {
  const first = findCoincidentPoints(points);
  let start = 0;
  for (const piece of pieces) {
    const end = start + piece.points.length / 3;
    for (let v = start; v < end; v++) if (first[v] >= start) first[v] = v;
    start = end;
  }
  return first;
}

function withoutGhosts(mesh: HybridMesh): HybridMesh {
  const ghosts = valuesOf(mesh.cellData, GHOSTS);
  if (!ghosts) return mesh;
  const kept = sequence(ghosts.length).filter((cell) => (ghosts[cell] & 1) === 0);
  const cells = new Growable(Int32Array);
  const cellOffsets = new Int32Array(kept.length + 1);
  kept.forEach((cell, n) => {
    cells.append(mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]));
    cellOffsets[n + 1] = cells.length;
  });
  return {
    ...mesh,
    ...pickCellAttributes(mesh, kept),
    ...(mesh.labels && { labels: pickRows(mesh.labels, 1, kept) }),
    cells: cells.finish(),
    cellOffsets,
    cellTypes: pickRows(mesh.cellTypes, 1, kept),
  };
}

/** One mesh of some pieces, whose points are merged by the point field `idName`, or else by their places. */
export function joinByIds(pieces: HybridMesh[], idName: string): HybridMesh {
  const all = withoutGhosts(joinMeshes(pieces));
  const hasIds = pieces.every(
    ({ pointData, points }) => points.length === 0 || valuesOf(pointData, idName),
  );
  const ids = hasIds && valuesOf(all.pointData, idName);
  const first = ids ? firstWithId(ids) : firstInOtherPiece(all, pieces);
  // The copies of a point that another program wrote may differ by rounding; tetkit's own may not differ at all.
  if (ids && idName === GLOBAL_ID) requireCopiesEqual(all.points, first, ids);
  const { indices, ...points } =
    all.cells.length > 0 ? compactPoints(all, all.cells, first) : { indices: all.cells };
  const whole: HybridMesh = { ...all, ...points, cells: indices };
  whole.pointData = whole.pointData?.filter(({ name }) => name !== GHOSTS && name !== GLOBAL_ID);
  whole.cellData = whole.cellData?.filter(({ name }) => name !== GHOSTS);
  if (!whole.pointData?.length) delete whole.pointData;
  if (!whole.cellData?.length) delete whole.cellData;
  return whole;
}

/**
 * One mesh of some pieces. Points with the same `globalId` become one, and that field is dropped; without
 * it, points of different pieces that coincide do. Throws `bad-mesh` if one id is in two places.
 *
 * @example
 * ```ts
 * import { streamPieces, validate } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { joinPieces } from '@tetkit/io';
 * import { planStuffing } from '@tetkit/stuffing';
 *
 * const whole = joinPieces(streamPieces(planStuffing(sphere(1), { size: 0.3 }), 3));
 * console.log(validate(whole).valid); // true
 * ```
 */
export function joinPieces(pieces: Iterable<MeshLike>): HybridMesh {
  return joinByIds(Array.from(pieces, checkedHybridMesh), GLOBAL_ID);
}
