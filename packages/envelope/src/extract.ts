import type { LabelNames, TaggedTriangles, TetMesh } from '@tetkit/core';
import { compact, pickCellAttributes, pickRows, sequence } from '@tetkit/core/internal';
import { wallsOf, type Editor } from '@tetkit/editing';
import { closestPoint } from '@tetkit/surface';
import { HULL } from './insertion/background.js';
import { patchesOfSheets } from './naming/sheet-patches.js';
import { ENVELOPE_DEFAULTS } from './options.js';
import type { Job } from './soup/job.js';
import { outsideMaterialOf } from './soup/materials.js';
import type { Part } from './soup/parts.js';

/** For each of some triangles, the triangle of a part that is nearest to its centroid. */
function nearestTriangles({ tree }: Part, points: Float64Array, triangles: Int32Array): Int32Array {
  return sequence(triangles.length / 3).map((t) => {
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const centroid = (k: number): number => (points[a + k] + points[b + k] + points[c + k]) / 3;
    return closestPoint(tree, centroid(0), centroid(1), centroid(2)).triangle;
  });
}

/** The walls as patches, unless one plain patch would be all. Fields and sets of a lone surface come from its nearest triangle. */
function patchesOf(
  job: Job,
  editor: Editor,
  sheetOfTag: number[],
  renumbered: Int32Array,
): TaggedTriangles | undefined {
  const { parts, sheets } = job;
  const { surface } = parts[0];
  const hasData =
    parts.length === 1 && Boolean(surface.cellData?.length || surface.cellSets?.length);
  if (sheets.length === 1 && !hasData && !job.patchNames) return undefined;

  const walls = wallsOf(editor.mesh);
  const chosen = sequence(walls.patches.length).filter((face) => walls.patches[face] !== HULL);
  const triangles = pickRows(walls.triangles, 3, chosen);
  const { numbers, patchNames } = patchesOfSheets(job);
  const boundary: TaggedTriangles = {
    triangles: triangles.map((v) => renumbered[v]),
    patches: chosen.map((face) => numbers[sheetOfTag[walls.patches[face]]]),
  };
  if (Object.keys(patchNames).length > 0) boundary.patchNames = patchNames;
  if (!hasData) return boundary;
  const sources = nearestTriangles(parts[0], walls.points, triangles);
  return { ...boundary, ...pickCellAttributes(surface, sources) };
}

/** A part's own name, or else that of its patch if it has only one, like the one solid of an STL file. */
function nameOfPart({ parts }: Job, part: number): string | undefined {
  const { materialName, patchNames } = parts[part].surface;
  const own = parts[part].patches;
  return materialName ?? (own.length === 1 ? patchNames?.[own[0]] : undefined);
}

/** A material that is one input takes that input's name. The space round the shape is called `outside`. */
function nameMaterials(job: Job, inputCount: number): LabelNames {
  const { combine = ENVELOPE_DEFAULTS.combine, outside } = job.options;
  const names: LabelNames = {};
  const inputsAreMaterials = outside !== 'only' && (combine === 'materials' || inputCount === 1);
  if (inputsAreMaterials) {
    for (let part = 0; part < inputCount; part++) {
      const name = nameOfPart(job, part);
      if (name) names[part + 1] = name;
    }
  }
  if (outside) names[outsideMaterialOf(inputCount, job.options)] = 'outside';
  return names;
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
export function extract(
  job: Job,
  editor: Editor,
  sheetOfTag: number[],
  inputCount: number,
): TetMesh {
  const { points, tets, slots, renumbered } = compact(editor.mesh, (t) => editor.isSolid(t));
  const boundary = patchesOf(job, editor, sheetOfTag, renumbered);
  const materialNames = nameMaterials(job, inputCount);
  const hasNames = Object.keys(materialNames).length > 0;
  warnOfLostData(job);

  const mesh: TetMesh = { points: points.map((x) => x / job.scale), tets };
  // Solvers that read groups skip cells that are in none, so tagged meshes always have a material.
  if (boundary || hasNames) mesh.materials = pickRows(editor.mesh.labels, 1, slots);
  if (hasNames) mesh.materialNames = materialNames;
  if (boundary) mesh.boundary = boundary;
  return mesh;
}
