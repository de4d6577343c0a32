import { orient, validate } from '@tetkit/core';
import { compact, GHOST, IntList, toEditable } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tetGrid } from '../mesh/meshes.fixture.js';
import { combinatorialFaults } from './editable.fixture.js';

const entries = (list) => [...list.data.subarray(0, list.length)];
function listOf(values) {
  const list = new IntList();
  for (const value of values) list.push(value);
  return list;
}

test('stars and rings hold just the tets at their vertex or edge', () => {
  const mesh = toEditable(tetGrid(2));
  const [faces, apexes] = [new IntList(), new IntList()];
  const having = (...vertices) =>
    Array.from({ length: mesh.slots }, (_, t) => t).filter((t) =>
      vertices.every((v) => mesh.cornerOf(t, v) >= 0),
    );
  const tetsOf = (list) =>
    entries(list)
      .map((h) => h >> 2)
      .sort((a, b) => a - b);
  expect(combinatorialFaults(mesh)).toEqual([]);
  for (let a = 0; a < mesh.vertexCount; a++) {
    expect(tetsOf(mesh.star(a, faces))).toEqual(having(a));
    for (let b = 0; b < mesh.vertexCount; b++) {
      if (a === b || having(a, b).length === 0) continue;
      mesh.ring(having(a, b)[0], a, b, faces, apexes);
      expect(tetsOf(faces)).toEqual(having(a, b));
      expect(
        entries(apexes).every(
          (c, n, all) =>
            c === GHOST ||
            all[(n + 1) % all.length] === GHOST ||
            orient(mesh.points, a, b, c, all[(n + 1) % all.length]) > 0,
        ),
      ).toBe(true);
    }
  }
});

test('splitting any edges, ghosts and all, keeps the mesh valid and its tags in place', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(), { maxLength: 150, size: 'max' }), (picks) => {
      const mesh = toEditable(tetGrid(2), 1);
      const [faces, apexes] = [new IntList(), new IntList()];
      const tagged = [0, 1, 2].map((k) => mesh.faceVertex(0, k));
      mesh.setTag(0, 7);
      for (const pick of picks) {
        const t = compact(mesh).slots.at(pick % 48);
        const a = mesh.tets[4 * t + (pick & 3)];
        const b = mesh.tets[4 * t + ((pick + 1) & 3)];
        if (tagged.includes(a) && tagged.includes(b)) continue;
        const v = mesh.addVertex(
          ...[0, 1, 2].map((k) => (mesh.points[3 * a + k] + mesh.points[3 * b + k]) / 2),
        );
        mesh.ring(t, a, b, faces, apexes);
        const fresh = entries(apexes).flatMap((c, n, all) => [
          a,
          v,
          c,
          all[(n + 1) % all.length],
          v,
          b,
          c,
          all[(n + 1) % all.length],
        ]);
        mesh.replace(listOf(entries(faces).map((h) => h >> 2)), listOf(fresh));
      }
      expect(combinatorialFaults(mesh)).toEqual([]);
      expect(validate(compact(mesh))).toMatchObject({ faults: [], volume: expect.closeTo(8, 10) });
      const { slots } = compact(mesh);
      expect([
        mesh.tags[mesh.findFace(listOf([...slots]), ...tagged)],
        mesh.tags.filter((tag, h) => tag !== 0 && mesh.tets[h & ~3] !== -2).length,
      ]).toEqual([7, 2]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('tets that touch at an edge each get a ring of their own', () => {
  const mesh = toEditable({
    points: Float64Array.of(0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0),
    tets: Int32Array.of(0, 1, 2, 3, 0, 1, 4, 5),
  });
  const apexes = new IntList();
  mesh.ring(1, 0, 1, new IntList(), apexes);
  expect([combinatorialFaults(mesh), entries(apexes)]).toEqual([[], [4, 5, GHOST]]);
});
