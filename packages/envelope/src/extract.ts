import type { LabelNames, TaggedTriangles, TetMesh } from '@tetkit/core';
import { compact, pickCellAttributes, pickRows, sequence } from '@tetkit/core/internal';
import { wallsOf, type Workpiece } from '@tetkit/smoothing/internal';
import { closestPoint } from '@tetkit/surface';
import { HULL } from './insertion/background.js';
import type { Job } from './soup/job.js';

/** The number and name of each sheet's patch. A lone surface keeps its numbers; several are numbered on from 1. */
function numberPatches({ parts, sheets }: Job): { numbers: number[]; patchNames: LabelNames } {
  const numbers = sheets.map(({ patch }, sheet) => (parts.length === 1 ? patch : sheet + 1));
  const patchNames: LabelNames = {};
  sheets.forEach(({ part, patch }, sheet) => {
    const name = parts[part].surface.patchNames?.[patch];
    if (name !== undefined) patchNames[numbers[sheet]] = name;
  });
  return { numbers, patchNames };
}

/** The walls as patches, unless one plain patch would be all. Fields and sets of a lone surface come from its nearest triangle. */
function patchesOf(
  job: Job,
  work: Workpiece,
  sheetOfTag: number[],
  renumbered: Int32Array,
): TaggedTriangles | undefined {
  const { parts, sheets } = job;
  const [{ surface, tree }] = parts;
  const hasData =
    parts.length === 1 && Boolean(surface.cellData?.length || surface.cellSets?.length);
  if (sheets.length === 1 && !hasData) return undefined;
  const walls = wallsOf(work);
  const chosen = sequence(walls.patches.length).filter((face) => walls.patches[face] !== HULL);
  const triangles = pickRows(walls.triangles, 3, chosen);
  const { numbers, patchNames } = numberPatches(job);
  const middle = (t: number, k: number): number =>
    (walls.points[3 * triangles[3 * t] + k] +
      walls.points[3 * triangles[3 * t + 1] + k] +
      walls.points[3 * triangles[3 * t + 2] + k]) /
    3;
  return {
    triangles: triangles.map((v) => renumbered[v]),
    patches: chosen.map((face) => numbers[sheetOfTag[walls.patches[face]]]),
    ...(Object.keys(patchNames).length > 0 && { patchNames }),
    ...(hasData &&
      pickCellAttributes(
        surface,
        chosen.map((_, t) => closestPoint(tree, middle(t, 0), middle(t, 1), middle(t, 2)).triangle),
      )),
  };
}

/** A surface that is one named patch, like the one solid of an STL file, names its material. */
function nameMaterials({ parts, sheets, options }: Job, count: number): LabelNames {
  const { combine = 'materials', outside } = options;
  const names: LabelNames = {};
  const separate = combine === 'materials' || count === 1;
  for (let part = 0; part < count && separate && outside !== 'only'; part++) {
    const own = sheets.filter((sheet) => sheet.part === part);
    const name = own.length === 1 ? parts[part].surface.patchNames?.[own[0].patch] : undefined;
    if (name) names[part + 1] = name;
  }
  if (outside) names[outside === 'only' ? 1 : separate ? count + 1 : 2] = 'outside';
  return names;
}

/** The tets that are in a material, in model units. */
export function extract(
  job: Job,
  work: Workpiece,
  sheetOfTag: number[],
  inputCount: number,
): TetMesh {
  const { points, tets, slots, renumbered } = compact(work.mesh, (t) => work.isSolid(t));
  const boundary = patchesOf(job, work, sheetOfTag, renumbered);
  const materialNames = nameMaterials(job, inputCount);
  const named = Object.keys(materialNames).length > 0;
  const lost = job.parts.flatMap(({ surface }) =>
    [
      surface.pointData,
      surface.pointSets,
      ...(job.parts.length > 1 ? [surface.cellData, surface.cellSets] : []),
    ].flatMap((list) => (list ?? []).map(({ name }) => JSON.stringify(name))),
  );
  if (lost.length > 0) {
    job.options.onWarning?.({
      code: 'data-dropped',
      message: `the data ${lost.join(', ')} of the surface was left out: the mesh has other points and faces`,
    });
  }
  return {
    points: points.map((x) => x / job.scale),
    tets,
    // Solvers that read groups skip cells that are in none, so tagged meshes always have a material.
    ...((boundary || named) && { materials: pickRows(work.mesh.labels, 1, slots) }),
    ...(named && { materialNames }),
    ...(boundary && { boundary }),
  };
}
