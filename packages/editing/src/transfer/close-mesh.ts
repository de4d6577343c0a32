import {
  findPeriodicSides,
  markPeriodic,
  type CellAttributes,
  type NamedSet,
  type TaggedLines,
  type TetMesh,
} from '@tetkit/core';
import {
  compact,
  pickCellAttributes,
  pickRows,
  present,
  sequence,
  type Compacted,
} from '@tetkit/core/internal';
import { wallsOf, type Walls } from '../constraints/walls.js';
import { editedCurves } from './carry-curves.js';
import { centroids } from './centroids.js';
import { closePatches } from './close-patches.js';
import { fieldsAt } from './interpolate.js';
import type { OpenMesh } from './open-mesh.js';
import { TetLocator } from './tet-locator.js';

/** Each set keeps its members that are left, and gains the vertices of the walls that it covers. */
function closePointSets(
  { input, tagsOfSet }: OpenMesh,
  walls: Walls,
  { vertices, renumbered }: Compacted,
): NamedSet[] {
  return (input.pointSets ?? []).map(({ name, indices }, set) => {
    const members = new Set(indices);
    const hasAllPoints = 3 * members.size === input.points.length;
    if (hasAllPoints) return { name, indices: sequence(vertices.length) };
    for (let wall = 0; wall < walls.patches.length; wall++) {
      if (!tagsOfSet[set].has(walls.patches[wall])) continue;
      for (let k = 0; k < 3; k++) members.add(walls.triangles[3 * wall + k]);
    }
    const points = Int32Array.from(members, (v) => renumbered[v]);
    return { name, indices: points.filter((point) => point >= 0).sort() };
  });
}

/** Each tet takes the cell fields of the old tet of its material that holds its centroid. */
function closeCellData(
  input: TetMesh,
  { points, tets }: Compacted,
  alike: Int32Array,
): CellAttributes {
  const { materials, cellData } = input;
  if (!cellData?.length) return {};
  const hasSameMaterial = (t: number, old: number): boolean =>
    materials?.[old] === materials?.[alike[t]];
  const found = new TetLocator(input).locate(centroids(points, tets, 4), hasSameMaterial);
  return pickCellAttributes({ cellData }, found.tets);
}

function closeCurves(open: OpenMesh, given: TaggedLines, { renumbered }: Compacted): TaggedLines {
  const points = open.input.points.map((x) => x * open.scale);
  const curves = editedCurves(open, points, given);
  return { ...curves, lines: curves.lines.map((v) => renumbered[v]) };
}

function withPairs({ periodic }: OpenMesh, mesh: TetMesh): TetMesh {
  return periodic ? markPeriodic(mesh, findPeriodicSides(mesh, periodic)) : mesh;
}

/**
 * The mesh as it now is, renumbered without gaps, with the materials, patches, curves, sets and fields of its input. Editing may go on afterwards.
 *
 * @example
 * ```ts
 * import { closeMesh, Editor, openMesh, Splitter, TetShape } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const open = openMesh({ ...mesh, materials: Int32Array.of(7) });
 * new Splitter(new Editor({ ...open, metric: new TetShape() })).proposeTet(0).commit();
 * console.log(closeMesh(open).materials?.join(' ')); // 7 7 7 7
 * ```
 */
export function closeMesh(open: OpenMesh): TetMesh {
  const { mesh, input, scale, tetOfLabel } = open;
  const compacted = compact(mesh);
  const { points, tets, slots, vertices } = compacted;
  for (let at = 0; at < points.length; at++) points[at] /= scale;
  const alike = slots.map((t) => tetOfLabel[mesh.labels[t]]);
  const { materials, boundary, curves, pointSets } = input;
  const walls = boundary || pointSets ? wallsOf(mesh) : undefined;
  return withPairs(open, {
    points,
    tets,
    ...(materials && { materials: pickRows(materials, 1, alike) }),
    ...present(input, 'materialNames'),
    ...pickCellAttributes(present(input, 'cellSets'), alike),
    ...closeCellData(input, compacted, alike),
    ...(input.pointData?.length && { pointData: fieldsAt(input, points, vertices) }),
    ...(walls && pointSets && { pointSets: closePointSets(open, walls, compacted) }),
    ...(walls && boundary && { boundary: closePatches(open, boundary, walls, compacted) }),
    ...(curves && { curves: closeCurves(open, curves, compacted) }),
  });
}

/**
 * The input with its points where they now are, and its cells and numbering as they were. It is for a mesh whose vertices have only been moved.
 * @param fields - Whether point fields are `'interpolated'` at the new places, or `'carried'` along with their points.
 *
 * @example
 * ```ts
 * import { Editor, movedMesh, Mover, openMesh, TetShape } from '@tetkit/editing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const open = openMesh(mesh);
 * const editor = new Editor({ ...open, metric: new TetShape() });
 * new Mover(editor).propose(4, Float64Array.of(0.2, 0.2, 0.2))?.commit();
 * console.log([...movedMesh(open, 'carried').points.subarray(12)]); // [ 0.2, 0.2, 0.2 ]
 * ```
 */
export function movedMesh(open: OpenMesh, fields: 'interpolated' | 'carried'): TetMesh {
  const { mesh, input, scale } = open;
  const points = input.points.map((_, at) => mesh.points[at] / scale);
  if (fields === 'carried' || !input.pointData?.length) {
    return withPairs(open, { ...input, points });
  }
  const pointData = fieldsAt(input, points, sequence(points.length / 3));
  return withPairs(open, { ...input, points, pointData });
}
