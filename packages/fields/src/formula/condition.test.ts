import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formula, parseCondition, toFunction } from '../index.js';

function holds(condition, point, normal) {
  const within = (part) => holds(part, point, normal);
  if (condition.kind === 'constant') return condition.holds;
  if (condition.kind === 'not') return !within(condition.part);
  if (condition.kind === 'and') return condition.parts.every(within);
  if (condition.kind === 'or') return condition.parts.some(within);
  const margin = condition.margin(point, normal);
  const [low, high] = condition.range(Float64Array.of(...point, ...point), normal);
  expect(low <= margin && margin <= high).toBe(true);
  return condition.isStrict ? margin < 0 : margin <= 0;
}

test('the tree of a condition says what the formula does', () => {
  const joined = (patterns, ...parts) =>
    fc
      .tuple(fc.constantFrom(...patterns), ...parts)
      .map(([pattern, ...texts]) => pattern.replace(/\$(\d)/g, (_, n) => texts[n]));
  const { logic } = fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('x', 'y', 'z', '1'),
      joined(['abs($0)', 'min($0,$1)', 'max($0,$1)', '($0-$1)'], tie('number'), tie('number')),
    ),
    logic: fc.oneof(
      { maxDepth: 2 },
      joined(['$0<$1', '$0>=$1', '$0==$1', '$0!=$1', '0<$0<=$1'], tie('number'), tie('number')),
      joined(
        ['(not $0)', '($0 and $1)', '($0 or $1)', 'if($0,$1,$2)'],
        tie('logic'),
        tie('logic'),
        tie('logic'),
      ),
    ),
  }));
  const point = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(logic, point, (text, at) => {
      const found = holds(parseCondition(text), Float64Array.from(at), new Float64Array(3));
      expect(Number(found)).toBe(toFunction(formula(text))(...at));
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('a comparison sees the normal, and knows if it is linear', () => {
  const linear = parseCondition('x*nx + y/2 < sin(nz)');
  expect(linear.margin(Float64Array.of(3, 4, 0), Float64Array.of(-1, 0, 0))).toBe(-1);
  expect([linear.isLinear, parseCondition('x*y < 1').isLinear]).toEqual([true, false]);
});

test.each([
  ['x - 1', 'must be comparisons'],
  ['x < 1 and y', 'must be comparisons'],
  [`${'abs('.repeat(12)}x${')'.repeat(12)} < 1`, 'more than 1000'],
])('%s is no condition', (text, message) => {
  expect(() => parseCondition(text)).toThrow(message);
});
