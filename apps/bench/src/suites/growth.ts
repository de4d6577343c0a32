import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock, type Mesh } from '@tetkit/core';
import { sphere } from '@tetkit/fields';
import { writeMesh } from '@tetkit/io';
import { stuff } from '@tetkit/stuffing';
import { runCommand, type CommandRun } from '../command.js';
import { example } from '../inputs.js';
import type { Measurement } from '../measure.js';
import { randomPoints } from '../points.js';
import type { Row, SuiteContext } from '../report.js';
import { wavyBlock } from './hybrid.js';
import { sphereSize } from './stuffing.js';

const BALL = '--formula sqrt(x^2+y^2+z^2)-1 --bounds=-1,-1,-1,1,1,1';
const OUT = '-o out.vtu';

/** The words of a command at `n` times the usual size, and the mesh that it reads as `in.vtu`. */
type Case = (n: number) => [words: string, input?: Mesh];

const ball = (tets: number): Mesh => stuff(sphere(1), { size: sphereSize(tets) });
const block = (cubes: number): Mesh => hybridBlock(Math.round(Math.cbrt(cubes)), undefined, 0.2);
const { cbrt, sqrt } = Math;

const CASES: Record<string, Case> = {
  envelope: (n) => [`mesh bracket.obj --size ${2.5 / cbrt(n)}% ${OUT}`],
  stuff: (n) => [`mesh ${BALL} --size ${sphereSize(2e6 * n)} --threads 1 ${OUT}`],
  'stuff a surface': (n) => [
    `mesh knot.stl --method stuff --size ${0.056 / cbrt(n)} --threads 1 ${OUT}`,
  ],
  graded: (n) => [`mesh ${BALL} --graded --size ${0.017 / sqrt(n)} --threads 1 ${OUT}`],
  'second order': (n) => [
    `mesh ${BALL} --order 2 --size ${sphereSize(3e5 * n)} --threads 1 ${OUT}`,
  ],
  cleave: (n) => [`mesh cell.nrrd --size ${1.1 / cbrt(n)} --threads 1 ${OUT}`],
  particles: (n) => [`mesh cell.nrrd --method particles --size ${2 / cbrt(n)} ${OUT}`],
  'red-green': (n) => [
    `mesh ${BALL} --method red-green --levels 0 --size ${0.075 / sqrt(n)} ${OUT}`,
  ],
  meccano: (n) => [`mesh pawn.glb --method meccano --epsilon 1% --size ${3 / sqrt(n)}% ${OUT}`],
  'lattice-refine': (n) => [`mesh ${BALL} --method lattice-refine --size ${0.09 / cbrt(n)} ${OUT}`],
  delaunay: (n) => [
    `delaunay in.vtu ${OUT}`,
    { points: randomPoints(Math.ceil(2e5 * n)), triangles: new Int32Array(0) },
  ],
  improve: (n) => [`improve in.vtu ${OUT}`, ball(1e5 * n)],
  simplify: (n) => [`simplify in.vtu --tets ${Math.ceil(5000 * n)} ${OUT}`, ball(1e5 * n)],
  split: (n) => [`split in.vtu ${OUT}`, wavyBlock(4e5 * n)],
  iso: (n) => ['iso in.vtu --field wave --value 0.1 -o out.ply', wavyBlock(4e5 * n)],
  poisson: (n) => ['solve poisson in.vtu --order 2 --source 1', block(4000 * n)],
  'maxwell-eigen': (n) => ['solve maxwell-eigen in.vtu --order 1', block(343 * n)],
  quality: (n) => ['quality in.vtu', ball(1e6 * n)],
  convert: (n) => ['convert in.vtu -o out.msh', ball(1e6 * n)],
};

function tetkit(words: string, cwd: string): CommandRun {
  const args = words
    .split(' ')
    .map((word) => (/\.(obj|stl|glb|nrrd)$/.test(word) ? example(word) : word));
  return runCommand(args, cwd);
}

function run([words, input]: ReturnType<Case>, folder: string): Measurement & Pick<Row, 'failure'> {
  if (input) writeFileSync(join(folder, 'in.vtu'), writeMesh(input, 'vtu'));
  const { summary, peakBytes } = tetkit(words, folder);
  const isValid = !words.endsWith(OUT) || tetkit('quality out.vtu', folder).summary.valid;
  if (!isValid) process.exitCode = 1;
  const cells = input && 'cellTypes' in input ? input.cellTypes.length : summary.tets;
  return {
    cells: summary.unknowns ?? cells,
    seconds: Object.values(summary.seconds).reduce((a, b) => a + b),
    stages: summary.seconds,
    peakBytes,
    failure: isValid ? undefined : 'the mesh is not valid',
  };
}

/** Each command, or those named between commas, at a usual size and at ten times that, with its output validated. */
export function growth({ inputs, scale, folder }: SuiteContext): Row[] {
  return Object.entries(CASES)
    .filter(([name]) => inputs?.split(',').includes(name) ?? true)
    .map(([name, make]) => {
      const [usual, tenfold] = [scale, 10 * scale].map((n) => run(make(n), folder));
      const ratios = {
        'the cells': tenfold.cells / usual.cells,
        'the time': tenfold.seconds / usual.seconds,
        'the memory': tenfold.peakBytes / usual.peakBytes,
      };
      return { name, ...tenfold, failure: usual.failure ?? tenfold.failure, ratios };
    });
}
