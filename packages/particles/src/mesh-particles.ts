import type { TetMesh, WithLengths } from '@tetkit/core';
import {
  boxOfImage,
  checkpoint,
  circumcentre,
  requirePositive,
  requireRoom,
  resolveLengths,
  sequence,
  spacingOf,
  toEditable,
  toWorld,
  unpinch,
  voxelLength,
  voxelVolume,
} from '@tetkit/core/internal';
import { delaunay } from '@tetkit/delaunay';
import type { Indicators, MaterialOptions } from '@tetkit/fields';
import { MaterialMesher, type Draft } from '@tetkit/fields/internal';
import { measureTets } from '@tetkit/quality';
import { improve } from '@tetkit/remesh';
import { Crowd } from './crowd.js';
import { sampleJunctions } from './sample-junctions.js';
import { Space } from './space.js';
import { spacingsOf, type Spacings } from './spacings.js';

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

/** The default size, in voxels. Its half, which is the least spacing, still spans two. */
const DEFAULT_VOXELS = 4;
/** The default least angle, in degrees. A higher one takes more time, and more tets. */
const DEFAULT_ANGLE = 12;
/** A high estimate of the tets in a cube of the size, for refusing a size that is too small. */
const TETS_PER_CUBE = 60;
/** The cube width of a lattice that fills the inside, as a share of the spacing that it serves. */
const LATTICE_WIDTH = 1.1;
/** The room that an inner point needs, as a share of the spacing. With less it would break into the interfaces' triangles. */
const INNER_GAP = 0.75;
/** The same in the skipped material, whose tets are thrown away and so may be large. */
const SKIPPED_GAP = 1.5;
/** The same from the sides of the box, where a nearer point would make flat tets. */
const SIDE_GAP = 0.4;
/** A circumcentre that is farther from its tet than this many spacings says nothing of its material. */
const MAX_RADIUS = 2;
/** The mean ratio below which a tet's label is in doubt. */
const SLIVER = 0.6;
/** How far removing slivers may move an interface, as a share of the least spacing. */
const TOLERANCE = 0.15;

/** How slivers are removed. */
const POLISH = {
  /** Only folds this sharp are kept as creases; gentler ones come from sampling a smooth interface. */
  creaseAngle: 75,
  /** The most by which the number of tets may grow. */
  maxGrowth: 1.3,
  /** Low, since only the slivers need work. */
  effort: 0.2,
} as const;

/** Adds a point inside a material, unless it is too near to another point or to a side of the box. */
function offerInnerPoint(space: Space, crowd: Crowd, point: Float64Array, skipped: number): void {
  const spacing = space.sizeAt(point);
  const gap = (space.materialAt(point) === skipped ? SKIPPED_GAP : INNER_GAP) * spacing;
  const isClearOfSides = space.extents.every(
    (extent, k) => Math.min(point[k], extent - point[k]) > SIDE_GAP * spacing,
  );
  if (isClearOfSides && crowd.hasRoom(point, gap)) crowd.add(point, spacing);
}

/** Offers the points of a BCC lattice that lie where the spacing is under a limit. */
function offerLattice(
  space: Space,
  crowd: Crowd,
  width: number,
  limit: number,
  skipped: number,
): void {
  const point = new Float64Array(3);
  const { extents } = space;
  for (const shift of [0.25, 0.75]) {
    for (point[2] = shift * width; point[2] < extents[2]; point[2] += width) {
      for (point[1] = shift * width; point[1] < extents[1]; point[1] += width) {
        for (point[0] = shift * width; point[0] < extents[0]; point[0] += width) {
          if (space.sizeAt(point) < limit) offerInnerPoint(space, crowd, point, skipped);
        }
      }
    }
  }
}

/** Adds points of a BCC lattice where there is room, then of one half as wide, and so on down to the least spacing. */
function fillInterior(
  space: Space,
  crowd: Crowd,
  { most, least }: Spacings,
  skipped: number,
): void {
  for (let served = most; 2 * served > least; served /= 2) {
    offerLattice(space, crowd, LATTICE_WIDTH * served, 4 * served, skipped);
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
    return space.materialAt(radius < MAX_RADIUS * space.sizeAt(middle) ? centre : middle);
  });
}

/** The circumcentre of a sliver in an interface may fall on either side, which can make that touch itself. */
function withoutPinches(mesh: TetMesh, materials: Int32Array): Int32Array {
  const editable = toEditable(mesh, 1);
  const { labels, opposite } = editable;
  const shapes = measureTets(mesh, 'meanRatio');
  labels.fill(-1).set(materials);
  const isAtInterface = (t: number): boolean =>
    opposite.subarray(4 * t, 4 * t + 4).some((twin) => labels[twin >> 2] !== labels[t]);
  const doubtful = sequence(materials.length).filter((t) => shapes[t] < SLIVER && isAtInterface(t));
  unpinch(editable, doubtful);
  return labels.slice(0, materials.length);
}

/** Takes a mesh from a {@link Space} to the image's world coordinates, in place, and keeps its tets positive. */
function moveToWorld({ points, tets }: TetMesh, indicators: Indicators): void {
  const spacing = spacingOf(indicators);
  for (let at = 0; at < points.length; at += 3) {
    for (let k = 0; k < 3; k++) points[at + k] = points[at + k] / spacing[k] - 0.5;
    toWorld(indicators, points, at, points);
  }
  if (voxelVolume(indicators) >= 0) return;
  for (let h = 0; h < tets.length; h += 4) [tets[h], tets[h + 1]] = [tets[h + 1], tets[h]];
}

/** A draft in which any point may be on an interface. */
function draftOf({ points, tets }: TetMesh, materials: Int32Array): Draft {
  return { points, tets, materials, onWalls: new Uint8Array(points.length / 3).fill(1) };
}

/** Samples the interfaces and the inside, triangulates the samples, and labels the tets. */
function triangulate(
  indicators: Indicators,
  space: Space,
  spacings: Spacings,
  skipped: number,
  options: ParticleOptions,
): Draft {
  const { signal, onProgress } = options;
  const crowd = new Crowd(Math.sqrt(2 * spacings.least * spacings.most));
  sampleJunctions(indicators, space, crowd, skipped, options);
  fillInterior(space, crowd, spacings, skipped);
  // With the box's corners, every interface has tets on both sides.
  for (let corner = 0; corner < 8; corner++) {
    crowd.points.append(space.extents.map((extent, k) => extent * ((corner >> k) & 1)));
  }
  const mesh = delaunay(crowd.points.finish(), { signal, onProgress });
  const materials = withoutPinches(mesh, labelTets(space, mesh));
  moveToWorld(mesh, indicators);
  return draftOf(mesh, materials);
}

function removeSlivers(
  draft: Draft,
  leastSpacing: number,
  skipped: number,
  options: ParticleOptions,
): Draft {
  const { signal, onProgress, minDihedral = DEFAULT_ANGLE } = options;
  const { mesh } = improve(draft, {
    ...POLISH,
    minDihedral,
    epsilon: TOLERANCE * leastSpacing,
    disposable: skipped < 0 ? undefined : skipped,
    signal,
    onProgress,
  });
  return draftOf(mesh, mesh.materials ?? draft.materials);
}

/**
 * Meshes all materials of an image by particles (Whitaker et al. 2008): they spread over the interfaces, closer where
 * features are small, and become the vertices of a Delaunay mesh. Slivers are then removed.
 *
 * @example
 * ```ts
 * import { fromLabels } from '@tetkit/fields';
 * import { meshParticles } from '@tetkit/particles';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const mesh = meshParticles(fromLabels(image), { size: 2 });
 * console.log([...new Set(mesh.materials)].sort()); // [ 1, 2 ]
 * ```
 */
export function meshParticles(
  indicators: Indicators,
  givenOptions: WithLengths<ParticleOptions> = {},
): ParticleMesh {
  const options = resolveLengths(givenOptions, () => boxOfImage(indicators));
  const size = requirePositive('size', options.size ?? DEFAULT_VOXELS * voxelLength(indicators));
  requireRoom(indicators, size, TETS_PER_CUBE, options);
  checkpoint(options, 'sizing', 0);
  const mesher = new MaterialMesher(indicators, size, options);
  const { skipped } = mesher;
  const spacings = spacingsOf(indicators, size, options);
  // A draft whose volumes are off changes the sampler's bias, and the image is sampled again.
  for (;;) {
    const space = new Space(mesher.sampler, spacings.image);
    const draft = triangulate(indicators, space, spacings, skipped, options);
    if (mesher.accepts(mesher.volumesOf(draft))) {
      mesher.closePinches(draft);
      return { ...mesher.finish(removeSlivers(draft, spacings.least, skipped, options)), size };
    }
  }
}
