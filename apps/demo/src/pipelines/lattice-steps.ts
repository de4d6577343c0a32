import { boundingBox, TetkitError, type Box, type TaskOptions, type TetMesh } from '@tetkit/core';
import { toFunction, type Field } from '@tetkit/fields';
import {
  cutPoints,
  latticePoints,
  sampleLattice,
  warpLattice,
  type Lattice,
} from '@tetkit/lattice';
import { backgroundGrid, buildOctree } from '@tetkit/octree';
import { PRESETS, type PresetName } from '@tetkit/stencils';
import { stuffSurface } from '@tetkit/stuffing';
import { buildBvh, closestPoint } from '@tetkit/surface';
import { literal } from '../scenes/code.js';
import { ALARM, PALETTE } from '../scenes/colours.js';
import type { Scene } from '../scenes/scene.js';
import { count, tetSolid } from '../scenes/solids.js';

interface Options {
  size: number;
  preset: PresetName;
  graded: boolean;
}

const [INSIDE, CROSSED, WARPED] = [PALETTE[0], 0xf5e3b8, 0x14875a];

/** Tets on the lattice, round its cuts. A graded grid is as fine as the lattice at the surface, and grows from there. */
function gridOver(field: Field, lattice: Lattice, graded: boolean, task: TaskOptions): TetMesh {
  const { origin, size } = lattice;
  const rootWidth = graded ? 8 * size : size;
  const box = boundingBox(cutPoints(lattice)).map((x, k) => {
    const roots =
      k < 3
        ? Math.floor((x - origin[k] - 2 * size) / rootWidth)
        : Math.ceil((x - origin[k - 3] + 2 * size) / rootWidth);
    return origin[k % 3] + rootWidth * roots;
  }) as [...Box];
  const tree = graded && buildBvh(stuffSurface(field, { size }));
  const sizing =
    tree && ((x: number, y: number, z: number) => size + closestPoint(tree, x, y, z).distance);
  return backgroundGrid(buildOctree(box, sizing || size, { ...task, rootWidth }));
}

/** For each end of a cut, its vertex in the grid. */
function matchEnds(lattice: Lattice, grid: TetMesh): (point: number) => number | undefined {
  const placeOf = (points: Float64Array, point: number): number => {
    const step = (axis: number): number =>
      Math.round((2 * (points[3 * point + axis] - lattice.origin[axis])) / lattice.size);
    return step(0) + 1024 * (step(1) + 1024 * step(2));
  };
  const vertices = new Map<number, number>();
  const rest = latticePoints(lattice);
  for (let v = 0; v < grid.points.length / 3; v++) vertices.set(placeOf(grid.points, v), v);
  return (point) => vertices.get(placeOf(rest, point));
}

/** Stuffing before its stencils: the lattice tets that reach inside, then their cut points, then the warp. */
export function latticeStep(
  field: Field,
  step: string,
  { size, preset, graded }: Options,
  task: TaskOptions,
): Omit<Scene, 'frame' | 'code'> & { lines: (string | false)[] } {
  const plain = sampleLattice(field, { ...task, size });
  const { inside, outside } = plain.cuts;
  if (inside.length === 0) {
    throw new TetkitError(
      'no-volume',
      'no lattice point is inside the shape; use a smaller size, and check that the formula is negative inside',
    );
  }
  const lattice = step === 'warp' ? warpLattice(plain, PRESETS[preset]) : plain;
  const grid = gridOver(field, plain, graded, task);
  const vertexOf = matchEnds(plain, grid);
  const valueAt = toFunction(field);
  const { points } = grid;
  const signs = new Int8Array(points.length / 3).map((_, v) =>
    Math.sign(valueAt(points[3 * v], points[3 * v + 1], points[3 * v + 2])),
  );

  const dots = { points: [] as number[], anchors: [] as number[], colours: [] as number[] };
  const addDot = (from: Float64Array, at: number, a: number, b: number, colour: number): void => {
    dots.points.push(from[3 * at], from[3 * at + 1], from[3 * at + 2]);
    dots.anchors.push(a, b);
    dots.colours.push(colour);
  };
  const moved = latticePoints(lattice);
  const cuts = cutPoints(plain);
  let warped = 0;
  lattice.signs.forEach((sign, point) => {
    const v = sign === 0 && plain.signs[point] !== 0 ? vertexOf(point) : undefined;
    if (v === undefined) return;
    warped++;
    signs[v] = 0;
    points.set(moved.subarray(3 * point, 3 * point + 3), 3 * v);
    addDot(moved, point, v, v, WARPED);
  });
  for (let cut = 0; step !== 'lattice' && cut < inside.length; cut++) {
    const [a, b] = [vertexOf(inside[cut]), vertexOf(outside[cut])];
    if (a !== undefined && b !== undefined && signs[a] * signs[b] < 0) {
      addDot(cuts, cut, a, b, ALARM);
    }
  }

  const has = (tets: Int32Array, tet: number, sign: number): boolean => {
    for (let at = 4 * tet; at < 4 * tet + 4; at++) if (signs[tets[at]] === sign) return true;
    return false;
  };
  const tets = grid.tets.filter((_, at) => has(grid.tets, at >> 2, -1));
  const facts: Scene['facts'] = [['Lattice tets', count(tets.length / 4)]];
  if (step !== 'lattice') facts.push(['Cut points', count(cutPoints(lattice).length / 3)]);
  if (step === 'warp') facts.push(['Warped points', count(warped)]);
  return {
    panels: [
      {
        solid: tetSolid({ points, tets }, (tet) => (has(tets, tet, 1) ? CROSSED : INSIDE)),
        dots: {
          points: Float64Array.from(dots.points),
          anchors: Int32Array.from(dots.anchors),
          colours: Int32Array.from(dots.colours),
          radii: new Float32Array(dots.colours.length).fill(size / 11),
        },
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
    lines: [
      `const lattice = sampleLattice(shape, { bounds, size: ${size} });`,
      graded &&
        `const sizing = (x, y, z) => ${size} + Math.abs(toFunction(shape)(x, y, z)); // for a distance field`,
      graded &&
        `const grid = backgroundGrid(buildOctree(bounds, sizing, { rootWidth: ${8 * size} }));`,
      step === 'lattice' && 'const points = latticePoints(lattice);',
      step === 'cuts' && 'const cuts = cutPoints(lattice);',
      step === 'warp' && `const warped = warpLattice(lattice, PRESETS[${literal(preset)}]);`,
      step === 'warp' && 'const points = latticePoints(warped), cuts = cutPoints(warped);',
    ],
  };
}
