import { boundingBox, TetkitError, type Box, type TaskOptions, type TetMesh } from '@tetkit/core';
import { toFunction, type Field } from '@tetkit/fields';
import {
  cutPoints,
  latticePoints,
  sampleLattice,
  warpLattice,
  type Lattice,
} from '@tetkit/lattice';
import { backgroundGrid, buildOctree, type Octree } from '@tetkit/octree';
import { PRESETS, type PresetName } from '@tetkit/stencils';
import { stuffingOctree } from '@tetkit/stuffing';
import { literal } from '../scenes/code.js';
import { ALARM, PALETTE } from '../scenes/colours.js';
import type { Colour, Dots, Scene } from '../scenes/scene.js';
import { count, tetSolid } from '../scenes/solids.js';

interface Options {
  size: number;
  preset: PresetName;
  graded: boolean;
}

/** A dot to draw. It shows while both of its anchors, which are vertices of the grid, do. */
interface Dot {
  place: Float64Array;
  anchors: [number, number];
  colour: Colour;
}

/** The tets that are drawn for a lattice. */
interface Grid extends TetMesh {
  /** The sign of the field at each vertex. */
  signs: Int8Array;
  /** The vertex at a point of the lattice, if the grid has one there. */
  vertexOf: (point: number) => number | undefined;
}

const INSIDE = PALETTE[0];
const CROSSED = 0xf5e3b8;
const WARPED = 0x14875a;
/** More half cubes than a side of the demo's grids has, so that a place packs into one number. */
const PLACES_A_SIDE = 1024;

const pointAt = (points: Float64Array, n: number): Float64Array =>
  points.subarray(3 * n, 3 * n + 3);

/** Cubes of the lattice round its cuts, as an octree of one level. */
function uniformOctree(lattice: Lattice, task: TaskOptions): Octree {
  const { origin, size } = lattice;
  const box = boundingBox(cutPoints(lattice)).map((x, k) => {
    const cubes = (x - origin[k % 3]) / size;
    return origin[k % 3] + size * (k < 3 ? Math.floor(cubes) - 2 : Math.ceil(cubes) + 2);
  }) as [...Box];
  return buildOctree(box, size, { ...task, rootWidth: size });
}

/** For each end of a cut, its vertex in the grid. */
function matchEnds(lattice: Lattice, grid: TetMesh): (point: number) => number | undefined {
  const placeOf = (points: Float64Array, point: number): number => {
    const step = (axis: number): number =>
      Math.round((2 * (points[3 * point + axis] - lattice.origin[axis])) / lattice.size);
    return step(0) + PLACES_A_SIDE * (step(1) + PLACES_A_SIDE * step(2));
  };
  const vertices = new Map<number, number>();
  const rest = latticePoints(lattice);
  for (let v = 0; v < grid.points.length / 3; v++) vertices.set(placeOf(grid.points, v), v);
  return (point) => vertices.get(placeOf(rest, point));
}

function gridOver(field: Field, lattice: Lattice, octree: Octree): Grid {
  const mesh = backgroundGrid(octree);
  const { points, tets } = mesh;
  const valueAt = toFunction(field);
  const signs = new Int8Array(points.length / 3).map((_, v) =>
    Math.sign(valueAt(points[3 * v], points[3 * v + 1], points[3 * v + 2])),
  );
  return { points, tets, signs, vertexOf: matchEnds(lattice, mesh) };
}

/** Moves the grid's vertices as the warp moved the lattice's, onto the surface. Returns a dot for each. */
function warpGrid(grid: Grid, plain: Lattice, warped: Lattice): Dot[] {
  const moved = latticePoints(warped);
  const dots: Dot[] = [];
  for (let point = 0; point < warped.signs.length; point++) {
    const hasMoved = warped.signs[point] === 0 && plain.signs[point] !== 0;
    const vertex = hasMoved ? grid.vertexOf(point) : undefined;
    if (vertex === undefined) continue;
    const place = pointAt(moved, point);
    grid.signs[vertex] = 0;
    grid.points.set(place, 3 * vertex);
    dots.push({ place, anchors: [vertex, vertex], colour: WARPED });
  }
  return dots;
}

/** A dot for each cut whose edge of the grid still crosses the surface. */
function cutDots({ signs, vertexOf }: Grid, plain: Lattice): Dot[] {
  const { inside, outside } = plain.cuts;
  const cuts = cutPoints(plain);
  const dots: Dot[] = [];
  for (let cut = 0; cut < inside.length; cut++) {
    const a = vertexOf(inside[cut]);
    const b = vertexOf(outside[cut]);
    if (a !== undefined && b !== undefined && signs[a] * signs[b] < 0) {
      dots.push({ place: pointAt(cuts, cut), anchors: [a, b], colour: ALARM });
    }
  }
  return dots;
}

function packDots(dots: Dot[], radius: number): Dots {
  const points = new Float64Array(3 * dots.length);
  for (const [n, { place }] of dots.entries()) points.set(place, 3 * n);
  return {
    points,
    anchors: Int32Array.from(dots.flatMap(({ anchors }) => anchors)),
    colours: Int32Array.from(dots, ({ colour }) => colour),
    radii: new Float32Array(dots.length).fill(radius),
  };
}

/** Whether a tet has a vertex of some sign. */
function hasSign(tets: Int32Array, tet: number, signs: Int8Array, sign: number): boolean {
  for (let at = 4 * tet; at < 4 * tet + 4; at++) {
    if (signs[tets[at]] === sign) return true;
  }
  return false;
}

/** The lines of code that make a step. Those that are false are left out. */
function codeOf(step: string, { size, preset, graded }: Options): (string | false)[] {
  return [
    `const lattice = sampleLattice(shape, { bounds, size: ${size} });`,
    graded &&
      `const octree = stuffingOctree(shape, { bounds, size: ${size}, preset: ${literal(preset)} });`,
    graded && 'const grid = backgroundGrid(octree);',
    step === 'lattice' && 'const points = latticePoints(lattice);',
    step === 'cuts' && 'const cuts = cutPoints(lattice);',
    step === 'warp' && `const warped = warpLattice(lattice, PRESETS[${literal(preset)}]);`,
    step === 'warp' && 'const points = latticePoints(warped), cuts = cutPoints(warped);',
  ];
}

/** Stuffing before its stencils: the lattice tets that reach inside, then their cut points, then the warp. */
export function latticeStep(
  field: Field,
  step: string,
  options: Options,
  task: TaskOptions,
): Omit<Scene, 'frame' | 'code'> & { lines: (string | false)[] } {
  const { size, preset, graded } = options;
  const plain = sampleLattice(field, { ...task, size });
  if (plain.cuts.inside.length === 0) {
    throw new TetkitError(
      'no-volume',
      'no lattice point is inside the shape; use a smaller size, and check that the formula is negative inside',
    );
  }
  const lattice = step === 'warp' ? warpLattice(plain, PRESETS[preset]) : plain;
  const octree = graded
    ? stuffingOctree(field, { ...task, size, preset })
    : uniformOctree(plain, task);
  const grid = gridOver(field, plain, octree);
  const warped = warpGrid(grid, plain, lattice);
  const cuts = step === 'lattice' ? [] : cutDots(grid, plain);

  const { points, signs } = grid;
  const tets = grid.tets.filter((_, at) => hasSign(grid.tets, at >> 2, signs, -1));
  const colourOf = (tet: number): Colour => (hasSign(tets, tet, signs, 1) ? CROSSED : INSIDE);
  const facts: Scene['facts'] = [['Lattice tets', count(tets.length / 4)]];
  for (const [level, octants] of graded ? octree.levels.entries() : []) {
    const width = Number((size * 2 ** level).toPrecision(3));
    facts.push([`Octants ${width} wide`, count(octants.length / 3)]);
  }
  if (step !== 'lattice') facts.push(['Cut points', count(cutPoints(lattice).length / 3)]);
  if (step === 'warp') facts.push(['Warped points', count(warped.length)]);
  return {
    panels: [
      {
        solid: tetSolid({ points, tets }, colourOf),
        dots: packDots([...warped, ...cuts], size / 11),
      },
    ],
    legend: [
      { name: 'inside', colours: [INSIDE] },
      { name: 'crossed by the surface', colours: [CROSSED] },
    ],
    notes: [
      { name: 'cut point', colours: [ALARM] },
      { name: 'warped point', colours: [WARPED] },
    ].slice(0, ['lattice', 'cuts', 'warp'].indexOf(step)),
    facts,
    figures: [],
    lines: codeOf(step, options),
  };
}
