import { tetGrid } from '@tetkit/core/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editAtRandom, editorOf } from '../edits.fixture.js';
import { Star } from '../star.js';
import { LinkCondition } from './link-condition.js';

/** Every simplex that makes a face of some cell together with the given vertices, by the definition of a link. */
function linkOf(cells, ...vertices) {
  const link = new Set();
  for (const cell of cells.filter((own) => vertices.every((v) => own.includes(v)))) {
    const rest = cell.filter((v) => !vertices.includes(v)).sort();
    for (let subset = 1; subset < 1 << rest.length; subset++) {
      link.add(rest.filter((_, k) => subset & (1 << k)).join());
    }
  }
  return link;
}

function holdsByDefinition(cells, a, b) {
  const [ofB, ofEdge] = [linkOf(cells, b), linkOf(cells, a, b)];
  return [...linkOf(cells, a)].every((simplex) => !ofB.has(simplex) || ofEdge.has(simplex));
}

test('the link condition agrees with its definition, for tets and for walls', () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { editor } = editorOf(tetGrid(1), { epsilon: Infinity, creaseAngle: 180 });
      editAtRandom(editor, seed, 40);
      const { mesh } = editor;
      const tets = Array.from({ length: mesh.slots }, (_, t) => [
        ...mesh.tets.subarray(4 * t, 4 * t + 4),
      ]).filter((tet) => tet[0] !== -2);
      const walls = tets.filter((tet) => tet.includes(-1)).map((tet) => tet.filter((v) => v >= 0));
      const condition = new LinkCondition();
      for (const a of new Set(tets.flat().filter((v) => v >= 0))) {
        const from = new Star(editor).gather(a);
        for (const b of from.neighbours()) {
          const to = new Star(editor).gather(b);
          expect(condition.holdsForTets(from, to)).toBe(holdsByDefinition(tets, a, b));
          verdicts.add(`tets ${holdsByDefinition(tets, a, b)}`);
          if (linkOf(walls, a, b).size === 0) continue;
          expect(condition.holdsForWalls(from, to)).toBe(holdsByDefinition(walls, a, b));
          verdicts.add(`walls ${holdsByDefinition(walls, a, b)}`);
        }
      }
    }),
    { seed: 1, numRuns: 10 },
  );
  expect(verdicts.size).toBe(4);
});
