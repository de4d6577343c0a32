import { expect, test } from 'vitest';
import { readSurface, writeMesh } from '@tetkit/io';
import { ballTriangles, toSoup } from '@tetkit/surface/fixtures';
import { embed, tetrahedralize } from '@tetkit/mesher';

test('a GLB becomes a soft body whose drawn points follow its tets', () => {
  const drawn = readSurface(writeMesh(toSoup(ballTriangles(6)), 'ball.glb'), 'ball.glb');
  const body = tetrahedralize(drawn, { method: 'red-green', size: '10%', levels: 0 });
  const { tets, weights } = embed(body, drawn.points);
  const moved = body.points.map((x, at) => (at % 3 === 0 ? 2 * x + 1 : x));
  expect(Math.min(...weights)).toBeGreaterThan(-0.5);
  tets.forEach((t, v) =>
    expect(
      [0, 1, 2, 3].reduce((x, k) => x + weights[4 * v + k] * moved[3 * body.tets[4 * t + k]], 0),
    ).toBeCloseTo(2 * drawn.points[3 * v] + 1, 10),
  );
});
