import { expect } from 'vitest';

const digest = (numbers) => {
  const words = new Uint32Array(Float64Array.from(numbers).buffer);
  return words.reduce((hash, word) => (hash * 1000003 + word) % 8589934583, 7);
};

/** A sorted digest of the coordinates and the label of each tet, then of each boundary face. */
export function cellsOf(...meshes) {
  const list = (width, pick) =>
    Float64Array.from(
      meshes.flatMap((mesh) => {
        const [cells = [], labels] = pick(mesh);
        const places = new Float64Array(mesh.points.length / 3).map((_, v) =>
          digest(mesh.points.subarray(3 * v, 3 * v + 3)),
        );
        return Array.from({ length: cells.length / width }, (_, cell) => {
          let hash = labels?.[cell] ?? 0;
          for (let k = 0; k < width; k++) {
            hash = (hash * 1000003 + places[cells[width * cell + k]]) % 8589934583;
          }
          return hash;
        });
      }),
    ).sort();
  return [
    list(4, ({ tets, materials }) => [tets, materials]),
    list(3, ({ boundary }) => [boundary?.triangles, boundary?.patches]),
  ].map((sorted) => ({ count: sorted.length, digest: digest(sorted) }));
}

/** Checks that pieces have just the cells of the whole, and one id for each of its points. */
export function expectPiecesOf(whole, pieces) {
  expect(cellsOf(...pieces)).toEqual(cellsOf(whole));
  const places = new Map();
  let clashes = 0;
  for (const { points, pointData } of pieces) {
    pointData[0].values.forEach((id, v) => {
      const place = digest(points.subarray(3 * v, 3 * v + 3));
      if (!Number.isSafeInteger(id) || id < 0 || (places.get(id) ?? place) !== place) clashes++;
      places.set(id, place);
    });
  }
  expect([clashes, places.size]).toEqual([0, whole.points.length / 3]);
}
