import { TetkitError, type Vec3 } from '@tetkit/core';
import { checkpoint, Growable, toWorld, voxelVolume } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import { TetKind, type GridWalker } from '@tetkit/octree';
import { cellsBetween, cutAxes, EMPTY, joinCells, materialAt, type Cells } from './block-cells.js';
import { finestCounts, sizedCubes, walkerOf, withCubes, withGrading, type Grid } from './grid.js';
import { sizingInGrid, widestCube, type SizeOptions } from './sizes.js';

/** With `graded`, the largest cubes are at most the size doubled this often. */
const MOST_DOUBLINGS = 4;
/** A cube of one material gives this many tets. */
const TETS_PER_CUBE = 12;
/** Stands for the material of a point that no tet has had yet. */
const UNSEEN = -3;

/** Tets of one material each, on points with whole coordinates in halves of the finest cube. */
interface Blocks {
  lattice: Int32Array;
  tets: Int32Array;
  materials: Int32Array;
  /** 1 for each point that may be on an interface or the boundary. */
  onWalls: Uint8Array;
}

/** The grid whose roots are 2^`level` cells wide, and are halved until each cube has one material. */
function gridOfCells(cells: Cells, level: number): Grid {
  const generations: Int32Array[] = [];
  let roots = cells;
  while (generations.length < level) {
    const { cubes, ofMixed } = joinCells(roots);
    generations.unshift(ofMixed);
    roots = cubes;
  }
  return { roots: roots.shape, generations };
}

/** How often the size is doubled for the roots. */
function doublingsOf(size: number, options: SizeOptions): number {
  if (!options.graded) return 0;
  let doublings = 0;
  while (doublings < MOST_DOUBLINGS && size * (2 << doublings) <= widestCube(options)) doublings++;
  return doublings;
}

/** The voxel coordinate of a place on an axis that is given in cells. Places past the last knot are at it. */
function voxelAt(knots: number[], place: number): number {
  const cell = Math.floor(place);
  if (cell >= knots.length - 1) return knots[knots.length - 1] - 0.5;
  return knots[cell] + (place - cell) * (knots[cell + 1] - knots[cell]) - 0.5;
}

/**
 * The tets of a grid lie within one cube each, but for those between the centres of two cubes. Where those cubes
 * differ in material, such a tet is cleaved at the centre of their common face.
 */
function fillCubes(walker: GridWalker, ofCentre: Int32Array, extents: Vec3): Blocks {
  const { coordinates } = walker;
  const lattice = new Growable(Int32Array);
  lattice.append(coordinates);
  const tets = new Growable(Int32Array);
  const materials = new Growable(Int32Array);
  const ofPoint = new Int32Array(coordinates.length / 3).fill(UNSEEN);
  const isBetween = new Uint8Array(ofPoint.length);
  /** For each cube and axis, the point at the centre of its upper face, or 0. */
  const faceCentres = new Int32Array(3 * ofCentre.length);

  function faceCentre(centre: number, across: number): number {
    let axis = 0;
    while (coordinates[3 * centre + axis] === coordinates[3 * across + axis]) axis++;
    if (faceCentres[3 * centre + axis] === 0) {
      faceCentres[3 * centre + axis] = lattice.length / 3;
      for (let k = 0; k < 3; k++) {
        lattice.push((coordinates[3 * centre + k] + coordinates[3 * across + k]) / 2);
      }
    }
    return faceCentres[3 * centre + axis];
  }

  function note(point: number, material: number): void {
    if (point >= ofPoint.length) return;
    if (ofPoint[point] === UNSEEN) ofPoint[point] = material;
    if (ofPoint[point] !== material) isBetween[point] = 1;
  }

  function add(a: number, b: number, c: number, d: number, material: number): void {
    note(b, material);
    note(c, material);
    note(d, material);
    if (material === EMPTY) return;
    tets.push(a);
    tets.push3(b, c, d);
    materials.push(material);
  }

  walker.walk((a, b, c, d, kind) => {
    const joinsCentres = kind !== TetKind.halfPyramid && b < ofCentre.length;
    if (!joinsCentres || ofCentre[a] === ofCentre[b]) return add(a, b, c, d, ofCentre[a]);
    const middle = faceCentre(a, b);
    add(a, middle, c, d, ofCentre[a]);
    add(middle, b, c, d, ofCentre[b]);
  });

  const onWalls = new Uint8Array(lattice.length / 3).fill(1);
  onWalls.set(isBetween);
  for (let at = 0; at < coordinates.length; at++) {
    if (coordinates[at] % extents[at % 3] === 0) onWalls[Math.floor(at / 3)] = 1;
  }
  return { lattice: lattice.finish(), tets: tets.finish(), materials: materials.finish(), onWalls };
}

function requireRoomForCubes(count: number, { maxTets = 1e8 }: SizeOptions): void {
  if (TETS_PER_CUBE * count <= maxTets) return;
  throw new TetkitError(
    'limit-exceeded',
    `keeping every face of the voxels may need more than the limit of ${maxTets.toLocaleString('en-US')} tets; mesh the image as a smooth shape, or raise the tet limit`,
  );
}

/**
 * A draft whose interfaces are exactly the faces between voxels. Its grid has a plane wherever a material ends,
 * and cubes as wide as the size wherever they have one material, so no point needs to be warped.
 */
export function meshBlocks(
  indicators: Indicators,
  size: number,
  skipped: number,
  options: SizeOptions,
): Omit<Blocks, 'lattice'> & { points: Float64Array } {
  checkpoint(options, 'sampling', 0);
  const { knots, halvings } = cutAxes(indicators, size);
  const cells = cellsBetween(indicators, knots, skipped);
  const doublings = doublingsOf(size, options);
  const level = halvings + doublings;
  let grid = gridOfCells(cells, level);
  requireRoomForCubes(
    grid.generations.reduce((sum, cubes) => sum + cubes.length / 3, 0),
    options,
  );
  if (options.graded) grid = withGrading(grid, options.grading);
  if (options.sizing) {
    const sizeAt = sizingInGrid(indicators, options.sizing, (inRoots, axis) =>
      voxelAt(knots[axis], inRoots * 2 ** level),
    );
    grid = withCubes(grid, sizedCubes(grid.roots, size * 2 ** doublings, sizeAt, options));
  }

  checkpoint(options, 'filling', 0);
  const { walker, cubeCount } = walkerOf(grid);
  // A cell is 2^shift halves of the finest cube wide.
  const shift = 1 + grid.generations.length - level;
  const cellOf = (at: number): number => walker.coordinates[at] >> shift;
  const ofCentre = new Int32Array(cubeCount).map((_, v) =>
    materialAt(cells, cellOf(3 * v), cellOf(3 * v + 1), cellOf(3 * v + 2)),
  );
  const [x, y, z] = finestCounts(grid);
  const { lattice, tets, materials, onWalls } = fillCubes(walker, ofCentre, [2 * x, 2 * y, 2 * z]);

  const points = new Float64Array(lattice.length);
  for (let at = 0; at < points.length; at += 3) {
    for (let k = 0; k < 3; k++) points[at + k] = voxelAt(knots[k], lattice[at + k] / (1 << shift));
    toWorld(indicators, points, at, points);
  }
  if (voxelVolume(indicators) < 0) {
    for (let h = 0; h < tets.length; h += 4) [tets[h], tets[h + 1]] = [tets[h + 1], tets[h]];
  }
  return { points, tets, materials, onWalls };
}
