import type { TetMesh, VoxelImage } from '@tetkit/core';
import {
  checkpoint,
  circumcentre,
  requirePositive,
  requireRoom,
  sequence,
  spacingOf,
  toEditable,
  toWorld,
  unpinch,
  voxelLength,
  voxelVolume,
} from '@tetkit/core/internal';
import { delaunay } from '@tetkit/delaunay';
import {
  limitGradient,
  localFeatureSize,
  type Indicators,
  type IndicatorSampler,
  type MaterialOptions,
} from '@tetkit/fields';
import { MaterialMesher, type Draft } from '@tetkit/fields/internal';
import { measureTets } from '@tetkit/quality';
import { improve } from '@tetkit/remesh';
import { Crowd } from './crowd.js';
import { sampleJunctions } from './sample-junctions.js';
import { Space } from './space.js';

/** Options of {@link meshParticles}. `size` is the longest spacing, and four voxels by default; where materials are thin it falls to half of that. */
export interface ParticleOptions extends MaterialOptions {
  /** The least dihedral angle to work for when slivers are removed, in degrees. Default: 12. */
  minDihedral?: number;
}

/** The result of {@link meshParticles}. */
export interface ParticleMesh extends TetMesh {
  /** The size that was used. */
  size: number;
}

const DEFAULT_VOXELS = 4;
const DEFAULT_ANGLE = 12;
const TETS_PER_CUBE = 60;
/** The spacing is this multiple of the local feature size, and has at most this slope along each axis (Whitaker et al. 2008, section 3). */
const PER_FEATURE_SIZE = 2.5;
const SLOPE = 0.25;
/** As shares of the spacing: the room that an inner point needs, and how far removing slivers may move an interface. */
const INNER_GAP = 0.75;
const TOLERANCE = 0.15;

/** The mean ratio below which a tet's label is in doubt. */
const SLIVER = 0.6;

function sizesOf(indicators: Indicators, size: number): VoxelImage {
  const features = localFeatureSize(indicators);
  return limitGradient(
    {
      ...features,
      values: features.values.map((feature) =>
        Math.max(size / 2, Math.min(size, PER_FEATURE_SIZE * feature)),
      ),
    },
    SLOPE,
  );
}

/** Adds points of a BCC lattice where there is room, and then of one half as wide. */
function fillInterior(space: Space, crowd: Crowd, size: number, skipped: number): void {
  const point = new Float64Array(3);
  const { extents } = space;
  for (const width of [1.1 * size, 0.55 * size]) {
    for (const shift of [0.25, 0.75]) {
      for (point[2] = shift * width; point[2] < extents[2]; point[2] += width) {
        for (point[1] = shift * width; point[1] < extents[1]; point[1] += width) {
          for (point[0] = shift * width; point[0] < extents[0]; point[0] += width) {
            const isSkipped = space.materialAt(point) === skipped;
            const spacing = space.sizeAt(point);
            const gap = (isSkipped ? 1.5 : INNER_GAP) * spacing;
            if (
              extents.every((extent, k) => Math.min(point[k], extent - point[k]) > 0.4 * spacing) &&
              crowd.hasRoom(point, gap)
            ) {
              crowd.add(point, spacing);
            }
          }
        }
      }
    }
  }
}

/** A tet goes by its circumcentre, which makes the interfaces the restricted Delaunay faces, unless that is too far off to say. */
function labelTets(space: Space, { points, tets }: TetMesh): Int32Array {
  const centre = new Float64Array(3);
  const middle = new Float64Array(3);
  return new Int32Array(tets.length / 4).map((_, t) => {
    const a = tets[4 * t];
    const b = tets[4 * t + 1];
    const c = tets[4 * t + 2];
    const d = tets[4 * t + 3];
    const radius = circumcentre(points, a, b, c, d, centre);
    for (let k = 0; k < 3; k++) {
      centre[k] += points[3 * a + k];
      middle[k] =
        (points[3 * a + k] + points[3 * b + k] + points[3 * c + k] + points[3 * d + k]) / 4;
    }
    return space.materialAt(radius < 2 * space.sizeAt(middle) ? centre : middle);
  });
}

/** The circumcentre of a sliver in an interface may fall on either side, which can make that touch itself. */
function withoutPinches(mesh: TetMesh, materials: Int32Array): Int32Array {
  const editable = toEditable(mesh, 1);
  const { labels, opposite } = editable;
  const shapes = measureTets(mesh, 'meanRatio');
  labels.fill(-1).set(materials);
  unpinch(
    editable,
    sequence(materials.length).filter(
      (t) =>
        shapes[t] < SLIVER &&
        opposite.subarray(4 * t, 4 * t + 4).some((twin) => labels[twin >> 2] !== labels[t]),
    ),
  );
  return labels.slice(0, materials.length);
}

/**
 * Meshes all materials of an image by particles (Whitaker et al. 2008): they spread over the interfaces, closer where
 * features are small, and become the vertices of a Delaunay mesh. Slivers are then removed.
 *
 * @example
 * ```ts
 * const mesh = meshParticles(fromLabels(image), { size: 5 });
 * ```
 */
export function meshParticles(indicators: Indicators, options: ParticleOptions = {}): ParticleMesh {
  const size = requirePositive('size', options.size ?? DEFAULT_VOXELS * voxelLength(indicators));
  requireRoom(indicators, size, TETS_PER_CUBE, options);
  checkpoint(options, 'sizing', 0);
  const mesher = new MaterialMesher(indicators, size, options);
  const { skipped } = mesher;
  const sizes = sizesOf(indicators, size);
  const spacing = spacingOf(indicators);
  const { signal, onProgress, minDihedral = DEFAULT_ANGLE } = options;

  const make = (sampler: IndicatorSampler): Draft => {
    const space = new Space(sampler, sizes);
    const crowd = new Crowd(size);
    sampleJunctions(indicators, space, crowd, skipped, options);
    fillInterior(space, crowd, size, skipped);
    // With the box's corners, every interface has tets on both sides.
    for (let corner = 0; corner < 8; corner++) {
      crowd.points.append(space.extents.map((extent, k) => extent * ((corner >> k) & 1)));
    }
    const mesh = delaunay(crowd.points.finish(), { signal, onProgress });
    const materials = withoutPinches(mesh, labelTets(space, mesh));
    const { points, tets } = mesh;
    for (let at = 0; at < points.length; at += 3) {
      for (let k = 0; k < 3; k++) points[at + k] = points[at + k] / spacing[k] - 0.5;
      toWorld(indicators, points, at, points);
    }
    for (let h = 0; h < tets.length && voxelVolume(indicators) < 0; h += 4) {
      [tets[h], tets[h + 1]] = [tets[h + 1], tets[h]];
    }
    return { points, tets, materials, onWalls: new Uint8Array(points.length / 3).fill(1) };
  };
  const polish = (draft: Draft): Draft => {
    const {
      points,
      tets,
      materials = draft.materials,
    } = improve(draft, {
      minDihedral,
      epsilon: (TOLERANCE * size) / 2,
      creaseAngle: 75,
      maxGrowth: 1.3,
      effort: 0.2,
      disposable: skipped < 0 ? undefined : skipped,
      signal,
      onProgress,
    }).mesh;
    return { points, tets, materials, onWalls: new Uint8Array(points.length / 3).fill(1) };
  };
  for (;;) {
    const draft = make(mesher.sampler);
    if (mesher.accepts(mesher.volumesOf(draft))) {
      return { ...mesher.finish(polish(draft)), size };
    }
  }
}
