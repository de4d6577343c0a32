import { expect } from 'vitest';

const mix = (hash, word) => (hash * 1000003 + word) % 8589934583;

const wordsOf = (doubles) =>
  new Uint32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);

/** A digest of the coordinates of each point. */
function placesOf(points) {
  const words = wordsOf(points);
  const places = new Float64Array(points.length / 3).fill(7);
  for (let v = 0; v < places.length; v++) {
    for (let k = 0; k < 6; k++) places[v] = mix(places[v], words[6 * v + k]);
  }
  return places;
}

/** The number of cells in some meshes, and a digest of their coordinates and labels that does not depend on their order. */
function digestCells(meshes, width, pick) {
  const hashes = [];
  for (const mesh of meshes) {
    const [cells = [], labels] = pick(mesh);
    const places = placesOf(mesh.points);
    for (let cell = 0; cell < cells.length / width; cell++) {
      let hash = labels?.[cell] ?? 0;
      for (let k = 0; k < width; k++) hash = mix(hash, places[cells[width * cell + k]]);
      hashes.push(hash);
    }
  }
  return { count: hashes.length, digest: wordsOf(Float64Array.from(hashes).sort()).reduce(mix, 7) };
}

/** A digest of the tets of some meshes, then of their boundary faces. */
export function cellsOf(...meshes) {
  return [
    digestCells(meshes, 4, ({ tets, materials }) => [tets, materials]),
    digestCells(meshes, 3, ({ boundary }) => [boundary?.triangles, boundary?.patches]),
  ];
}

/** Checks that pieces have just the cells of the whole, and one id for each of its points. */
export function expectPiecesOf(whole, pieces) {
  expect(cellsOf(...pieces)).toEqual(cellsOf(whole));
  const places = new Map();
  let clashes = 0;
  for (const { points, pointData } of pieces) {
    const own = placesOf(points);
    pointData[0].values.forEach((id, v) => {
      const place = own[v];
      if (!Number.isSafeInteger(id) || id < 0 || (places.get(id) ?? place) !== place) clashes++;
      places.set(id, place);
    });
  }
  expect([clashes, places.size]).toEqual([0, whole.points.length / 3]);
}
