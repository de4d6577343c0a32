import { seededRandom } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildWindingTree, closestPoint, windingNumber } from '../dist/index.js';
import { residentOf } from '../dist/resident.js';

test('a tree gives the same bits in WebAssembly as in JavaScript, with ties and flat triangles', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 0, max: 150 }), fc.boolean(), (seed, count, onGrid) => {
      const random = seededRandom(seed);
      const coordinate = () => (onGrid ? Math.floor(5 * random()) : 5 * random());
      const tree = buildWindingTree({
        points: new Float64Array(9 * count).map(
          (_, at) => coordinate() + 3 * (Math.floor(at / 9) % 8),
        ),
        triangles: new Int32Array(3 * count).map((_, n) => n),
      });
      const queries = Array.from({ length: 150 }, () => [0, 1, 2].map(() => 5 * coordinate()));
      const ask = () =>
        queries.map((query) => [windingNumber(tree, ...query), closestPoint(tree, ...query)]);
      const homes = () =>
        [tree.boxes, tree.expansions].map((nodes) => residentOf(tree, nodes) !== undefined);
      const plain = ask();
      expect(homes()).toEqual([false, false]);
      ask();
      expect(homes()).toEqual([true, true]);
      expect(ask()).toEqual(plain);
    }),
    { seed: 4, numRuns: 60 },
  );
});
