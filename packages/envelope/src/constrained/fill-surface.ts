import {
  boundingBox,
  TetkitError,
  type Box,
  type Surface,
  type SurfaceLike,
  type TetMesh,
  type WithLengths,
} from '@tetkit/core';
import { checkpoint, requireTets, requireWellFormed } from '@tetkit/core/internal';
import { recoverSurface, refineWithinWalls } from '@tetkit/delaunay';
import { Editor, TetShape, VertexKind } from '@tetkit/editing';
import { holdVolumes } from '../optimisation/volume-limit.js';
import { noVolume } from '../soup/job.js';
import { settingsOf, startClock, type Settings } from '../soup/settings.js';
import { standardSoup } from '../standard-soup.js';
import { boxGrid } from './box-grid.js';
import { extractFilled } from './extract-filled.js';
import { improveInside, toolsFor } from './improve-inside.js';
import { joinInputs, sheetOf } from './join-inputs.js';
import { labelMaterials, labelSpaces } from './label-spaces.js';
import { missedSizeWarning } from './missed-size.js';
import { keptSheets, nameMaterials, nameSpaces, numberPatches } from './names.js';
import { nestedShellWarning } from './nested-shells.js';
import { fixAllWalls, freeSomeWalls, type OpenWalls } from './open-walls.js';
import { refuseForeignOptions, type FillOptions } from './options.js';
import { coarsenWalls, splitLongEdges } from './remesh-walls.js';
import { requireClosed } from './require-closed.js';
import { IMPROVING, REMESHING, TETS_PER_CUBED_SIZE } from './schedule.js';
import { sizesOf, type SizeAt } from './sizes.js';
import { lostTriangleWarnings, surveySolids } from './survey-solids.js';

/** The result of {@link fillSurface}. */
export interface FilledSurface extends TetMesh {
  /** The largest size that was asked for, in model units; infinite if the triangles alone gave the sizes. */
  size: number;
  /** The tolerance of the patches that were remeshed, in model units. */
  epsilon: number;
  /** The given triangles round each material, facing out, with that material as their patch. */
  solids: Surface & { patches: Int32Array };
}

/** The box round the triangles of all inputs. */
function boxOfInputs(inputs: Surface[]): Box {
  for (const input of inputs) requireWellFormed(input);
  const used = inputs.filter(({ triangles }) => triangles.length > 0);
  const corners = used.flatMap(({ points, triangles }) => boundingBox(points, triangles));
  const box = boundingBox(Float64Array.from(corners));
  if (![0, 1, 2].every((k) => box[k] < box[k + 3])) throw noVolume();
  return box;
}

/** The settings of the envelope method, with a box only if it is to be filled. */
function settingsFor(inputs: Surface[], options: FillOptions): Settings {
  refuseForeignOptions(options);
  const box = boxOfInputs(inputs);
  const settings = settingsOf(options, inputs.length, box);
  const { bounds, size, scale, maxTets } = settings;
  if (!bounds) return settings;
  const gaps = [0, 1, 2].flatMap((k) => [box[k] - bounds[k], bounds[k + 3] - box[k + 3]]);
  if (options.outside ? Math.min(...gaps) <= 0 : Math.min(...gaps) < 0) {
    throw new TetkitError(
      'bad-option',
      `the bounds would cut or touch a surface whose triangles are kept; give bounds that are clear of ${box.join(',')}`,
    );
  }
  if (!options.outside) return { ...settings, bounds: undefined };
  const cubes = [0, 1, 2].reduce(
    (n, k) => n * (1 + ((bounds[k + 3] - bounds[k]) * scale) / size),
    1,
  );
  requireTets(TETS_PER_CUBED_SIZE * cubes, maxTets, size / scale);
  return settings;
}

/** Brings the mesh to its sizes, and raises its angles. */
function refineAndImprove(
  open: OpenWalls,
  sizeAt: SizeAt,
  settings: Settings,
  options: FillOptions & { isLate: () => boolean },
): void {
  const { mesh, constraints, guard } = open;
  const metric = new TetShape({ needleWeight: guard.fixed ? IMPROVING.needleWeight : 3 });
  if (!guard.fixed) {
    const { toolbox, sweeps } = toolsFor(new Editor({ ...open, metric }));
    while (splitLongEdges(toolbox.editor, sizeAt) > 0 && !options.isLate()) {
      checkpoint(options, 'splitting', 0);
      sweeps.flip(REMESHING.bar);
    }
  }
  refineWithinWalls(mesh, { ...options, sizeAt, grading: settings.grading });
  constraints.setKind(mesh.vertexTets.length, VertexKind.inner);

  const tools = toolsFor(holdVolumes(settings, new Editor({ ...open, metric })));
  if (!guard.fixed) coarsenWalls(tools, sizeAt, options);
  improveInside(tools, options, options.isLate);
}

function warnOfShortfalls(inputs: Surface[], options: FillOptions, isLate: boolean): void {
  const data = inputs.flatMap(({ pointData = [], pointSets = [], cellData = [], cellSets = [] }) =>
    [...pointData, ...pointSets, ...cellData, ...cellSets].map(({ name }) => JSON.stringify(name)),
  );
  if (inputs.length > 1 && data.length > 0) {
    options.onWarning?.({
      code: 'data-dropped',
      message: `the data ${data.join(', ')} of the surfaces was left out; it is kept only for a single input`,
    });
  }
  if (isLate) {
    options.onWarning?.({
      code: 'time-limit',
      message: `the time limit of ${options.timeLimit} s was reached; the mesh is valid, but its tets may be large or poor`,
    });
  }
}

/**
 * Fills closed surfaces with tets, so that the mesh's boundary is exactly their triangles. The surfaces' vertices are the
 * mesh's first, in their order, and points are added only inside. Throws `bad-mesh` if a surface is open or crosses itself.
 *
 * @example
 * ```ts
 * import { boundaryFaces, hybridBlock } from '@tetkit/core';
 * import { fillSurface } from '@tetkit/envelope';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const mesh = fillSurface(cube);
 * console.log(boundaryFaces(mesh).parents.length === cube.triangles.length / 3); // true
 * ```
 */
export function fillSurface(
  input: SurfaceLike | SurfaceLike[],
  givenOptions: WithLengths<FillOptions> = {},
): FilledSurface {
  const [inputs, options] = standardSoup<FillOptions>(input, givenOptions);
  const isLate = startClock(options);
  const settings = settingsFor(inputs, options);
  const { bounds, scale } = settings;

  // 1. Make one surface of the inputs, and of the box if the outside is wanted.
  const joined = joinInputs(bounds ? [...inputs, boxGrid(bounds, settings.size / scale)] : inputs);
  if (joined.triangles.length === 0) throw noVolume();
  requireClosed(joined, Boolean(options.regions));
  const patches = numberPatches(joined);
  const isKept = keptSheets(joined, inputs.length, patches, options.keepPatches);
  const surface = {
    points: joined.points.map((x) => x * scale),
    triangles: joined.triangles,
    patches: joined.sources.map((_, t) => sheetOf(joined, t)),
  };

  // 2. Mesh a box so that every triangle is a face, and find the material of each tet.
  const mesh = recoverSurface(surface, { ...options, scale });
  const insides = labelSpaces(mesh, joined);
  const mayHaveCavities = insides.length > 2 && inputs.length === 1 && !options.regions;
  const nested = mayHaveCavities && nestedShellWarning(mesh, joined, insides);
  if (nested) options.onWarning?.(nested);
  if (!options.regions) labelMaterials(mesh, insides, settings.materialOf);
  const materialNames = options.regions
    ? nameSpaces(mesh, joined, settings)
    : nameMaterials(joined, inputs.length, options);
  const solids = surveySolids(mesh, joined);
  if (solids.volumes.size === 0) throw noVolume();
  const unused = solids.unused.filter((t) => isKept[surface.patches[t]]);
  for (const warning of lostTriangleWarnings(joined, unused)) options.onWarning?.(warning);

  // 3. Find the sizes. Those of the triangles are enough, unless some are to be remeshed.
  const keepsAll = isKept.every(Boolean);
  const hasSize = (options.size ?? options.maxVolume) !== undefined;
  const most = hasSize || !keepsAll ? settings.size : Infinity;
  const volume = [...solids.volumes.values()].reduce((sum, own) => sum + own);
  requireTets(
    (TETS_PER_CUBED_SIZE * volume) / (most * most * most),
    settings.maxTets,
    most / scale,
  );
  const sized = { surface, patches, isKept, materialNames, solids };
  const sizeAt = sizesOf(sized, most, settings, options);

  // 4. Refine and improve, with the kept triangles fixed.
  const open = keepsAll ? fixAllWalls(mesh, joined) : freeSomeWalls(mesh, joined, isKept, settings);
  refineAndImprove(open, sizeAt, settings, { ...options, isLate });
  const asksForSizes =
    hasSize || Boolean(options.sizing) || Object.keys(options.sizeOf ?? {}).length > 0;
  const missed = asksForSizes && missedSizeWarning(open.mesh, sizeAt, scale);
  if (missed) options.onWarning?.(missed);
  warnOfShortfalls(inputs, options, isLate());

  const isTagged = joined.sheets.length > 1 || Boolean(options.regions) || solids.hasInnerWalls;
  const lone = inputs.length === 1 ? inputs[0] : undefined;
  return {
    ...extractFilled(open, joined, { ...patches, materialNames, isTagged, lone }, scale),
    size: most / scale,
    epsilon: settings.epsilon / scale,
    solids: solids.surface,
  };
}
