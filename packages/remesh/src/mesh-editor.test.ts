import { validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { roughCube, withMaterials } from '@tetkit/core/fixtures';
import { MeshEditor } from './mesh-editor.js';
import { topologyOf, withoutVoid } from './topology.fixture.js';

const RULES = [{}, { fixedBoundary: true }, { epsilon: 0.05, creaseAngle: 180 }];

test('any sequence of operations leaves a valid mesh with the same topology in every material', () => {
  const made = [0, 0, 0, 0, 0, 0];
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(...RULES),
      fc.constantFrom(1, 2, 4),
      (seed, rules, grain) => {
        // Random blocks of void and three materials touch at faces, edges and points.
        const random = seededRandom(seed);
        const blocks = Array.from({ length: 64 }, (_, n) =>
          n === 0 ? 1 : Math.floor(4 * random()),
        );
        const { materials } = withMaterials(
          roughCube(4, 0, 0),
          (...p) => blocks[p.reduce((n, x) => 4 * n + Math.floor(grain * x), 0)],
        );
        const mesh = withoutVoid({ ...roughCube(4, seed, 0.2), materials });
        const editor = new MeshEditor(mesh, rules);
        for (let step = 0; step < 400; step++) {
          const tets = editor.tets();
          const t = Math.floor((random() * tets.length) / 4);
          const turn = Math.floor(4 * random());
          const [a, b, c, d] = [0, 1, 2, 3].map((k) => tets[4 * t + ((k + turn) & 3)]);
          const kind = Math.min(5, Math.floor(9 * random()));
          if (
            [
              () => editor.flipFace(a, b, c),
              () => editor.removeEdge(a, b),
              () => editor.splitEdge(a, c) >= 0,
              () => editor.smoothVertex(a),
              () => editor.insertShortEdge(a, b, c, d).length > 0,
              () => editor.collapseEdge(a, b) || editor.collapseEdge(a, c),
            ][kind]()
          ) {
            made[kind]++;
          }
        }
        const result = editor.toMesh();
        expect(validate(result).faults).toEqual([]);
        expect(topologyOf(result)).toEqual(topologyOf(mesh));
        if (rules.fixedBoundary) {
          expect(validate(result).volume).toBeCloseTo(validate(mesh).volume, 12);
        }
      },
    ),
    { seed: 1, numRuns: 30, endOnFailure: true },
  );
  expect(Math.min(...made)).toBeGreaterThan(100);
});

test('the 2-3 flip and the 3-2 flip undo each other, and a corner cannot be collapsed', () => {
  const editor = new MeshEditor({
    points: Float64Array.of(0, 0, 0, 3, 0, 0, 0, 3, 0, 1, 1, 1, 1, 1, -1),
    tets: Int32Array.of(0, 1, 2, 3, 0, 2, 1, 4),
  });
  expect([editor.removeEdge(3, 4), editor.flipFace(0, 1, 2), editor.tets().length / 4]).toEqual([
    false,
    true,
    3,
  ]);
  expect([editor.removeEdge(3, 4), editor.tets().length / 4, editor.collapseEdge(0, 1)]).toEqual([
    true,
    2,
    false,
  ]);
  expect(editor.position(editor.splitEdge(0, 1))).toEqual([1.5, 0, 0]);
  expect(() => editor.splitEdge(0, 99)).toThrow('no vertex 99');
});
