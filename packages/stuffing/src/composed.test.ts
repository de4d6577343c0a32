// The meshers that the READMEs compose from the small packages, run as they are written there.
import { runInThisContext } from 'node:vm';
import * as fields from '@tetkit/fields';
import * as lattice from '@tetkit/lattice';
import * as octree from '@tetkit/octree';
import * as stencils from '@tetkit/stencils';
import { stuff } from '@tetkit/stuffing';
import fc from 'fast-check';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { examplesOf } from '../../../.scripts/examples.js';
import {
  expectGuarantee,
  noiseFields,
  smoothFields,
  UNIT_BOUNDS,
  zeroFields,
} from './fields.fixture.js';

/** All that such a program may import. */
const MODULES = {
  '@tetkit/fields': fields,
  '@tetkit/lattice': lattice,
  '@tetkit/octree': octree,
  '@tetkit/stencils': stencils,
};

/** The function `name` of the program that declares it in a package's README. */
function mesherOf(folder, name) {
  const { programs } = examplesOf(new URL(`../../${folder}/README.md`, import.meta.url));
  const { code } = programs.find((program) => program.code.includes(`function ${name}(`));
  const declarations = code.slice(0, code.indexOf('\nconst mesh ='));
  const script = ts.transpile(declarations, {
    module: 'commonjs',
    target: 'es2022',
    esModuleInterop: false,
  });
  const load = runInThisContext(`(require, exports) => { ${script}; return ${name}; }`);
  return load((path) => MODULES[path], {});
}

/** A key for each tet, from the positions of its corners in any order, so that two numberings can be compared. */
function tetKeys({ points, tets }) {
  const names = Array.from({ length: points.length / 3 }, (_, v) =>
    points.subarray(3 * v, 3 * v + 3).join(),
  );
  const ranks = new Map(names.toSorted().map((name, rank) => [name, rank]));
  const ranked = tets.map((v) => ranks.get(names[v]));
  const keys = Array.from({ length: tets.length / 4 }, (_, t) =>
    ranked
      .subarray(4 * t, 4 * t + 4)
      .sort()
      .join(),
  );
  return [...ranks.keys(), ...keys.sort()].join(' ');
}

describe.each([
  ['lattice', 'stuffUniform', false],
  ['stencils', 'stuffUniform', false],
  ['octree', 'stuffGraded', true],
])('the mesher in the README of %s', (folder, name, graded) => {
  const mesher = mesherOf(folder, name);

  function expectToAgree(field, size) {
    const mesh = mesher(field, size);
    expectGuarantee({ ...mesh, guarantee: stencils.PRESETS['min-dihedral'].bounds });
    const wanted = stuff(field, { size, graded, quadrupleZero: 'discard' });
    expect(tetKeys(mesh) === tetKeys(wanted)).toBe(true);
  }

  test('keeps the proven angles and makes the tets of stuff, on any field', () => {
    fc.assert(
      fc.property(fc.oneof(smoothFields, noiseFields, zeroFields), (field) => {
        expectToAgree(fields.clip(field, UNIT_BOUNDS), 0.25);
      }),
      { seed: 1, numRuns: 9 },
    );
  });

  test('does so on a ball that is deep enough to grade', () => {
    expectToAgree(fields.sphere(1), graded ? 0.09 : 0.2);
  });
});
