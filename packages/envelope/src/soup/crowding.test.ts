import { expect, test } from 'vitest';
import { isCrowded } from './crowding.js';

/** Separate strips of triangles. Where their points are does not matter. */
function strips(count, length) {
  const triangles = new Int32Array(3 * count * length).map((_, at) => {
    const t = Math.floor(at / 3);
    return t + 2 * Math.floor(t / length) + (at % 3);
  });
  return { points: new Float64Array(3 * count * (length + 2)), triangles };
}

test('a soup is crowded only if it has both many shells and many triangles', () => {
  expect(isCrowded(strips(375, 470))).toBe(true);
  expect(isCrowded(strips(375, 12))).toBe(false);
  expect(isCrowded(strips(3, 60_000))).toBe(false);
});
