import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeMesh } from '@tetkit/io';
import { hybridBlock } from '../hybrid-block.js';
import { measure, ratio } from '../measure.js';
import { figureIn } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

const LEVEL = 0.1;

/** Splitting and contouring two million cells of all four kinds, on one thread. */
export function hybrid({ repeats, scale, peers, folder }: SuiteContext): Row[] {
  const path = join(folder, 'block.vtu');
  writeFileSync(path, writeMesh(hybridBlock(2e6 * scale), path));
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
