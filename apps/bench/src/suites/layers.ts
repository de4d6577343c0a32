import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { boundingBox, boxDiagonal, validate, type Surface } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { readSurface } from '@tetkit/io';
import { tetrahedralizeWithLayers } from '@tetkit/mesher';
import { surfacesIn } from '../inputs.js';
import type { Row, SuiteContext } from '../report.js';

/** The first height, as a share of the diagonal. */
const FIRST_LAYER = 3e-4;

export const PIPE_LENGTH = 4;

/** The flags that make a flow case of {@link openPipe}. */
export const PIPE_FLAGS = [
  '--size 0.1 --layers 5 --first-layer 0.015',
  `--patch inlet=@0,0,0 --patch outlet=@${PIPE_LENGTH},0,0 --patch-type boundary=wall`,
].flatMap((line) => line.split(' '));

/** A straight pipe of diameter 1 along x, open at both ends. */
export function openPipe(around = 96): Surface {
  const points: number[] = [];
  const triangles: number[] = [];
  for (let k = 0; k < around; k++) {
    const y = Math.cos((2 * Math.PI * k) / around) / 2;
    const z = Math.sin((2 * Math.PI * k) / around) / 2;
    points.push(0, y, z, PIPE_LENGTH, y, z);
    const here = 2 * k;
    const next = 2 * ((k + 1) % around);
    triangles.push(here, next, here + 1, next, next + 1, here + 1);
  }
  return { points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

function layersRound(path: string): Omit<Row, 'name'> {
  const surface = readSurface(readFileSync(path), path);
  const firstLayer = FIRST_LAYER * boxDiagonal(boundingBox(surface.points));
  const start = performance.now();
  let layersStart = start;
  const mesh = tetrahedralizeWithLayers(surface, {
    outside: 'only',
    layers: 5,
    firstLayer,
    onProgress({ stage }) {
      if (stage === 'preparing layers') layersStart = performance.now();
    },
  });
  const stages = {
    tets: (layersStart - start) / 1000,
    layers: (performance.now() - layersStart) / 1000,
  };
  const area = mesh.walls.reduce((sum, wall) => sum + wall.area, 0);
  const covered = mesh.walls.reduce((sum, wall) => sum + wall.area * wall.coverage, 0);
  const largest = mesh.walls.reduce((a, b) => (b.area > a.area ? b : a));
  return {
    stages,
    failure: validate(mesh).faults.at(0)?.message,
    ratios: {
      'the wall is under all layers': covered / area,
      'the first height asked for': largest.firstHeight / firstLayer,
      "the tets' time": stages.layers / stages.tets,
    },
  };
}

/** Five layers round each surface. */
export function layers({ inputs }: SuiteContext): Row[] {
  return surfacesIn(inputs).map((path) => {
    const name = basename(path);
    try {
      return { name, ...layersRound(path) };
    } catch (thrown) {
      return { name, failure: messageOf(thrown), ratios: {} };
    }
  });
}
