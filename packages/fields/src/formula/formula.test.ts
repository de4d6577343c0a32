import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSampler, formula, toFunction } from '../index.js';
import { OPERATIONS } from './operations.js';

test.each([
  ['1 + 2*x^2', 9],
  ['-x^2', -4],
  ['2^3^2', 512],
  ['x**-1', 0.5],
  ['8/x/x - y - z', -6],
  ['1.5e1 + .5 + 2.', 17.5],
  ['min(z, y, x) + MAX(X, 7)', 9],
  ['hypot(y, 4) * cos(pi)', -5],
  ['ln(e^x) − mod(-1, y)', 0],
  ['atan2(x, x) + asin(1) + acos(0) + atan(1)', 1.5 * Math.PI],
  ['cosh(x)^2 - sinh(x)^2 + tanh(0) + tan(pi/4) + cbrt(-8)', 0],
  ['(x < 2) + 2*(x <= 2) + 4*(y > 2) + 8*(y >= 4) + 16*(z == 5) + 32*(z != 5)', 22],
  ['1 < x < y', 1],
  ['1 < y < x', 0],
  ['x > 1 or y > 9 and z > 9', 1],
  ['not x > 1 OR z = 5', 1],
  ['not (x > 1 || z == 5) && y', 0],
  ['if(x + 1 > y, sqrt(-x), z) * 2', 10],
  ['if(1 < 2, x, y)', 2],
])('%s at (2, 3, 5)', (text, value) => {
  expect(toFunction(formula(text))(2, 3, 5)).toBeCloseTo(value, 12);
});

test.each([
  ['', 'column 1'],
  ['2x', 'column 2 of the formula: expected an operator'],
  ['sqrt(x', 'expected ")", found the end'],
  ['x + w', 'column 5 of the formula: "w" is not x, y, z'],
  ['sin(x, y)', 'takes one argument, not 2'],
  ['if(x, y)', 'takes three arguments, not 2'],
  ['nx > 0', '"nx" is not x, y, z, pi'],
  ['x < and y', 'column 5'],
  ['not '.repeat(4000), 'nested'],
  ['process.exit(1)', '"process" is not'],
  ['constructor(x)', '"constructor" is not'],
  ['x; y', 'found ";"'],
  ['('.repeat(5000), 'nested'],
  ['x+'.repeat(20_000), 'longer'],
])('refuses bad formula %#', (text, message) => {
  expect(() => formula(text)).toThrow(
    expect.objectContaining({ code: 'bad-formula', message: expect.stringContaining(message) }),
  );
});

test('the range of any formula holds its values', () => {
  const names = [...OPERATIONS.keys()];
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('x', 'y', 'z', 'x', 'y', '2', '3', '(-1)', '0.5', '(-2)'),
      {
        weight: 4,
        arbitrary: fc
          .tuple(fc.constantFrom(...names), tie('expression'), tie('expression'), tie('expression'))
          .map(([name, a, b, c]) => {
            if (name === '^2') return `(${a})^2`;
            if (name === 'if') return `if(${a}, ${b}, ${c})`;
            if (!/^[a-z]/.test(name)) return `(${a} ${name} ${b})`;
            return OPERATIONS.get(name).arity === 1 ? `${name}(${a})` : `${name}(${a}, ${b})`;
          }),
      },
    ),
  }));
  const side = fc
    .tuple(fc.integer({ min: -40, max: 40 }), fc.integer({ min: 0, max: 30 }))
    .map(([a, b]) => [a / 10, (a + b) / 10]);
  fc.assert(
    fc.property(expression, fc.tuple(side, side, side), (text, sides) => {
      const sampler = createSampler(formula(text));
      const range = new Float64Array(2);
      sampler.range(Float64Array.from([0, 1].flatMap((end) => sides.map((s) => s[end]))), range);
      const points = new Float64Array(3 * 216).map((_, k) => {
        const [low, high] = sides[k % 3];
        return Math.min(high, low + ((high - low) * (Math.floor(k / 3 / 6 ** (k % 3)) % 6)) / 5);
      });
      const values = new Float64Array(216);
      sampler.values(points, 216, values);
      return values.every((value) => !(value < range[0] || value > range[1]));
    }),
    { seed: 1, numRuns: 4000 },
  );
});
