import type { Surface, TetMesh } from '@tetkit/core';
import type { LatticeOptions } from '@tetkit/lattice';
import type { AngleBounds, PresetName } from '@tetkit/stencils';

/**
 * What to do with a lattice tet whose four vertices all lie on the surface (Labelle 2007, section 3.1.4).
 *
 * - `heuristic` keeps the well-shaped ones that fill a dent or whose centre is inside.
 * - `discard` keeps none, so that every tet has an inner vertex, as large deformations need.
 * - `keep` keeps all. It needs one of the `double-` presets, whose bounds cover such tets.
 * - `refine` takes a well-shaped one as a sign of too coarse a lattice, and halves the size, up to three times.
 */
export type QuadrupleZero = 'heuristic' | 'discard' | 'keep' | 'refine';

/** Options of {@link stuff}. */
export interface StuffOptions extends LatticeOptions {
  /** The warping parameters, and with them the guaranteed angles. Default: `min-dihedral`, for dihedral angles within 9.3171°–161.6432°; for both sides, `double-min-dihedral`. */
  preset?: PresetName;
  /** What to do with tets that have four vertices on the surface. Default: `heuristic`. */
  quadrupleZero?: QuadrupleZero;
  /** Let tets grow away from the surface, which stays the same. Time and memory then follow its area. Default: false. */
  graded?: boolean;
  /** With `graded`: how much wider cubes may get for each unit of distance from the surface. Default: as fast as an octree can, which is about 1. */
  grading?: number;
  /** With `graded`: no cube grows wider than this. Default: no limit. */
  maxSize?: number;
  /**
   * Fill the outside too, as material 2 round the inside's material 1, out to a box of whole cubes
   * that holds the bounds and lies at least two cubes from the shape. It needs a `double-` preset. Default: false.
   */
  bothSides?: boolean;
  /** Give the result `surfaceCorners`, from which its boundary can be found without a search of all tets. Default: false. */
  markSurface?: boolean;
  /** A mesh of more tets is refused before it is allocated; each takes about 20 bytes. Default: 100 million. */
  maxTets?: number;
}

/** The defaults of {@link StuffOptions}. */
export const STUFF_DEFAULTS = {
  preset: 'min-dihedral',
  quadrupleZero: 'heuristic',
  maxTets: 100_000_000,
} as const;

/** A mesh made by stuffing. */
export interface StuffedMesh extends TetMesh {
  /** The angles that were guaranteed for it. */
  guarantee: AngleBounds;
  /** The width of the finest cubes; less than was asked for only after `refine`. */
  size: number;
  /** With `markSurface`: for each tet, bit `k` is set if its corner `k` is on the surface. */
  surfaceCorners?: Uint8Array;
}

/** Options of {@link stuffSurface}. */
export type SurfaceOptions = Omit<
  StuffOptions,
  'graded' | 'grading' | 'maxSize' | 'bothSides' | 'markSurface'
>;

/** The boundary of a mesh made by stuffing. */
export interface StuffedSurface extends Surface {
  /** The angles that were guaranteed; `exposedPlane` is the one that applies to its triangles. */
  guarantee: AngleBounds;
  /** The width of the cubes. */
  size: number;
}
