import { boundaryFaces, cellShape, CellType, validate } from '@tetkit/core';
import { expect } from 'vitest';

export const nodesOf = ({ cells, cellOffsets }, cell) => [
  ...cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]),
];
export const placeOf = ({ points }, v) => [...points.subarray(3 * v, 3 * v + 3)];
export const cellsOf = (mesh, test) =>
  [...mesh.cellTypes.keys()].filter((cell) => test(mesh.cellTypes[cell], cell));
export const countOf = (mesh, type) => cellsOf(mesh, (own) => own === type).length;
export const fieldOf = (fields, name) => fields.find((field) => field.name === name).values;
const keyOf = (nodes) => nodes.toSorted().join();

/** The mesh with each outer face in the patch that a function of its centre names. */
export function withPatches(mesh, nameAt) {
  const { faces } = boundaryFaces(mesh);
  const names = [];
  const patches = Int32Array.from(faces.cellTypes, (_, f) => {
    const corners = nodesOf(faces, f).map((v) => placeOf(mesh, v));
    const name = nameAt(
      ...[0, 1, 2].map((k) => (corners[0][k] + corners[1][k] + corners[2][k]) / 3),
    );
    if (!names.includes(name)) names.push(name);
    return names.indexOf(name) + 1;
  });
  const patchNames = Object.fromEntries(names.map((name, n) => [n + 1, name]));
  return { ...mesh, boundary: { triangles: faces.cells, patches, patchNames } };
}

/** The area of each patch of a hybrid mesh, whose faces must be flat. */
export function patchAreas(mesh) {
  const areas = {};
  for (const cell of cellsOf(mesh, (type) => cellShape(type).dimension === 2)) {
    const [a, b, c, d = a] = nodesOf(mesh, cell).map((v) => placeOf(mesh, v));
    const [u, v] = [c.map((x, k) => x - a[k]), d.map((x, k) => x - b[k])];
    const normal = [1, 2, 0].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]);
    const name = mesh.patchNames[mesh.labels[cell]];
    areas[name] = (areas[name] ?? 0) + Math.hypot(...normal) / 2;
  }
  return areas;
}

/** The layered mesh is valid and has the input's volume, and if that listed its outer faces, so does it. */
export function expectSound(layered, input, digits = 9) {
  const { faults, volume } = validate(layered);
  expect(faults).toEqual([]);
  expect(volume / validate(input).volume).toBeCloseTo(1, digits);
  if (!input.boundary) return;
  const { faces } = boundaryFaces(layered);
  const isFace = (type) => type === CellType.triangle || type === CellType.quad;
  const listed = new Set(cellsOf(layered, isFace).map((cell) => keyOf(nodesOf(layered, cell))));
  const missing = [...faces.cellTypes.keys()].filter((f) => !listed.has(keyOf(nodesOf(faces, f))));
  expect(missing).toEqual([]);
}
