import { cellShape, CellType } from '@tetkit/core';
import { expect, test } from 'vitest';
import { ambiguousFaces, deriveCase } from './cell-cases.js';

function subcases(type, signs) {
  const faces = ambiguousFaces(type, signs);
  return Array.from({ length: 2 ** faces.length }, (_, choice) =>
    deriveCase(
      type,
      signs,
      faces.reduce((bits, f, n) => bits | (((choice >> n) & 1) << f), 0),
    ),
  );
}

/** Groups the patterns of signs by what the table has for them: its loops, and how many upright edges each crosses. */
function classes(type, toPaper) {
  const { corners, edges } = cellShape(type);
  const upright = (edge) => edge >= edges.length - (corners === 5 ? 4 : 3);
  const groups = new Map();
  for (let signs = 0; signs < 2 ** corners; signs++) {
    const name = subcases(type, signs)
      .map(({ loops }) =>
        loops
          .map((loop) => `${loop.edges.length}/${loop.edges.filter(upright).length}`)
          .sort()
          .join(),
      )
      .sort()
      .join(' ');
    groups.set(
      name,
      [...(groups.get(name) ?? []), toPaper(signs)].sort((a, b) => a - b),
    );
  }
  return [...groups.values()].sort((a, b) => a[0] - b[0]);
}
const withComplements = (cases, all) =>
  [...cases, ...cases.map((signs) => all - signs)].sort((a, b) => a - b);

test('the pyramid table has the six classes of Narayan et al.', () => {
  // The paper has the apex in the lowest bit.
  const found = classes(CellType.pyramid, (signs) => ((signs & 15) << 1) | (signs >> 4));
  expect(found).toEqual(
    [[0], [1], [2, 4, 8, 16], [3, 5, 9, 17], [6, 12, 18, 24], [10, 20]].map((cases) =>
      withComplements(cases, 31),
    ),
  );
});

test('the prism table has their eight classes, and only subcases 5.1 and 5.2 need an inner vertex', () => {
  const wanted = [
    [0],
    [1, 2, 4, 8, 16, 32],
    [3, 5, 6, 24, 40, 48],
    [7],
    [9, 18, 36],
    [10, 12, 17, 20, 33, 34],
    [11, 13, 19, 22, 25, 26],
    [14, 21, 28],
  ];
  expect(classes(CellType.prism, (signs) => signs)).toEqual(
    wanted.map((cases) => withComplements(cases, 63)),
  );
  const needy = Array.from({ length: 64 }, (_, signs) =>
    subcases(CellType.prism, signs).flatMap(({ loops }, n) =>
      loops.some((loop) => !loop.triangles) ? [`${signs}.${n}`] : [],
    ),
  );
  expect(needy.flat()).toEqual(
    [14, 21, 28, 35, 42, 49].flatMap((signs) => [`${signs}.1`, `${signs}.2`]),
  );
});

test('tets and pyramids never need one', () => {
  for (const [type, patterns] of [
    [CellType.tet, 16],
    [CellType.pyramid, 32],
  ]) {
    const loops = Array.from({ length: patterns }, (_, signs) =>
      subcases(type, signs).flatMap((found) => found.loops),
    ).flat();
    expect(loops.every(({ edges, triangles }) => triangles.length === 3 * (edges.length - 2))).toBe(
      true,
    );
  }
});
