import { boundingBox, TetkitError, type Box, type Surface, type TetMesh } from '@tetkit/core';
import { resolveLength } from '@tetkit/core/internal';
import { fieldBounds, type FieldLike } from '@tetkit/fields';
import { addLayers, checkLayerOptions, type LayeredMesh, type LayerOptions } from '@tetkit/layers';
import type { PoolOptions } from '@tetkit/workers';
import type { Audited } from './audit/figures.js';
import { keepsTriangles } from './methods/kept-surface.js';
import { requireKeptUnderLayers } from './methods/kept-under-layers.js';
import type { MesherInput, MesherInputLike, MesherOptions, Provenance } from './options.js';
import { isImage, standardInput, surfacesOf } from './prepare.js';
import { tetrahedralize, tetrahedralizeOnPool, type MesherResult } from './tetrahedralize.js';

/** Options of {@link tetrahedralizeWithLayers}. */
export interface LayeredMesherOptions
  extends MesherOptions, Pick<LayerOptions, 'layers' | 'firstLayer' | 'growth' | 'layersOn'> {}

/** A mesh with layers. The audit is of the tets before the layers were grown, which leave the walls as they are. No angle is guaranteed. */
export type LayeredResult = LayeredMesh & Provenance & Audited;

/** The patches that layers slide along may change by this share of the meshing's tolerance. */
const SIDE_SHARE = 0.25;

/** The names that meshing may give to faces of any input. */
const USUAL_PATCHES = ['boundary', 'interface'];

const BOX_SIDES = ['x-min', 'x-max', 'y-min', 'y-max', 'z-min', 'z-max'];

function shapeBox(input: MesherInput): Box | undefined {
  const surfaces = surfacesOf(input);
  if (!surfaces) return isImage(input) ? undefined : fieldBounds(input as FieldLike);
  const corners = surfaces.flatMap(({ points, triangles }) => boundingBox(points, triangles));
  return corners.every(Number.isFinite) ? boundingBox(Float64Array.from(corners)) : undefined;
}

function namesIn({ patchNames = {}, materialName }: Surface): string[] {
  return [...Object.values(patchNames), ...(materialName === undefined ? [] : [materialName])];
}

/** The names that the mesh's patches may have, unless the meshing makes names that cannot be foreseen. */
function foreseenPatches(input: MesherInput, options: LayeredMesherOptions): string[] | undefined {
  const surfaces = surfacesOf(input) ?? [];
  const makesNames = [options.splitPatches, options.regions, options.keepSheets].some(Boolean);
  if (isImage(input) || surfaces.length > 1 || makesNames) return undefined;
  return [
    ...surfaces.flatMap(namesIn),
    ...(options.patches ?? []).map(({ name }) => name),
    ...USUAL_PATCHES,
    ...(options.outside || options.bounds ? BOX_SIDES : []),
    ...(options.layersOn ?? []).filter((name) => /^(cap-)?\d+$/.test(name)),
  ];
}

/** Refuses what can be refused before the meshing, and returns the options of the layers. */
function layerOptionsOf(input: MesherInput, options: LayeredMesherOptions): LayerOptions {
  if ((options.order ?? 1) !== 1) {
    throw new TetkitError('bad-option', 'layers are of first order; leave out the order');
  }
  if (options.periodic) {
    throw new TetkitError(
      'bad-option',
      'layers would not keep the pairs of a periodic cell; leave out one of them',
    );
  }
  const { bounds, outside, epsilon, firstLayer } = options;
  const shape = shapeBox(input);
  const domain = outside ? bounds : (shape ?? bounds);
  checkLayerOptions(options, { shape, domain, patches: foreseenPatches(input, options) });
  const box = shape ?? bounds;
  return {
    ...options,
    // Like the tolerance, it is a share of the whole shape, even if the bounds cut some off.
    ...(firstLayer && shape && { firstLayer: resolveLength(firstLayer, shape) }),
    ...(epsilon && box && { sideTolerance: SIDE_SHARE * resolveLength(epsilon, box) }),
  };
}

/** The points of a mesh that are at the given places. */
function pointsAt({ points }: TetMesh, places: ArrayLike<number> = []): number[] {
  if (places.length === 0) return [];
  const keysOf = (list: ArrayLike<number>): string[] =>
    Array.from({ length: list.length / 3 }, (_, v) => [0, 1, 2].map((k) => list[3 * v + k]).join());
  const given = new Set(keysOf(places));
  return keysOf(points).flatMap((key, v) => (given.has(key) ? [v] : []));
}

function grow(
  mesh: MesherResult,
  options: LayerOptions,
  input: MesherInput,
  given: LayeredMesherOptions,
): LayeredResult {
  const { method, size, audit } = mesh;
  const layered = addLayers(mesh, { ...options, pinned: pointsAt(mesh, given.vertices) });
  if (keepsTriangles(given)) {
    requireKeptUnderLayers(surfacesOf(input) ?? [], given.keepPatches, mesh, layered);
  }
  return { ...layered, method, size, guarantee: {}, audit };
}

/**
 * {@link tetrahedralize}, and then `addLayers` of `@tetkit/layers`. Faults in the options of the layers are found first, where they can be.
 *
 * @example
 * ```ts
 * import { CellType, hybridBlock } from '@tetkit/core';
 * import { tetrahedralizeWithLayers } from '@tetkit/mesher';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const mesh = tetrahedralizeWithLayers(cube, { size: 0.5, layers: 3, firstLayer: 0.01 });
 * console.log(mesh.cellTypes.includes(CellType.prism), mesh.walls[0].coverage.toFixed(2)); // true 1.00
 * ```
 */
export function tetrahedralizeWithLayers(
  given: MesherInputLike,
  options: LayeredMesherOptions,
): LayeredResult {
  const input = standardInput(given);
  const layerOptions = layerOptionsOf(input, options);
  return grow(tetrahedralize(input, options), layerOptions, input, options);
}

/** {@link tetrahedralizeWithLayers} on this thread and the pool's. */
export async function withLayersOnPool(
  input: MesherInput,
  options: LayeredMesherOptions & PoolOptions,
): Promise<LayeredResult> {
  const layerOptions = layerOptionsOf(input, options);
  return grow(await tetrahedralizeOnPool(input, options), layerOptions, input, options);
}
