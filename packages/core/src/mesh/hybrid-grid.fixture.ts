import { hybrid } from './meshes.fixture.js';

/** A seeded source of numbers from 0 to 1. */
export function randomNumbers(seed) {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((again ^ (again >>> 15)) >>> 0) / 2 ** 32;
  };
}

/**
 * A conforming mesh of the cube [0, n]³ with all four solids and shuffled point numbers. Each column
 * is prisms, or else hexahedra and cubes of six pyramids; the outer pyramids of the last are tets.
 */
export function hybridGrid(n, seed = 1) {
  const random = randomNumbers(seed);
  const points = [];
  const known = new Map();
  const at = (...p) => {
    if (!known.has(p.join())) {
      known.set(p.join(), points.length);
      points.push(p);
    }
    return known.get(p.join());
  };
  const cells = [];
  for (let column = 0; column < n * n; column++) {
    const [x, y] = [column % n, Math.floor(column / n)];
    const prisms = column === 1 || (column > 1 && random() < 0.3);
    for (let z = 0; z < n; z++) {
      const c = [0, 1].flatMap((up) => [
        at(x, y, z + up),
        at(x + 1, y, z + up),
        at(x + 1, y + 1, z + up),
        at(x, y + 1, z + up),
      ]);
      const pick = (text) => Array.from(text, (corner) => c[corner]);
      if (prisms) cells.push(['prism', ...pick('021465')], ['prism', ...pick('032476')]);
      else if (column === 0 ? z > 0 : random() < 0.6) cells.push(['hexahedron', ...c]);
      else {
        const apex = at(x + 0.5, y + 0.5, z + 0.5);
        for (const base of ['0123', '7654', '0451', '1562', '2673', '3740']) {
          if (base === '0123' && z === 0) {
            cells.push(['tet', ...pick('012'), apex], ['tet', ...pick('023'), apex]);
          } else cells.push(['pyramid', ...pick(base), apex]);
        }
      }
    }
  }
  const order = points
    .map((_, v) => [random(), v])
    .sort((a, b) => a[0] - b[0])
    .map(([, v]) => v);
  const numberOf = [];
  for (const [number, v] of order.entries()) numberOf[v] = number;
  return hybrid(
    order.map((v) => points[v]),
    cells.map(([name, ...nodes]) => [name, ...nodes.map((v) => numberOf[v])]),
  );
}
