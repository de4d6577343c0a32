import { toSoup } from '@tetkit/surface/fixtures';
import { meshed, turned } from '../soups.fixture.js';

/** The triangles of an n × n grid over the unit square, mapped into space. */
export function sheet(map, n = 1) {
  const at = (i, j) => map(i / n, j / n);
  return Array.from({ length: n * n }, (_, cell) => [cell % n, Math.floor(cell / n)]).flatMap(
    ([i, j]) => [
      [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
      [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
    ],
  );
}

/** A surface with a named patch for each list of triangles. */
export function grouped(groups, angles = [0, 0]) {
  const lists = Object.values(groups);
  return {
    ...toSoup(turned(lists.flat(), ...angles)),
    patches: Int32Array.from(lists.flatMap((list, n) => list.map(() => n + 1))),
    patchNames: Object.fromEntries(Object.keys(groups).map((name, n) => [n + 1, name])),
  };
}

/** Meshes coarsely, and adds the codes of the warnings. */
export function meshedCoarsely(surface, options) {
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  return { ...meshed(surface, { size: 0.4, ...options, onWarning }), warnings };
}

export const pointOf = ({ points }, v) => [...points.subarray(3 * v, 3 * v + 3)];

export const distance = (p, q) => Math.hypot(...p.map((x, k) => x - q[k]));

export function tetVolumes(mesh) {
  return Array.from({ length: mesh.tets.length / 4 }, (_, t) => {
    const [o, ...others] = Array.from(mesh.tets.subarray(4 * t, 4 * t + 4), (v) =>
      pointOf(mesh, v),
    );
    const [a, b, c] = others.map((p) => p.map((x, k) => x - o[k]));
    const minor = (k) => b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3];
    return (a[0] * minor(0) + a[1] * minor(1) + a[2] * minor(2)) / 6;
  });
}

export function volumeByName(mesh) {
  const volumes = {};
  for (const [t, volume] of tetVolumes(mesh).entries()) {
    const name = mesh.materialNames[mesh.materials[t]];
    volumes[name] = (volumes[name] ?? 0) + volume;
  }
  return volumes;
}
