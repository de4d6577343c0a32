/* The twelve tets of a cube, in the halo of its block. Like all of this folder, it also compiles to WebAssembly: see `Engine` in core. */
import type { Lattice } from '@tetkit/lattice';
import { pointAt } from '../blocks.js';

export const TETS_PER_CUBE = 12;

/** Cube `n` of a lattice has point `2 n` at its lowest corner, and the next at its centre. */
export const CUBES_PER_BLOCK = 512;

/** A block's halo has the corners and centres of 10×10×10 cubes. */
export const HALO_PLACES = 2000;

/** The tets of a cube use its centre, three more centres and seven corners. */
export const CUBE_VERTICES = 11;

/** A stencil's nodes below this are vertices of the lattice tet, and the rest are the cuts on its six edges. */
export const FIRST_CUT_NODE = 4;

/** The two ends of the edge of each of those cuts. */
const CUT_ENDS: readonly number[] = [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3];

/** What the kernels need to know about the twelve tets of a cube. */
export interface CubeTables {
  /** Stencil case `c` has the nodes from `starts[c]` to `starts[c + 1]`. */
  starts: Int32Array;
  /** Four nodes for each output tet. */
  nodes: Uint8Array;
  /** For each of those tets, a bit for each of its corners that is on the surface. */
  marks: Uint8Array;
  /** The step in a halo from the cube's corner to each vertex of each tet. */
  steps: Int32Array;
}

/** Which lattice tets of the sampled blocks give output. */
export interface Census {
  lattice: Lattice;
  tables: CubeTables;
  /** For a piece: 1 for each block that gives output. The others only lend their vertices. */
  wanted?: Uint8Array;
  /** For each block, its output tets; later their offsets. */
  tetStarts: Int32Array;
  /** For each cube, a bit for each of its tets that has four zeros and is kept. */
  keptZeros: Uint16Array;
  /** For each point with sign 0, 1 if it is a vertex of a tet that is kept. */
  keptPoints: Uint8Array;
  /** If wanted: for each cube, a bit for each of its tets that is cut or has a vertex on the surface, and may give output. */
  band?: Uint16Array;
  /** Whether the outside gives output too. */
  bothSides?: boolean;
  /** Its one entry becomes 1 if any tet with four zeros is well shaped. */
  unresolved: Uint8Array;
}

/** The place of a cube's lowest corner in the halo of its block. */
export function placeOfCube(cube: number): number {
  return 222 + 2 * (cube & 7) + 20 * ((cube >> 3) & 7) + 200 * ((cube >> 6) & 7);
}

/** The point that is a step in the halo from a cube's lowest corner. */
export function pointOfCube(lattice: Lattice, cube: number, step: number): number {
  return pointAt(lattice, cube >> 9, placeOfCube(cube) + step);
}

/** The stencil case of a tet when all four signs are 0. Round each long edge, the tets have the two twists in turn. */
export function zeroCase(tet: number): number {
  return 121 - 81 * (tet & 1);
}

/**
 * The step to the far vertex of the tet across the face opposite vertex `v` of a tet. It is that vertex's image in
 * the middle of the face's long edge. Steps to centres are 110 short of being linear in the coordinates.
 */
export function stepAcross(tables: CubeTables, tet: number, v: number): number {
  const { steps } = tables;
  const at = 4 * tet + v;
  return steps[at ^ 2] + steps[at ^ 3] - steps[at] + (v < 2 ? 220 : -220);
}

/** The vertex of a lattice tet at one end, 0 or 1, of the edge that a node is the cut of. */
export function endOfCut(node: number, end: number): number {
  return CUT_ENDS[2 * (node - FIRST_CUT_NODE) + end];
}

/** The sum of the signs of a cube's eleven vertices, given the signs of a halo and the place there of its lowest corner. */
export function signSum(signs: Int8Array, place: number): number {
  const centres = signs[place + 1] + signs[place + 3] + signs[place + 21] + signs[place + 201];
  const near = signs[place + 2] + signs[place + 20] + signs[place + 200];
  const far = signs[place + 22] + signs[place + 202] + signs[place + 220] + signs[place + 222];
  return centres + near + far;
}

/** How far the stencil case of one tet of that cube lies from its case of four zeros. */
export function caseShift(
  tables: CubeTables,
  signs: Int8Array,
  place: number,
  tet: number,
): number {
  const { steps } = tables;
  const corners = signs[place + steps[4 * tet]] + 3 * signs[place + steps[4 * tet + 1]];
  return corners + 9 * signs[place + 1] + 27 * signs[place + steps[4 * tet + 3]];
}
