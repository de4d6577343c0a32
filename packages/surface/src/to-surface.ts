import {
  boundaryFaces,
  cellShape,
  standardMesh,
  type HybridMesh,
  type MeshLike,
  type Surface,
  type WarningOptions,
} from '@tetkit/core';
import {
  cellsWhere,
  checkedHybridMesh,
  Growable,
  pickCellAttributes,
  present,
  tagTriangles,
  TripleTable,
} from '@tetkit/core/internal';
import { triangulatePolygon } from './triangulate-polygon.js';
import { withoutUnusedPoints } from './weld.js';

/**
 * The triangles of any mesh: the outer faces of its solid cells if it has any, or else its faces.
 * Polygons are triangulated, concave ones too, and second-order faces are taken by their corners.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { toSurface } from '@tetkit/surface';
 *
 * console.log(toSurface(hybridBlock(1, ['hexahedron'])).triangles.length / 3); // 12
 * ```
 */
export function toSurface(given: MeshLike, options: WarningOptions = {}): Surface {
  const mesh = standardMesh(given);
  const hybrid = checkedHybridMesh(mesh);
  if ('triangles' in mesh) return mesh;
  const shared = { points: mesh.points, ...present(mesh, 'pointData', 'pointSets') };
  const faces = cellsWhere(hybrid, (dimension) => dimension === 2);
  const lost = cellsWhere(hybrid, (dimension) => dimension < 2).length;
  if (lost > 0) {
    options.onWarning?.({
      code: 'cells-dropped',
      message: `${lost} lines and vertices were left out of the surface`,
    });
  }
  if (faces.length + lost === hybrid.cellTypes.length) {
    const { triangles, parents } = triangulate(hybrid, faces);
    return { ...shared, ...tagTriangles(hybrid, triangles, parents) };
  }

  // The mesh has solid cells. Its own faces only lend their patches to the outer faces that they match.
  const skin = boundaryFaces(hybrid);
  const { triangles, parents } = triangulate(
    skin.faces,
    cellsWhere(skin.faces, () => true),
  );
  const tagged = matchTaggedFaces(hybrid, faces, skin.faces);
  const labels = faces.length > 0 ? hybrid.labels : undefined;
  return withoutUnusedPoints({
    ...shared,
    triangles,
    ...(labels && { patches: parents.map((face) => labels[tagged[face]] ?? 0) }),
    ...present(hybrid, 'patchNames'),
    ...pickCellAttributes(
      hybrid,
      parents.map((face) => skin.parents[face]),
    ),
  });
}

/** The points of a face, without its mid-edge nodes. A polygon's shape has no fixed count. */
function cornersOf(mesh: HybridMesh, cell: number): Int32Array {
  const start = mesh.cellOffsets[cell];
  const count = cellShape(mesh.cellTypes[cell]).corners || mesh.cellOffsets[cell + 1] - start;
  return mesh.cells.subarray(start, start + count);
}

function triangulate(
  mesh: HybridMesh,
  faces: Int32Array,
): { triangles: Int32Array; parents: Int32Array } {
  const triangles = new Growable(Int32Array, 3 * faces.length);
  const parents = new Growable(Int32Array, faces.length);
  const { cells, cellOffsets } = mesh;
  for (const face of faces) {
    const start = cellOffsets[face];
    if (cellOffsets[face + 1] - start === 3) {
      triangles.push3(cells[start], cells[start + 1], cells[start + 2]);
    } else {
      triangles.append(triangulatePolygon(mesh.points, cornersOf(mesh, face)));
    }
    while (3 * parents.length < triangles.length) parents.push(face);
  }
  return { triangles: triangles.finish(), parents: parents.finish() };
}

/** For each face of `skin`, the one of `faces` with the same corners, or -1. */
function matchTaggedFaces(mesh: HybridMesh, faces: Int32Array, skin: HybridMesh): Int32Array {
  const table = new TripleTable(faces.length);
  const owners: number[] = [];
  for (const face of faces) {
    const [a, b, c] = cornersOf(mesh, face).toSorted();
    owners[table.add(a, b, c)] ??= face;
  }
  return new Int32Array(skin.cellTypes.length).map((_, face) => {
    const [a, b, c] = cornersOf(skin, face).toSorted();
    return owners[table.find(a, b, c)] ?? -1;
  });
}
