/* The two steps before meshing: what the file holds, and the naming of its faces. */
import { joinSolids } from '@tetkit/cad';
import { CellType, toTetMesh, type Surface, type TaskOptions } from '@tetkit/core';
import { inspectMesh, tagMesh, type MeshInventory } from '@tetkit/mesher';
import { poorAnglesWarning } from '@tetkit/quality';
import type { Maker } from '../jobs/protocol.js';
import type { Settings } from '../pipelines/controls.js';
import { ALARM } from '../scenes/colours.js';
import { patchPaint } from '../scenes/paints.js';
import type { Scene, Solid } from '../scenes/scene.js';
import { count } from '../scenes/solids.js';
import { Chain, type Made } from './chain.js';
import { outlineInverted, withPlace } from './faults.js';
import { NO_ROWS } from './lists.js';
import type { Memory } from './memory.js';
import { meshing, methodFor, namingOf } from './meshing.js';
import type { Source } from './source.js';
import { ownNames } from './values.js';
import {
  defectsOf,
  describeBounds,
  describeExtent,
  describeSurfaces,
  patchedView,
  surfaceSolid,
} from './views.js';

/** What every step works from. */
export interface Bench {
  source: Source;
  memory: Memory;
  settings: Settings;
}

/** The part of a scene that depends on the step. */
export type Picture = Omit<Scene, 'frame' | 'code'>;

/** The parts of an input are inspected apart, since solids that touch are no defect. */
function inspect({ source, memory }: Bench, task: TaskOptions): Promise<MeshInventory[]> {
  const parts = source.solids ? [source.solids.mesh] : (source.surfaces ?? []);
  return memory.recall('inspecting', 'inventories', task, () =>
    parts.map((part) => inspectMesh(part, { outlines: true })),
  );
}

/** The mesh before any face is named. Its warnings wait for the step that shows the real one. */
function unnamedMesh(
  { source, memory, settings }: Bench,
  { onProgress }: TaskOptions,
): Promise<Made> {
  const [first] = meshing(source, {
    ...settings,
    patches: NO_ROWS,
    sizes: NO_ROWS,
    boxes: NO_ROWS,
  });
  const operation = first && { ...first, stage: 'making a first mesh' };
  return new Chain(source.paths, memory).add(operation).run({ onProgress });
}

/** A name on the whole of a lone surface is that of its material, and no patch. */
function withoutLoneName(surfaces: Surface[]): Surface[] {
  const [{ points, triangles, patches }] = surfaces;
  return surfaces.length === 1 && new Set(patches).size === 1 ? [{ points, triangles }] : surfaces;
}

function showSurfaces(surfaces: Surface[], inventories: MeshInventory[], paths: string[]): Picture {
  const solid = surfaceSolid(withoutLoneName(surfaces));
  const names = surfaces.map(
    ({ materialName }, n) => materialName ?? paths.at(n) ?? `part ${n + 1}`,
  );
  const { defects, lines } = defectsOf(inventories, names);
  return {
    panels: [{ solid, lines }],
    paints: [patchPaint(solid.patchNames ?? [], [])],
    facts: describeSurfaces(solid, inventories),
    figures: [],
    defects,
    allClear: 'No defects: the surface is closed and clean.',
  };
}

export async function showFile(bench: Bench, task: TaskOptions): Promise<Picture> {
  const { surfaces, solids, scanFacts = [], bounds, paths } = bench.source;
  const inventories = await inspect(bench, task);
  const extent = describeExtent(bounds);
  if (surfaces) {
    const picture = showSurfaces(surfaces, inventories, paths);
    return { ...picture, facts: [extent, ...picture.facts] };
  }
  // A scan or a cloud of points has no faces to draw.
  const mesh = solids?.mesh ?? (await unnamedMesh(bench, task)).mesh;
  const { solid, facts, paints, ...quality } = patchedView(mesh, []);
  const [byPatch, byQuality, byMaterial, ...byFields] = paints;
  const ordered = [byMaterial, byPatch, byQuality, ...byFields];
  if (!solids) {
    const panels = [{ solid, caption: 'A first mesh of the file' }];
    return { panels, paints: ordered, facts: [extent, ...scanFacts], figures: [] };
  }
  const defects = defectsOf(inventories, paths).defects.map((each) => withPlace(each, solids.mesh));
  const isTets = solid.cellTypes.every((type) => type === CellType.tet);
  const tets = { points: solid.points, tets: solid.cells };
  const poor = isTets ? poorAnglesWarning(tets, 'the step "Mesh" can improve them') : undefined;
  if (poor) defects.push(poor);
  const hasInverted = defects.some(({ code }) => code === 'not-positive');
  const lines = hasInverted
    ? [{ points: outlineInverted(solids.mesh), colour: ALARM, isMark: true }]
    : [];
  return {
    ...quality,
    panels: [{ solid, lines }],
    paints: ordered,
    facts: [extent, ...facts],
    defects,
    allClear: 'No defects: the mesh is valid.',
  };
}

/**
 * The faces with the names that they will have. A closed surface shows them at once. Anything else is meshed first,
 * since only then does it have all its faces: the caps of open ends, those where parts cross, and those of a scan.
 */
async function namedFaces(bench: Bench, task: TaskOptions): Promise<Solid> {
  const { source, settings } = bench;
  const method = methodFor(source, settings);
  const naming = { ...namingOf(settings, method), onWarning: task.onWarning };
  const isClosed = (await inspect(bench, task)).every(({ holes }) => holes.length === 0);
  if (source.surfaces && source.paths.length === 1 && isClosed) {
    const surfaces = withoutLoneName(source.surfaces);
    const whole = surfaces.length > 1 ? joinSolids(surfaces) : surfaces[0];
    return surfaceSolid([naming.patches ? tagMesh(whole, naming) : whole]);
  }
  const { mesh } = await unnamedMesh(bench, task);
  // The method envelope will cut the faces along a patch's border, so its area will be right.
  const onWarning: TaskOptions['onWarning'] = (warning) => {
    if (method !== 'envelope' || warning.code !== 'patch-area') task.onWarning?.(warning);
  };
  return patchedView(tagMesh(toTetMesh(mesh), { ...naming, onWarning }), []).solid;
}

export async function showFaces(bench: Bench, task: Parameters<Maker>[1]): Promise<Picture> {
  const solid = await namedFaces(bench, task);
  const names = solid.patchNames ?? [];
  const own = ownNames(bench.settings);
  task.onLimits({ patchNames: { choices: names }, allNames: { choices: names } });
  return {
    panels: [{ solid }],
    paints: [patchPaint(names, own, own.length > 0)],
    facts: [['Patches', count(names.length)], ...describeBounds(bench.source.bounds)],
    figures: [],
  };
}
