import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock, toHybridMesh, toTetMesh, type TetMesh } from '@tetkit/core';
import { errorNorms, solutionMesh, solvePoisson, type DiscreteField } from '@tetkit/fem';
import { adapt } from '@tetkit/remesh';
import { splitMesh } from '@tetkit/tetra-split';
import { drawErrors, type Sample } from '../figures/error-plot.js';
import type { Row, SuiteContext } from '../report.js';

/** The inverse of the layer's half width. */
const STEEPNESS = 50;
/** The cubes along a side of each uniform mesh. */
const UNIFORM_CUBES = [12, 18, 27, 40];
/** The cubes along a side of the mesh that each loop starts from. */
const START_CUBES = 10;
const ADAPTED_TETS = [2500, 5000, 10_000];
const PASSES = 5;

/** A step across a saddle, which follows no axis or plane of the mesh. */
const exact = (x: number, y: number, z: number): number =>
  Math.tanh(STEEPNESS * (z - 0.35 - 0.3 * x * y));

function source(x: number, y: number, z: number): number {
  const u = exact(x, y, z);
  return 2 * STEEPNESS ** 2 * u * (1 - u * u) * (1 + 0.09 * (x * x + y * y));
}

const uniformMesh = (cubes: number): TetMesh =>
  toTetMesh(splitMesh(hybridBlock(cubes, ['hexahedron'])).mesh);

const solveOn = (mesh: TetMesh): DiscreteField =>
  solvePoisson(toHybridMesh(mesh), { order: 1, source, dirichlet: exact });

function sampleOf(mesh: TetMesh): Sample {
  return [mesh.tets.length / 4, errorNorms(solveOn(mesh), { value: exact }).l2];
}

function adaptedMesh(tets: number): TetMesh {
  let mesh = uniformMesh(START_CUBES);
  for (let pass = 0; pass < PASSES; pass++) {
    const errorOf = solutionMesh({ u: solveOn(mesh) }).pointData?.[0];
    mesh = adapt(mesh, { errorOf, tets }).mesh;
  }
  return mesh;
}

/** The L2 error of Poisson's equation with a thin layer, on uniform meshes and on those of the loop of solving and adapting. */
export function adaptLoop({ figures }: SuiteContext): Row[] {
  const series = {
    uniform: UNIFORM_CUBES.map((cubes) => sampleOf(uniformMesh(cubes))),
    adapted: ADAPTED_TETS.map((tets) => sampleOf(adaptedMesh(tets))),
  };
  if (figures) {
    mkdirSync(figures, { recursive: true });
    writeFileSync(join(figures, 'adapt.svg'), drawErrors('Poisson, error in L2', series));
  }
  return Object.entries(series).flatMap(([name, samples]) =>
    samples.map(([tets, error]) => ({
      name: `${name}, ${tets.toLocaleString('en-US')} tets: L2 error ${error.toPrecision(3)}`,
      ratios: {},
    })),
  );
}
