import { findPoorTets } from '@tetkit/quality';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { mapTriangles, meshed, turned } from '../soups.fixture.js';

const SIDES = 20;

/** A rod along z, whose section is a regular polygon. */
function rod(radius, length) {
  const at = (k, z) => {
    const angle = (2 * Math.PI * (k % SIDES)) / SIDES;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  return Array.from({ length: SIDES }, (_, k) => [
    [at(k, 0), at(k + 1, 0), at(k + 1, length)],
    [at(k, 0), at(k + 1, length), at(k, length)],
    [[0, 0, 0], at(k + 1, 0), at(k, 0)],
    [[0, 0, length], at(k, length), at(k + 1, length)],
  ]).flat();
}

const rodVolume = (radius, length) =>
  (SIDES / 2) * Math.sin((2 * Math.PI) / SIDES) * radius * radius * length;

const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [1, 2, 0].map((k) => a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);

function cornersOfTets({ points, tets }) {
  return Array.from({ length: tets.length / 4 }, (_, t) =>
    Array.from(tets.subarray(4 * t, 4 * t + 4), (v) => [...points.subarray(3 * v, 3 * v + 3)]),
  );
}

/** The volume of the tets that pass a test, which is given a tet's number and a corner. */
function volumeWhere(mesh, isWanted) {
  return cornersOfTets(mesh)
    .filter(([a], t) => isWanted(t, a))
    .reduce((sum, [a, b, c, d]) => sum + dot(minus(b, a), cross(minus(c, a), minus(d, a))) / 6, 0);
}

function leastAngle(mesh) {
  let cosine = -1;
  for (const [a, b, c, d] of cornersOfTets(mesh)) {
    const faces = [
      [b, c, d],
      [a, d, c],
      [a, b, d],
      [a, c, b],
    ];
    const normals = faces.map(([p, q, r]) => cross(minus(q, p), minus(r, p)));
    for (const [n, u] of normals.entries()) {
      for (const v of normals.slice(0, n)) {
        cosine = Math.max(cosine, -dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v)));
      }
    }
  }
  return (Math.acos(cosine) * 180) / Math.PI;
}

const errorOf = (volume, right) => Math.abs(volume / right - 1);

test('a slender rod keeps its volume and gets good angles, with no warning', () => {
  const warnings = [];
  const options = { size: 20, epsilon: 0.3, onWarning: (warning) => warnings.push(warning) };
  const mesh = meshed(turned(rod(1, 16), 0.4, 1.1), options);
  expect(errorOf(mesh.volume, rodVolume(1, 16))).toBeLessThan(0.02);
  expect(leastAngle(mesh)).toBeGreaterThan(18);
  expect(warnings).toEqual([]);
});

test('a tiny part in the same soup as a large one keeps its volume', () => {
  const large = boxTriangles([1, -5, -5], [11, 5, 5]);
  const mesh = meshed([...large, ...rod(0.01, 0.02)], { size: 8 });
  const volume = volumeWhere(mesh, (_, [x]) => x < 0.5);
  expect(errorOf(volume, rodVolume(0.01, 0.02))).toBeLessThan(0.02);
});

test('a film on a base is not thickened', () => {
  const base = boxTriangles([0, 0, -1], [1, 1, 0]);
  const film = boxTriangles([0, 0, 0], [1, 1, 0.06]);
  const soups = [base, film].map((triangles) => toSoup(turned(triangles, 0.3, 0.7)));
  const mesh = meshed(soups, { size: 1, epsilon: 0.2 });
  const volume = volumeWhere(mesh, (t) => mesh.materials[t] === 2);
  expect(errorOf(volume, 0.06)).toBeLessThan(0.02);
});

test('a solid of overlapping shells is measured, and meshed again', () => {
  const shifted = mapTriangles(rod(0.9, 2), ([x, y, z]) => [x, y, z + 1]);
  const collar = boxTriangles([-1.1, -1.1, 1.5], [1.1, 1.1, 1.6]);
  const right = rodVolume(1, 1.9) + 0.1 * 2.2 * 2.2 + rodVolume(0.9, 1);
  const triangles = [...rod(1, 2), ...shifted, ...collar];
  const options = { size: 2, epsilon: 0.1 };
  const loose = meshed(triangles, { ...options, maxVolumeError: 1 });
  expect(errorOf(loose.volume, right)).toBeGreaterThan(0.02);
  expect(errorOf(meshed(triangles, options).volume, right)).toBeLessThan(0.02);
});

test('when the limit on tets stops the tolerance, a warning gives the place, the amount and an epsilon', () => {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const { volume } = meshed(rod(1, 30), { size: 20, epsilon: 0.3, maxTets: 1500, onWarning });
  expect(warnings.map(({ code }) => code)).toEqual(['tolerance-limit']);
  const [, z, percent] = /, ([\d.]+)\) is about ([\d.]+)% too small.*--epsilon 0\.0/.exec(
    warnings[0].message,
  );
  expect(Number(z)).toBeCloseTo(15, 0);
  expect(errorOf(percent / 100, errorOf(volume, rodVolume(1, 30)))).toBeLessThan(0.15);
});

test('a large epsilon leaves a thin wedge no less room than the default', () => {
  const [a, b, c, d, e, f] = [0, 0.3].flatMap((y) => [
    [0, y, 0],
    [1, y, 0],
    [1, y, 0.08],
  ]);
  const wedge = [
    [a, b, c],
    [d, f, e],
    [a, d, e],
    [a, e, b],
    [b, e, f],
    [b, f, c],
    [a, c, f],
    [a, f, d],
  ];
  const mesh = meshed(wedge, { size: 0.3, epsilon: 0.04 });
  expect(findPoorTets(mesh)).toEqual([]);
  expect(Math.abs(volumeWhere(mesh, () => true) / 0.012 - 1)).toBeLessThan(0.02);
});
