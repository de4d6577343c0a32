import { sphere } from '@tetkit/fields';
import { backgroundGrid } from '@tetkit/octree';
import { expect, test } from 'vitest';
import { stuff, stuffingOctree } from './index.js';

/** The centres of the tets whose corners are all well inside the unit ball. */
function deepTets({ points, tets }) {
  const centres = [];
  for (let at = 0; at < tets.length; at += 4) {
    const corners = [...tets.subarray(at, at + 4)].map((v) => points.subarray(3 * v, 3 * v + 3));
    if (corners.some((corner) => Math.hypot(...corner) > 0.9)) continue;
    centres.push([0, 1, 2].map((k) => Math.round(1e6 * corners.reduce((x, p) => x + p[k], 0))));
  }
  return centres.map(String).sort();
}

test.each([{}, { grading: 0.3 }])('the octree is that of the graded mesh, with %j', (more) => {
  const options = { size: 0.125, ...more };
  const octree = stuffingOctree(sphere(1), options);
  const inMesh = deepTets(stuff(sphere(1), { ...options, graded: true }));
  expect(inMesh.length).toBeGreaterThan(1000);
  expect(deepTets(backgroundGrid(octree))).toEqual(inMesh);
});
