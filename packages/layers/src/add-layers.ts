import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  validate,
  type HybridMesh,
  type TetMesh,
  type TetMeshLike,
  type Warning,
  type WithLengths,
} from '@tetkit/core';
import { checkpoint, standardArguments } from '@tetkit/core/internal';
import { assemble, type Grown } from './assemble.js';
import { carryOver, hasLayerField } from './carry-over.js';
import { findDirections, stretchOf } from './directions.js';
import { Front } from './front.js';
import { Grower } from './grower.js';
import { findHeld, type Job } from './held.js';
import { Interior } from './interior.js';
import { findGaps, planLengths, wantedHeights } from './lengths.js';
import { profileOf, stackTooHigh, type LayerOptions, type Profile } from './options.js';
import { isBoxSide } from './patch-names.js';
import { Polisher } from './polisher.js';
import { findRegions, markWalls, Role, type Region } from './regions.js';
import { reportWalls, warnOfFailures, type WallReport } from './report.js';
import { findSlides } from './rims.js';
import { warnOfSqueezing } from './squeezed-tets.js';
import { Stacks } from './stacks.js';

/** A mesh of prisms, pyramids and tets. Its cell field `layer` counts from 1 at the wall, and is 0 beyond the layers. */
export interface LayeredMesh extends HybridMesh {
  /** What the layers have reached on each patch that has them. */
  walls: WallReport[];
}

/** A region that is ready to grow. */
interface Prepared extends Grown {
  gaps: Float64Array;
}

function requireValid(mesh: TetMesh): void {
  const isHarmless = (code: string): boolean => ['unused-point', 'coincident-point'].includes(code);
  const fault = validate(mesh).faults.find(({ code }) => !isHarmless(code));
  if (fault) {
    const message = `layers need a valid mesh, but ${fault.message}; improve the mesh first`;
    throw new TetkitError('bad-mesh', message);
  }
  if (mesh.tets.length === 0) {
    throw new TetkitError('no-volume', 'there is no tet to grow layers into; mesh the shape first');
  }
}

function shapeDiagonal({ points, tets }: TetMesh, regions: Region[]): number {
  const own = regions.flatMap(({ faces }) => faces.filter(({ name }) => !isBoxSide(name)));
  const vertices = own.length > 0 ? Int32Array.from(own.flatMap(({ corners }) => corners)) : tets;
  return boxDiagonal(boundingBox(points, vertices));
}

function prepare(job: Job, region: Region, profile: Profile): Prepared {
  const { points } = job.mesh;
  const front = new Front(points, region.faces);
  const held = findHeld(job, region, front);
  const interior = new Interior(points, region, held);
  const slides = findSlides(points, region.faces, front);
  const onCurves = new Set(held.edges);
  const heights = wantedHeights(front, profile).map((height, column) => {
    const foot = front.feet[column];
    return interior.isFrozen(foot) || onCurves.has(foot) ? 0 : height;
  });
  const directions = findDirections(front, slides, heights);
  const wanted = heights.map((height, n) => height * stretchOf(front, n, directions[n]));
  const aim = { front, slides, directions, wanted };
  const grower = new Grower(aim, new Stacks(front, profile), interior);
  return { region, grower, gaps: findGaps(points, region.faces, aim) };
}

/** Throws if no column has room for the stack in its half of the gap. Those on a rim graze the faces, and say nothing. */
function requireRoom(prepared: Prepared[], profile: Profile): void {
  let room = 0;
  for (const { grower, gaps } of prepared) {
    gaps.forEach((gap, column) => {
      if (!grower.aim.slides[column]) room = Math.max(room, gap / 2);
    });
  }
  const { layers, levels, firstHeight = 0 } = profile;
  if (room > 0 && room < firstHeight * levels[layers]) throw stackTooHigh(profile, room);
}

/**
 * Grows layers of prisms on the walls of a tet mesh, and pushes the tets back. The walls keep their triangles exactly.
 * Where there is no room the layers get thinner, and then stop, closed by pyramids and tets. The result is always valid.
 *
 * @example
 * ```ts
 * import { CellType } from '@tetkit/core';
 * import { addLayers } from '@tetkit/layers';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const layered = addLayers(mesh, { layers: 3, firstLayer: 0.01 });
 * console.log(layered.cellTypes.filter((type) => type === CellType.prism).length); // 12
 * ```
 */
export function addLayers(
  given: TetMeshLike,
  givenOptions: WithLengths<LayerOptions>,
): LayeredMesh {
  const [mesh, options] = standardArguments(given, givenOptions);
  checkpoint(options, 'preparing layers', 0);
  requireValid(mesh);
  const regions = findRegions(mesh);
  const diagonal = shapeDiagonal(mesh, regions);
  const profile = profileOf(options, diagonal);
  markWalls(mesh, regions, options.layersOn);
  const prepared = regions
    .filter(({ faces }) => faces.some(({ role }) => role === Role.wall))
    .map((region) => prepare({ mesh, regions, options, diagonal }, region, profile));
  requireRoom(prepared, profile);

  const failures: Warning[] = [];
  for (const { grower, gaps } of prepared) {
    grower.grow(planLengths(grower.aim, gaps, profile), options);
    grower.dropThinLayers();
    failures.push(...warnOfFailures(grower.stacks, new Polisher(grower).polish(options)));
  }

  const layered = carryOver(mesh, assemble(mesh, regions, prepared));
  const { walls, warnings } = reportWalls(
    prepared.map(({ grower }) => grower.stacks),
    profile,
  );
  if (options.onWarning) warnings.push(...warnOfSqueezing(mesh, layered));
  if (hasLayerField(mesh)) {
    const message =
      'the cell field "layer" was replaced by that of the layers; rename it to keep it';
    warnings.push({ code: 'data-dropped', message });
  }
  for (const warning of [...warnings, ...failures]) options.onWarning?.(warning);
  return { ...layered, walls };
}
