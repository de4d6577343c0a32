import type { LabelNames, PointAttributes, Surface, TaggedTriangles, TetMesh } from '@tetkit/core';
import {
  compact,
  pickCellAttributes,
  pickPointAttributes,
  pickRows,
  sequence,
  sortedFace,
} from '@tetkit/core/internal';
import { wallsOf } from '@tetkit/editing';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';
import { FILLER } from '../insertion/background.js';
import type { Joined } from './join-inputs.js';
import type { Patches } from './names.js';
import { facesAlike } from './nested-shells.js';
import type { OpenWalls } from './open-walls.js';

/** What the result needs besides its tets. */
export interface Naming extends Patches {
  materialNames: LabelNames;
  /** Whether the faces and materials are to be listed even if they have no names. */
  isTagged: boolean;
  /** The input, if there is just one. Its data goes to the mesh. */
  lone?: Surface;
}

/** Finds the triangle that is nearest to the centre of some points, in model units. */
class Nearest {
  private readonly joined: Joined;
  private bvh: Bvh | undefined;

  constructor(joined: Joined, inputTriangles: number) {
    const { sources, triangles } = joined;
    // The box's triangles come last, and have no data to give.
    const own = sources.filter((source) => source < inputTriangles).length;
    this.joined = { ...joined, triangles: triangles.subarray(0, 3 * own) };
  }

  triangle(points: Float64Array, corners: number[]): number {
    this.bvh ??= buildBvh(this.joined);
    const mean = (k: number): number =>
      corners.reduce((sum, v) => sum + points[3 * v + k], 0) / corners.length;
    return closestPoint(this.bvh, mean(0), mean(1), mean(2)).triangle;
  }

  /** The nearest corner of that triangle. */
  corner(points: Float64Array, v: number): number {
    const own = this.joined.points;
    const first = 3 * this.triangle(points, [v]);
    const gap = (corner: number): number =>
      [0, 1, 2].reduce((sum, k) => sum + Math.abs(own[3 * corner + k] - points[3 * v + k]), 0);
    const corners = this.joined.triangles.subarray(first, first + 3);
    return corners.reduce((best, corner) => (gap(corner) < gap(best) ? corner : best));
  }
}

/** A point of the input that has stayed keeps its values and sets. Any other takes the values of a nearby one, and is in no set. */
function pointAttributes(
  lone: Surface,
  joined: Joined,
  { points, vertices }: { points: Float64Array; vertices: Int32Array },
  nearest: Nearest,
): PointAttributes {
  if (!lone.pointData?.length && !lone.pointSets?.length) return {};
  const stayed = vertices.map((v, n) => {
    const isSame = [0, 1, 2].every((k) => points[3 * n + k] === joined.points[3 * v + k]);
    return isSame && joined.pointSources[v] < lone.points.length / 3 ? joined.pointSources[v] : -1;
  });
  const near = stayed.map((v, n) => (v >= 0 ? v : joined.pointSources[nearest.corner(points, n)]));
  const pointOf = new Map(Array.from(stayed, (source, n) => [source, n]));
  const pointSets = lone.pointSets?.map(({ name, indices }) => {
    const members = [...indices].flatMap((v) => pointOf.get(joined.firstPoints[v]) ?? []);
    return { name, indices: Int32Array.from(new Set(members)) };
  });
  return {
    ...pickPointAttributes({ pointData: lone.pointData }, near),
    ...(pointSets && { pointSets }),
  };
}

/** The tets that are in a material, in model units. The faces that were kept come first, in the input's order. */
export function extractFilled(
  open: OpenWalls,
  joined: Joined,
  naming: Naming,
  scale: number,
): TetMesh {
  const { mesh } = open;
  const { lone, materialNames, patchNames, numbers } = naming;
  const solid = compact(mesh, (t) => mesh.labels[t] !== FILLER);
  const points = solid.points.map((x) => x / scale);
  const nearest = new Nearest(joined, (lone?.triangles.length ?? 0) / 3);
  const result: TetMesh = {
    points,
    tets: solid.tets,
    ...(lone && pointAttributes(lone, joined, { ...solid, points }, nearest)),
  };
  const hasData = Boolean(lone?.cellData?.length || lone?.cellSets?.length);
  const hasNames = Object.keys(materialNames).length > 0;
  const isTagged = naming.isTagged || hasData;
  if (isTagged || hasNames) result.materials = pickRows(mesh.labels, 1, solid.slots);
  if (hasNames) result.materialNames = materialNames;
  if (!isTagged) return result;

  const walls = wallsOf(mesh);
  const given = walls.patches.map((_, wall) => {
    const [a, b, c] = walls.triangles.subarray(3 * wall, 3 * wall + 3);
    return sortedFace(joined.table, a, b, c, false);
  });
  // A kept triangle has its corners as they were given, unless it must be turned to face out of its material.
  for (const [wall, t] of given.entries()) {
    if (t < 0) continue;
    const h = walls.halfFaces[wall];
    const corners = joined.triangles.slice(3 * t, 3 * t + 3);
    const hasSides = mesh.labels[h >> 2] !== mesh.labels[mesh.opposite[h] >> 2];
    if (hasSides && !facesAlike(mesh, h, joined.triangles, t)) corners.reverse();
    walls.triangles.set(corners, 3 * wall);
  }
  const rank = (wall: number): number => (given[wall] < 0 ? joined.table.size + wall : given[wall]);
  const chosen = sequence(given.length)
    .filter((wall) => mesh.labels[walls.halfFaces[wall] >> 2] > FILLER)
    .sort((p, q) => rank(p) - rank(q));
  const triangles = pickRows(walls.triangles, 3, chosen).map((v) => solid.renumbered[v]);
  const sheets = chosen.map((wall) => open.sheetOfTag(walls.patches[wall]));
  const boundary: TaggedTriangles = { triangles, patches: sheets.map((sheet) => numbers[sheet]) };
  if (Object.keys(patchNames).length > 0) boundary.patchNames = patchNames;
  if (!lone || !hasData) return { ...result, boundary };

  const sources = chosen.map((wall, n) => {
    if (joined.sheets[sheets[n]].part > 0) return -1;
    const corners = [...triangles.subarray(3 * n, 3 * n + 3)];
    return joined.sources[given[wall] >= 0 ? given[wall] : nearest.triangle(points, corners)];
  });
  return { ...result, boundary: { ...boundary, ...pickCellAttributes(lone, sources) } };
}
