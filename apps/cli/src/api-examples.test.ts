import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { promisedOutput } from '../../../.scripts/examples.js';
import { ROOT } from './cli.fixture.js';
import { expectProgramsToWork } from './programs.fixture.js';

/** The exports that need no example, by package: parts of inner loops and of other packages' methods. */
const LOW_LEVEL = {
  core: 'EditableMesh IntList',
  delaunay: 'recoverSurface refineWithinWalls',
  editing:
    'Constraints EnvelopeGuard Turns curveOfLines editedCurves markFeatures pinCurveCorners releaseCreases standsForWall',
  elements:
    'bernsteinForms jacobiForms productShapes simplexPolynomials simplexShapes tensorShapes',
  lattice: 'BlockHalo isLiveCut latticePoints pointCoordinate',
  quality: 'jacobianCoefficients',
  smoothing: 'newtonStep separateBoundary untangleInPlace',
  stencils: 'stencilCase stuffingStencils twistOf',
  surface: 'nearestTriangleWithin safeTolerances sampleWitnesses trianglesWithin windingVariation',
  // These need a second file, the worker's script.
  workers: 'BackgroundTask WorkerPool serve serveTask',
};

/** The programs in the `@example` tags of a declaration, each with what it must print. */
function examplesAt(declaration) {
  const comment = ts.getJSDocCommentsAndTags(declaration).at(-1)?.getText() ?? '';
  const blocks = comment.replace(/^ *\* ?/gm, '').matchAll(/^@example\n```ts\n(.*?)^```/gms);
  return Array.from(blocks, ([, code]) => ({ code, output: promisedOutput(code) }));
}

/** Every function and class that a package exports, with its examples. */
function publicFunctions() {
  const packages = readdirSync(join(ROOT, 'packages'));
  const entryOf = (name) => join(ROOT, 'packages', name, 'dist/index.d.ts');
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(packages.map(entryOf), options);
  const checker = program.getTypeChecker();
  const targetOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  return packages.flatMap((owner) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entryOf(owner))))
      .map(targetOf)
      .filter(({ flags }) => flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class))
      .map(({ name, declarations }) => ({
        owner,
        name,
        examples: declarations.flatMap(examplesAt),
      })),
  );
}

const FUNCTIONS = publicFunctions();

test('every exported function and class has an example, but for the low-level ones', () => {
  const without = FUNCTIONS.filter(({ examples }) => examples.length === 0);
  const excused = Object.entries(LOW_LEVEL).flatMap(([owner, names]) =>
    names.split(' ').map((name) => `${owner}: ${name}`),
  );
  expect(without.map(({ owner, name }) => `${owner}: ${name}`).sort()).toEqual(excused.sort());
});

test('every example uses its function, and says what it prints', () => {
  for (const { name, examples } of FUNCTIONS) {
    for (const { code, output } of examples) {
      expect.soft(code.replace(/^import .*/gm, ''), name).toMatch(new RegExp(`\\b${name}\\b`));
      expect.soft(output, name).not.toBe('');
    }
  }
});

test('every example is well typed, runs, and prints what it says', () => {
  // The index keeps the files of `delaunay` and `Delaunay` apart where names ignore case.
  const programs = FUNCTIONS.flatMap(({ name, examples }) =>
    examples.map((example) => ({ ...example, name })),
  ).map((program, index) => ({ ...program, name: `${program.name}-${index}` }));
  expectProgramsToWork(programs);
});
