import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock, type HybridMesh } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { measure, ratio } from '../measure.js';
import { figureIn } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

const LEVEL = 0.1;

/** A hexahedron, two prisms, or five pyramids and two tets. */
const CELLS_PER_CUBE = 10 / 3;

/** About `count` cells, with a gyroid as the point field `wave`. */
export function wavyBlock(count: number): HybridMesh {
  const mesh = hybridBlock(Math.ceil(Math.cbrt(count / CELLS_PER_CUBE)));
  const phase = (v: number, axis: number): number => 12 * mesh.points[3 * v + (axis % 3)];
  const values = new Float64Array(mesh.points.length / 3).map((_, v) =>
    [0, 1, 2].reduce((sum, k) => sum + Math.sin(phase(v, k)) * Math.cos(phase(v, k + 1)), 0),
  );
  return { ...mesh, pointData: [{ name: 'wave', components: 1, values }] };
}

/** Splitting and contouring two million cells of all four kinds, on one thread. */
export function hybrid({ repeats, scale, peers, folder }: SuiteContext): Row[] {
  const path = join(folder, 'block.vtu');
  writeFileSync(path, writeMesh(wavyBlock(2e6 * scale), path));
  const vtk = peers.python('time_vtk.py', [path, String(LEVEL), String(repeats)]);
  const [checked, unchecked] = measure(
    'split',
    [true, false].map((checkConformity) => ({ path, checkConformity })),
    repeats,
  );
  const [iso] = measure('iso', [{ path, value: LEVEL }], repeats);
  const against = (name: string, peer: string, seconds: number): Row['ratios'] => {
    const theirs = figureIn(vtk, new RegExp(`${name} (\\S+)`));
    return { [peer]: theirs && ratio(theirs, seconds) };
  };
  return [
    {
      name: 'split, with the check that faces match',
      ...checked,
      ratios: against('split', 'vtkDataSetTriangleFilter', checked.seconds),
    },
    {
      name: 'split, without it, as VTK does',
      ...unchecked,
      ratios: against('split', 'vtkDataSetTriangleFilter', unchecked.seconds),
    },
    { name: 'isosurface', ...iso, ratios: against('iso', 'vtkContourGrid', iso.seconds) },
  ];
}
