import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toTetMesh, validate, type Surface, type TetMesh } from '@tetkit/core';
import { readMesh } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import { adapt, metricFit } from '@tetkit/remesh';
import { ratio } from '../measure.js';
import type { Row, SuiteContext } from '../report.js';

type TensorAt = (x: number, y: number, z: number) => number[];
type Shape = 'cube' | 'cube-cylinder';

/** The passes of each case, as in the working group's benchmarks. */
const PASSES = 6;
/** Mmg was timed when the yardstick took 6.9 s, not the usual 7.4 s. */
const MMG_YARDSTICKS = 7.4 / 6.9;
/** The segments of the quarter circle in tetkit's own model of the cube-cylinder. */
const ARC_SEGMENTS = 32;

const graded = (distance: number): number => 0.001 + 0.198 * Math.abs(distance);

/** The tensor with a length along each of three unit axes. */
function fromAxes(axes: number[][], lengths: number[]): number[] {
  const entry = (i: number, j: number): number =>
    axes.reduce((sum, axis, k) => sum + (axis[i] * axis[j]) / lengths[k] ** 2, 0);
  return [entry(0, 0), entry(0, 1), entry(1, 1), entry(0, 2), entry(1, 2), entry(2, 2)];
}

const linear: TensorAt = (_x, _y, z) => [100, 0, 100, 0, 0, graded(z - 0.5) ** -2];

function polar(isEased: boolean): TensorAt {
  return (x, y) => {
    const radius = Math.hypot(x, y);
    const [c, s] = [x / radius, y / radius];
    const share = isEased ? Math.max(10 * (0.6 - radius), 0) : 0;
    const axes = [
      [c, s, 0],
      [-s, c, 0],
      [0, 0, 1],
    ];
    return fromAxes(axes, [graded(radius - 0.5), share / 40 + (1 - share) / 10, 0.1]);
  };
}

const slanted: TensorAt = (x, y, z) => {
  const axes = [
    [2, 3, 6],
    [3, -6, 2],
    [6, 2, -3],
  ].map((axis) => axis.map((part) => part / 7));
  return fromAxes(axes, [graded((2 * x + 3 * y + 6 * z - 5.5) / 7), 0.1, 0.1]);
};

/** The cases of the Unstructured Grid Adaptation Working Group, with Mmg 5.8's seconds, and a slanted layer. */
const CASES: [Shape, string, TensorAt, number?][] = [
  ['cube', 'linear', linear, 16],
  ['cube-cylinder', 'linear', linear, 20],
  ['cube-cylinder', 'polar-1', polar(false), 41],
  ['cube-cylinder', 'polar-2', polar(true), 30],
  ['cube', 'slanted', slanted],
];

/** The unit cube, or that less a cylinder of radius 1/2 round the z axis. Its ends are fans from the corner (1, 1). */
function surfaceOf(shape: Shape): Surface {
  const arc = Array.from({ length: ARC_SEGMENTS + 1 }, (_, n) => {
    const turn = (Math.PI / 2) * (n / ARC_SEGMENTS);
    return [Math.sin(turn) / 2, Math.cos(turn) / 2];
  });
  const outline = [[1, 1], [0, 1], ...(shape === 'cube' ? [[0, 0]] : arc), [1, 0]];
  const triangles = outline.flatMap((_, n) => {
    const [a, b] = [2 * n, 2 * ((n + 1) % outline.length)];
    const ends = a > 0 && b > 0 ? [0, b, a, 1, a + 1, b + 1] : [];
    return [a, b, b + 1, a, b + 1, a + 1, ...ends];
  });
  const points = outline.flatMap((corner) => [...corner, 0, ...corner, 1]);
  return { points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

function coarseMesh(shape: Shape, inputs: string | undefined): TetMesh {
  if (inputs === undefined) return tetrahedralize(surfaceOf(shape), { size: 0.15 });
  const path = join(inputs, `${shape}.mesh`);
  return toTetMesh(readMesh(readFileSync(path), path));
}

/** Each pass sees the metric only at the vertices that it starts from. */
function runPasses(start: TetMesh, tensorAt: TensorAt): { mesh: TetMesh; seconds: number } {
  let mesh = start;
  const began = performance.now();
  for (let pass = 0; pass < PASSES; pass++) {
    const { points } = mesh;
    const values = new Float64Array(2 * points.length);
    for (let at = 0; at < points.length; at += 3) {
      values.set(tensorAt(points[at], points[at + 1], points[at + 2]), 2 * at);
    }
    mesh = adapt(mesh, { metric: { components: 6, values } }).mesh;
  }
  return { mesh, seconds: (performance.now() - began) / 1000 };
}

/** Adapting to analytic metrics, from the working group's `cube.mesh` and `cube-cylinder.mesh` or else from tetkit's own meshes. */
export function adapting({ inputs, repeats, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  return CASES.map(([shape, metric, tensorAt, mmg]) => {
    const start = coarseMesh(shape, inputs);
    const runs = Array.from({ length: repeats }, () => runPasses(start, tensorAt));
    const { mesh, seconds } = runs.sort((a, b) => a.seconds - b.seconds)[(repeats - 1) >> 1];
    const { unitEdges, meanRatio } = metricFit(mesh, tensorAt);
    const ratios = `mean ratio ${meanRatio.min.toFixed(3)} at least, ${meanRatio.mean.toFixed(3)} on average`;
    return {
      name: `${shape}, ${metric}: ${(100 * unitEdges).toFixed(1)}% unit edges, ${ratios}`,
      cells: mesh.tets.length / 4,
      seconds,
      failure: validate(mesh).faults.at(0)?.message,
      ratios: { "Mmg's time": ratio(seconds, mmg && slowdown && mmg * MMG_YARDSTICKS * slowdown) },
    };
  });
}
