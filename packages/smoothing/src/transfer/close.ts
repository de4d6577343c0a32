import type { DataArray, NamedSet, TaggedTriangles, TetMesh } from '@tetkit/core';
import {
  compact,
  crossOf,
  dot3,
  groupBy,
  pickCellAttributes,
  pickRows,
  present,
  sequence,
  type Compacted,
} from '@tetkit/core/internal';
import { buildBvh, closestPoint } from '@tetkit/surface';
import { wallsOf, type Walls } from '../workpiece/walls.js';
import { interpolate, locateAll } from './locate.js';
import type { Opened } from './open.js';

function centroids(points: Float64Array, cells: Int32Array, width: number): Float64Array {
  const result = new Float64Array((3 * cells.length) / width);
  cells.forEach((v, at) => {
    for (let k = 0; k < 3; k++) result[3 * Math.floor(at / width) + k] += points[3 * v + k] / width;
  });
  return result;
}

/** The point fields at some vertices. One that has not moved keeps its values to the bit. */
export function fieldsAt(input: TetMesh, points: Float64Array, vertices: Int32Array): DataArray[] {
  const moved = sequence(vertices.length).filter((n) =>
    [0, 1, 2].some((k) => points[3 * n + k] !== input.points[3 * vertices[n] + k]),
  );
  const found = interpolate(input, locateAll(input, pickRows(points, 3, moved)));
  const sources = vertices.map((v) => (3 * v < input.points.length ? v : -1));
  return (input.pointData ?? []).map((field, f) => {
    const { components } = field;
    const values = pickRows(field.values, components, sources);
    moved.forEach((n, row) =>
      values.set(
        found[f].values.subarray(components * row, components * (row + 1)),
        components * n,
      ),
    );
    return { ...field, values };
  });
}

function pointSetsOf(
  { input, tagsOfSet }: Opened,
  walls: Walls,
  { vertices, renumbered }: Compacted,
): NamedSet[] {
  return (input.pointSets ?? []).map(({ name, indices }, set) => {
    if (3 * new Set(indices).size === input.points.length) {
      return { name, indices: sequence(vertices.length) };
    }
    const members = new Set(indices);
    walls.triangles.forEach(
      (v, at) => tagsOfSet[set].has(walls.patches[(at / 3) | 0]) && members.add(v),
    );
    return {
      name,
      indices: Int32Array.from(members, (v) => renumbered[v])
        .filter((v) => v >= 0)
        .sort(),
    };
  });
}

/** The walls that stand for listed triangles, each with the fields of the nearest one of its patch. They face outward, or within the mesh as that one does. */
function patchesOf(
  { work, input, triangleOfTag }: Opened,
  listed: TaggedTriangles,
  walls: Walls,
  { points, renumbered }: Compacted,
): TaggedTriangles {
  const chosen = sequence(walls.patches.length).filter(
    (face) => triangleOfTag[walls.patches[face]] >= 0,
  );
  const triangles = pickRows(walls.triangles, 3, chosen).map((v) => renumbered[v]);
  const alike = chosen.map((face) => triangleOfTag[walls.patches[face]]);
  const numbers = new Map([...new Set(listed.patches ?? [0])].map((patch, n) => [patch, n]));
  const numberOf = (t: number): number => numbers.get(listed.patches?.[t] ?? 0) ?? 0;
  const groups = groupBy(sequence(listed.triangles.length / 3).map(numberOf), numbers.size);
  const members = [...numbers.values()].map((n) =>
    groups.members.subarray(groups.starts[n], groups.starts[n + 1]),
  );
  const trees = members.map((own) =>
    buildBvh({
      points: pickRows(input.points, 3, pickRows(listed.triangles, 3, own)),
      triangles: sequence(3 * own.length),
    }),
  );
  const middles = centroids(points, triangles, 3);
  const normals = new Float64Array(6);
  const nearest = alike.map(
    (like, n) =>
      members[numberOf(like)][
        closestPoint(trees[numberOf(like)], middles[3 * n], middles[3 * n + 1], middles[3 * n + 2])
          .triangle
      ],
  );
  nearest.forEach((t, n) => {
    const face = walls.halfFaces[chosen[n]];
    if (!work.mesh.isSolid(work.mesh.opposite[face] >> 2)) return;
    crossOf(points, triangles[3 * n], triangles[3 * n + 1], triangles[3 * n + 2], normals);
    crossOf(
      input.points,
      listed.triangles[3 * t],
      listed.triangles[3 * t + 1],
      listed.triangles[3 * t + 2],
      normals,
      3,
    );
    if (dot3(normals, 0, normals, 3) < 0) triangles.subarray(3 * n, 3 * n + 3).reverse();
  });
  return {
    triangles,
    ...(listed.patches && { patches: pickRows(listed.patches, 1, alike) }),
    ...present(listed, 'patchNames'),
    ...pickCellAttributes(present(listed, 'cellSets'), alike),
    ...pickCellAttributes(present(listed, 'cellData'), nearest),
  };
}

/** The mesh that a workpiece now holds, with the attributes of its input. */
export function close(opened: Opened): TetMesh {
  const { work, input, scale, tetOfLabel } = opened;
  const compacted = compact(work.mesh);
  const { points, tets, slots, vertices } = compacted;
  for (let at = 0; at < points.length; at++) points[at] /= scale;
  const alike = slots.map((t) => tetOfLabel[work.mesh.labels[t]]);
  const { materials, boundary } = input;
  const walls = boundary || input.pointSets ? wallsOf(work) : undefined;
  const sameMaterial = (t: number, old: number): boolean =>
    materials?.[old] === materials?.[alike[t]];
  return {
    points,
    tets,
    ...(materials && { materials: pickRows(materials, 1, alike) }),
    ...present(input, 'materialNames'),
    ...pickCellAttributes(present(input, 'cellSets'), alike),
    ...(input.cellData?.length &&
      pickCellAttributes(
        { cellData: input.cellData },
        locateAll(input, centroids(points, tets, 4), sameMaterial).tets,
      )),
    ...(input.pointData?.length && { pointData: fieldsAt(input, points, vertices) }),
    ...(walls && input.pointSets && { pointSets: pointSetsOf(opened, walls, compacted) }),
    ...(walls && boundary && { boundary: patchesOf(opened, boundary, walls, compacted) }),
  };
}
