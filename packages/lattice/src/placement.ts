import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  type Box,
  type TaskOptions,
  type Vec3,
} from '@tetkit/core';
import {
  boxCenter,
  growBox,
  requireBox,
  requirePositive,
  suggestSize,
} from '@tetkit/core/internal';
import { clip, fieldBounds, type FieldLike } from '@tetkit/fields';

/** Where to lay a lattice. */
export interface LatticeOptions extends TaskOptions {
  /** The width of a cube, which is the length of the long edges. */
  size: number;
  /** The shape is cut off at this box. Default: the field's own bounds. */
  bounds?: Box;
  /**
   * Points inside the shape. Only the parts that hold one are meshed, and they are found by walking
   * the lattice from there, so the field needs no bounds. Default: every part within the bounds.
   */
  seeds?: readonly Vec3[];
  /** A corner of the lattice. Default: the middle of the bounds, or without any the first seed. */
  origin?: Vec3;
  /** The most working memory for the lattice, in bytes, up to 16 GiB. Default: 4 GiB. */
  maxBytes?: number;
}

/** Where a lattice lies, which part of it is wanted, and how much memory it may take. */
export interface Placement {
  origin: Vec3;
  size: number;
  bounds: Box;
  maxBytes: number;
  /**
   * Keep only the blocks within two cubes of the surface, and the inside blocks next to those. A
   * block that is missing may then be inside too, and memory follows the surface's area.
   */
  bandOnly?: boolean;
  /** Keep only the blocks in this box. No edge that leaves it is cut. */
  region?: Box;
  /** Points inside the parts to find, in place of a search through the bounds. */
  seeds?: readonly Vec3[];
  /** Told early how many blocks will lie on the surface, or how many points are inside, so that it can throw. */
  forecast?: (counts: { surfaceBlocks?: number; insidePoints?: number }) => void;
}

/** The default limit on the working memory of a lattice: 4 GiB. */
const DEFAULT_MAX_BYTES = 2 ** 32;

/** A point takes about 8 bytes, and its index must fit 31 bits. */
const HARD_MAX_BYTES = 2 ** 34;

/** At this share of the largest coordinate, rounding moves a point by about 1e-7 of a cube: too little to change a guaranteed angle. */
const LEAST_SIZE_OF_COORDINATE = 1e-9;

/** At this share of the bounds' diagonal, coordinates in half cubes still fit 32 bits with room to spare. */
const LEAST_SIZE_OF_DIAGONAL = 1e-7;

/** The origin may be this many cubes from the bounds, for the same reason. */
const MAX_ORIGIN_DISTANCE = 1e8;

function requireSeeds(seeds: readonly Vec3[]): void {
  const isPoint = (seed: Vec3): boolean => seed.length === 3 && seed.every(Number.isFinite);
  if (seeds.length > 0 && seeds.every(isPoint)) return;
  throw new TetkitError('bad-option', 'seeds must be one or more points of three finite numbers');
}

/** What stands in for the bounds of a field that has none. */
function boundsOfSeeds(seeds: readonly Vec3[] | undefined, size: number): Box {
  if (!seeds) throw new TetkitError('bad-option', 'the field is unbounded; give bounds or seeds');
  return growBox(boundingBox(Float64Array.from(seeds.flat())), size);
}

function requireVolume(bounds: Box): void {
  if (bounds[0] < bounds[3] && bounds[1] < bounds[4] && bounds[2] < bounds[5]) return;
  throw new TetkitError(
    'no-volume',
    'the shape encloses no volume: its bounding box is flat or empty',
  );
}

function requireOrigin(origin: Vec3, bounds: Box, size: number): void {
  const isNear = (x: number, axis: number): boolean =>
    Math.abs(x - bounds[axis]) < MAX_ORIGIN_DISTANCE * size;
  if (origin.length === 3 && origin.every(isNear)) return;
  throw new TetkitError(
    'bad-option',
    'origin must be three numbers within 1e8 sizes of the bounds',
  );
}

/** Throws unless positions on the lattice are exact enough for its angles to mean anything. */
function requireResolvable(bounds: Box, size: number): void {
  const least = Math.max(
    LEAST_SIZE_OF_COORDINATE * Math.max(...bounds.map(Math.abs)),
    LEAST_SIZE_OF_DIAGONAL * boxDiagonal(bounds),
  );
  if (size >= least) return;
  throw new TetkitError(
    'limit-exceeded',
    `size ${Number(size.toPrecision(3))} is below what 64-bit coordinates resolve within these bounds; use a size well above ${suggestSize(least)}, or move the shape nearer the origin`,
  );
}

/** Checks the options, and returns the field to sample and where. */
export function placeLattice(
  input: FieldLike,
  options: LatticeOptions,
): { field: FieldLike; placement: Placement } {
  const { seeds } = options;
  const size = requirePositive('size', options.size);
  const wantedBytes = requirePositive('maxBytes', options.maxBytes ?? DEFAULT_MAX_BYTES);
  const maxBytes = Math.min(wantedBytes, HARD_MAX_BYTES);
  const field = options.bounds ? clip(input, options.bounds) : input;
  if (seeds) requireSeeds(seeds);

  const ownBounds = fieldBounds(field);
  const bounds = ownBounds ?? boundsOfSeeds(seeds, size);
  requireVolume(bounds);
  if (options.origin) requireOrigin(options.origin, bounds, size);
  const origin =
    options.origin ?? (seeds && !ownBounds ? seeds[0] : boxCenter(requireBox('bounds', bounds)));
  requireResolvable(bounds, size);
  return { field, placement: { origin, size, bounds, maxBytes, seeds } };
}
