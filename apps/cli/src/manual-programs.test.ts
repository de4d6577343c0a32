import { expect, test } from 'vitest';
import { examplesOn, PAGES } from './manual.fixture.js';
import { expectProgramsToWork } from './programs.fixture.js';

test('every program in the docs is well typed, runs, and prints what it says', () => {
  const programs = PAGES.flatMap((page) =>
    examplesOn(page).programs.map((program, n) => ({
      ...program,
      name: page.replace(/\W/g, '-') + n,
    })),
  );
  expect(programs.length).toBeGreaterThan(30);
  expectProgramsToWork(programs);
});
