import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { validate } from '@tetkit/core';
import {
  combinatorialFaults,
  partOf,
  roughBall,
  roughCube,
  withMaterials,
} from '@tetkit/core/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editAtRandom, editorOf, randomProposer } from './edits.fixture.js';
import { closeMesh, Flipper, OPEN_GUARD, Splitter, TetShape } from './index.js';

/** All that an edit can change, as text. */
function stateOf({ mesh, constraints, ratings, solidCount }) {
  const creases = [];
  constraints.forEachCrease((...crease) => creases.push(crease.join()));
  const byTet = [mesh.tets, mesh.opposite, mesh.tags].map((array) =>
    array.subarray(0, 4 * mesh.slots),
  );
  return [
    ...byTet,
    mesh.labels.subarray(0, mesh.slots),
    ratings.subarray(0, mesh.slots),
    mesh.points.subarray(0, 3 * mesh.vertexCount),
    mesh.vertexTets.subarray(0, mesh.vertexCount),
    constraints.kinds.subarray(0, mesh.vertexCount),
    creases,
    [solidCount, mesh.firstFree, mesh.liveCount],
  ].map((list) => list.join(' '));
}

const halves = (mesh) => withMaterials(mesh, (x) => (x < 0.5 ? 1 : 2));
const badOption = expect.objectContaining({ code: 'bad-option' });

test('any sequence of committed proposals leaves a valid mesh, and true ratings', () => {
  const made = {};
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom({}, { epsilon: 0.05 }, { fixedBoundary: true }),
      (seed, rules) => {
        const input = halves(roughCube(4, seed, 0.2));
        const { open, editor } = editorOf(input, rules);
        editAtRandom(editor, seed, 400, made);
        expect(combinatorialFaults(editor.mesh)).toEqual([]);
        const result = closeMesh(open);
        expect(validate(result).faults).toEqual([]);
        expect(editor.solidCount).toBe(result.tets.length / 4);
        const stored = editor.ratings.slice(0, editor.mesh.slots);
        editor.rateAll();
        expect(stored.join()).toBe(editor.ratings.slice(0, editor.mesh.slots).join());
        if (rules.fixedBoundary) {
          expect(validate(partOf(result, 1)).volume).toBeCloseTo(
            validate(partOf(input, 1)).volume,
            12,
          );
        }
      },
    ),
    { seed: 1, numRuns: 12 },
  );
  expect(Object.keys(made)).toHaveLength(9);
  expect(Math.min(...Object.values(made))).toBeGreaterThan(20);
});

test('a proposal changes nothing until it is committed, and its rating is that of the tets that it then leaves', () => {
  const { editor } = editorOf(roughBall(3, 1), { epsilon: 0.1 });
  const next = randomProposer(editor, 1);
  let committed = 0;
  for (let step = 0; step < 200; step++) {
    const before = stateOf(editor);
    const { proposal } = next((kind) => kind !== 'collapseReleased');
    if (!proposal) continue;
    const rating = proposal.rate();
    expect(proposal.commit(rating)).toBe(false);
    expect(stateOf(editor)).toEqual(before);
    if (!proposal.commit(0.01)) continue;
    committed++;
    expect([...editor.ratings].some((other) => Math.abs(other - rating) < 1e-12)).toBe(true);
  }
  expect(committed).toBeGreaterThan(50);
});

test('a trial that is taken back leaves no trace, in the mesh or in its guard', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [tried, untried] = [0, 1].map(
        () => editorOf(roughBall(3, seed), { epsilon: 0.05 }).editor,
      );
      tried.beginTrial();
      const made = editAtRandom(tried, seed + 1, 150);
      tried.endTrial(false);
      expect(Object.keys(made).length).toBeGreaterThan(5);
      expect(stateOf(tried)).toEqual(stateOf(untried));
      // The guard's memory shows in what it allows afterwards.
      expect(editAtRandom(tried, seed, 150)).toEqual(editAtRandom(untried, seed, 150));
      expect(stateOf(tried)).toEqual(stateOf(untried));
    }),
    { seed: 2, numRuns: 10 },
  );
});

test('what a guard writes through the log is taken back with a trial', () => {
  const changes = { data: new Int32Array(1) };
  const commit = (points, before, after, log) => log.write(changes, 0, changes.data[0] + 1);
  const { editor } = editorOf(roughCube(3, 1), { guard: { commit } });
  editAtRandom(editor, 1, 50);
  const [kept] = changes.data;
  editor.beginTrial();
  editAtRandom(editor, 2, 50);
  expect(changes.data[0]).toBeGreaterThan(kept);
  editor.endTrial(false);
  expect([kept > 0, changes.data[0]]).toEqual([true, kept]);
});

test('a stale proposal, a stale editor and nested trials are refused', () => {
  const { editor } = editorOf(roughCube(2, 1));
  const stale = new Splitter(editor).proposeTet(0);
  expect(new Splitter(editor).proposeTet(1).commit()).toBe(true);
  expect(() => stale.commit()).toThrow(badOption);

  editor.with({ guard: OPEN_GUARD });
  expect(new Splitter(editor).proposeTet(2).commit()).toBe(true);
  const next = editor.with({ metric: new TetShape({ angles: false }) });
  expect(() => new Splitter(editor).proposeTet(3).commit()).toThrow(badOption);
  expect(new Splitter(next).proposeTet(3).commit()).toBe(true);

  next.beginTrial();
  expect(() => next.beginTrial()).toThrow(badOption);
});

test('two splits that are proposed at once each keep their own point', () => {
  const { open, editor } = editorOf(roughCube(2, 1));
  const first = new Splitter(editor).proposeTet(0);
  new Splitter(editor).proposeTet(30);
  expect(first.commit()).toBe(true);
  expect(validate(closeMesh(open)).faults).toEqual([]);
});

test("flips keep to a length in the editor's metric", () => {
  const shape = new TetShape();
  const flips = (squaredLength) => {
    const metric = { rate: (...tet) => shape.rate(...tet), squaredLength };
    const editor = editorOf(roughCube(3, 1)).editor.with({ metric });
    const flipper = new Flipper(editor, { maxSquaredLength: 1 });
    return [...Array(4 * 162).keys()].filter((face) => flipper.proposeFaceRemoval(face, 0)).length;
  };
  expect([flips(() => 0.9) > 0, flips(() => 1.1)]).toEqual([true, 0]);
});

test('in shared memory the result is the same, and another thread sees the mesh after it has grown', async () => {
  const [own, shared] = [false, true].map((isShared) => {
    const { open, editor } = editorOf(halves(roughCube(2, 1)), { shared: isShared });
    editAtRandom(editor, 1, 600);
    return { editor, result: closeMesh(open) };
  });
  expect(shared.result).toEqual(own.result);

  const { mesh, ratings, changedAt, constraints } = shared.editor;
  expect(mesh.vertexCount).toBeGreaterThan(4 * 27);
  const arrays = [mesh.points, mesh.vertexTets, mesh.tets, mesh.opposite, mesh.labels, mesh.tags];
  arrays.push(ratings, changedAt, constraints.kinds);
  const program = `for (const array of require('node:worker_threads').workerData) array[0] = 99;`;
  await once(new Worker(program, { eval: true, workerData: arrays, execArgv: [] }), 'exit');
  expect(arrays.map((array) => array[0])).toEqual(arrays.map(() => 99));
});
