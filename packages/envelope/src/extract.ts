import type { Surface, TaggedTriangles, TetMesh } from '@tetkit/core';
import {
  compact,
  crossOf,
  dot3,
  pickCellAttributes,
  pickRows,
  sequence,
} from '@tetkit/core/internal';
import { wallsOf, type Editor, type Walls } from '@tetkit/editing';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';
import { extractPoints } from './inner/extract-points.js';
import { HULL } from './insertion/background.js';
import type { Interior } from './interior/interior.js';
import type { Labelling } from './labelling.js';
import type { Job } from './soup/job.js';
import { onlyLoose } from './soup/parts.js';

/** A finished mesh, still with its filler. */
export interface Finished {
  editor: Editor;
  labelling: Labelling;
  /** The vertex of each of the job's given points. */
  vertexOfPoint: Int32Array;
  /** The tets that were left out of the editing. */
  interior?: Interior;
}

/** The triangle in a hierarchy that is nearest to the centroid of triangle `t` of a surface. */
function nearestTriangle(bvh: Bvh, { points, triangles }: Surface, t: number): number {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const centroid = (k: number): number => (points[a + k] + points[b + k] + points[c + k]) / 3;
  return closestPoint(bvh, centroid(0), centroid(1), centroid(2)).triangle;
}

/** A wall within one material has no side of its own, so it is turned to face as its sheet does. */
function turnSheets(job: Job, { mesh }: Editor, walls: Walls): void {
  const loose = onlyLoose(job.soup, job.sheets);
  if (loose.triangles.length === 0) return;
  const bvh = buildBvh(loose);
  const normals = new Float64Array(6);
  for (const [wall, h] of walls.halfFaces.entries()) {
    if (mesh.labels[h >> 2] !== mesh.labels[mesh.opposite[h] >> 2]) continue;
    const own = walls.triangles.subarray(3 * wall, 3 * wall + 3);
    const [a, b, c] = loose.triangles.subarray(3 * nearestTriangle(bvh, walls, wall));
    crossOf(walls.points, own[0], own[1], own[2], normals);
    crossOf(loose.points, a, b, c, normals, 3);
    if (dot3(normals, 0, normals, 3) < 0) own.reverse();
  }
}

/** The walls as patches, unless one plain patch would be all. Fields and sets of a lone surface come from its nearest triangle. */
function patchesOf(
  job: Job,
  { editor, labelling }: Finished,
  renumbered: Int32Array,
): TaggedTriangles | undefined {
  const { parts, sheets, options } = job;
  const { surface, tree } = parts[0];
  const hasData =
    parts.length === 1 && Boolean(surface.cellData?.length || surface.cellSets?.length);
  if (sheets.length === 1 && !hasData && !options.regions && !job.patchNames) return undefined;

  const walls = wallsOf(editor.mesh);
  turnSheets(job, editor, walls);
  const chosen = sequence(walls.patches.length).filter((face) => walls.patches[face] !== HULL);
  const { patchOfTag, patchNames } = labelling;
  const boundary: TaggedTriangles = {
    triangles: pickRows(walls.triangles, 3, chosen).map((v) => renumbered[v]),
    patches: chosen.map((face) => patchOfTag[walls.patches[face]]),
  };
  if (Object.keys(patchNames).length > 0) boundary.patchNames = patchNames;
  if (!hasData) return boundary;
  const sources = chosen.map((face) => nearestTriangle(tree, walls, face));
  return { ...boundary, ...pickCellAttributes(surface, sources) };
}

/** Data on the inputs' points is never kept, and data on their triangles only for a lone surface. */
function warnOfLostData({ parts, options }: Job): void {
  const lost = parts.flatMap(({ surface }) => {
    const { pointData = [], pointSets = [], cellData = [], cellSets = [] } = surface;
    const onPoints = [...pointData, ...pointSets];
    return parts.length === 1 ? onPoints : [...onPoints, ...cellData, ...cellSets];
  });
  if (lost.length === 0) return;
  const names = lost.map(({ name }) => JSON.stringify(name)).join(', ');
  options.onWarning?.({
    code: 'data-dropped',
    message: `the data ${names} of the surface was left out: the mesh has other points and faces`,
  });
}

/** The tets that are in a material, in model units. */
export function extract(job: Job, finished: Finished): TetMesh {
  const { editor, labelling, vertexOfPoint } = finished;
  const { slots, renumbered, ...band } = compact(editor.mesh, (t) => editor.isSolid(t));
  const edited = { ...band, materials: pickRows(editor.mesh.labels, 1, slots) };
  const { points, tets, materials } = finished.interior?.fill(edited, renumbered) ?? edited;
  const boundary = patchesOf(job, finished, renumbered);
  const hasNames = Object.keys(labelling.materialNames).length > 0;
  warnOfLostData(job);

  const mesh: TetMesh = {
    points: points.map((x) => x / job.scale),
    tets,
    ...extractPoints(job, editor, vertexOfPoint, renumbered),
  };
  // Solvers that read groups skip cells that are in none, so tagged meshes always have a material.
  if (boundary || hasNames || mesh.curves) mesh.materials = materials;
  if (hasNames) mesh.materialNames = labelling.materialNames;
  if (boundary) mesh.boundary = boundary;
  return mesh;
}
