import {
  cellRule,
  gaussJacobi,
  gaussLegendre,
  gaussLobatto,
  jacobi,
  polynomialElement,
} from '@tetkit/elements';
import { expect, test } from 'vitest';
import { range, triples } from './spans.fixture.js';

const integrate = ({ points, weights }, f) =>
  weights.reduce((sum, weight, q) => sum + weight * f(points[q]), 0);
const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);

test.each([1, 2, 3, 8, 31, 200])('rules of %i points are exact to their degree', (count) => {
  for (const degree of range(2 * count)) {
    const power = (x) => x ** degree;
    expect(
      (degree + 1) * integrate(gaussLegendre(Math.min(count, (degree >> 1) + 1)), power),
    ).toBeCloseTo(1, 11);
    if (count > 31) {
      return expect(integrate(gaussLegendre(count), (x) => 400 * x ** 399)).toBeCloseTo(1, 11);
    }
    expect((degree + 1) * integrate(gaussLobatto(count + 1), power)).toBeCloseTo(1, 12);
    expect(
      ((degree + 1) * (degree + 2) * (degree + 3) * integrate(gaussJacobi(count, 2, 0), power)) / 2,
    ).toBeCloseTo(1, 12);
  }
});

test("exponents of -½ give Chebyshev's rule", () => {
  const { points, weights } = gaussJacobi(5, -0.5, -0.5);
  expect([...points]).toEqual(
    range(5).map((n) => expect.closeTo((1 - Math.cos((Math.PI * (n + 0.5)) / 5)) / 2, 14)),
  );
  expect([...weights]).toEqual(range(5).map(() => expect.closeTo(Math.PI / 5, 12)));
});

test('Jacobi polynomials are orthogonal, and their derivatives are right', () => {
  const rule = gaussJacobi(8, 3, 1.5);
  for (const n of range(8)) {
    for (const m of range(n)) {
      expect(
        integrate(rule, (x) => jacobi(n, 3, 1.5, 2 * x - 1) * jacobi(m, 3, 1.5, 2 * x - 1)),
      ).toBeCloseTo(0, 13);
    }
    expect(jacobi(n, 3, 1.5, 1)).toBeCloseTo(factorial(n + 3) / factorial(n) / 6, 10);
    expect(2 * integrate(gaussLegendre(8), (x) => jacobi(n, 3, 1.5, 2 * x - 1, 1))).toBeCloseTo(
      jacobi(n, 3, 1.5, 1) - jacobi(n, 3, 1.5, -1),
      9,
    );
  }
});

test.each([
  ['tet', (i, j, l) => (factorial(i) * factorial(j) * factorial(l)) / factorial(i + j + l + 3)],
  ['prism', (i, j, l) => (factorial(i) * factorial(j)) / factorial(i + j + 2) / (l + 1)],
  ['hexahedron', (i, j, l) => 1 / ((i + 1) * (j + 1) * (l + 1))],
])('rule 3 on a %s is exact to degree 7', (cell, exact) => {
  const { points, weights } = cellRule(cell, 3);
  for (const i of range(8)) {
    for (const j of range(8 - i)) {
      for (const l of range(8 - i - j)) {
        expect(
          integrate({ points: triples(points), weights }, ([x, y, z]) => x ** i * y ** j * z ** l) /
            exact(i, j, l),
        ).toBeCloseTo(1, 13);
      }
    }
  }
});

test('what cannot be made is named', () => {
  expect(() => gaussLobatto(1)).toThrow('from 2');
  expect(() => gaussJacobi(3, -1, 0)).toThrow('above -1');
  expect(() => polynomialElement('tet', { space: 'H1', order: 11 })).toThrow(
    'order 11 is over the limit of 10',
  );
  expect(() => polynomialElement('tet', { space: 'Hdiv', order: 1, basis: 'nodal' })).toThrow(
    'basis of Hdiv',
  );
  expect(() => polynomialElement('tet', { space: 'H1', order: 1 }).tabulate([0, 0])).toThrow(
    'x, y, z',
  );
});
