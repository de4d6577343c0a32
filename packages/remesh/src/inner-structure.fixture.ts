import { mapPoints, roughCube } from '@tetkit/core/fixtures';

const FACES = ['123', '032', '013', '021'];

/**
 * A cube of n³ cells in one material, with a sheet that ends inside it, a well that passes through the sheet, a bent
 * cable and two given vertices. All else is rough. `map` then bends the whole. n must be a multiple of 4.
 */
export function cubeWithInnerStructure(n, map = (...p) => p) {
  const regular = roughCube(n, 0, 0);
  const { points, tets } = roughCube(n, 5, 0.25);
  const count = points.length / 3;
  const at = (v) => [...regular.points.subarray(3 * v, 3 * v + 3)].map((x) => Math.round(x * n));
  const vertexAt = (...p) => [...Array(count).keys()].find((v) => at(v).join() === p.join());
  const [low, middle, high] = [n / 4, n / 2, (3 * n) / 4];

  const isInSheet = (v) =>
    at(v)[2] === middle && at(v)[0] <= high && at(v)[1] >= low && at(v)[1] <= high;
  const triangles = [];
  for (let t = 0; t < tets.length; t += 4) {
    for (const [apex, face] of FACES.entries()) {
      const corners = Array.from(face, (k) => tets[t + Number(k)]);
      if (corners.every(isInSheet) && at(tets[t + apex])[2] < middle) triangles.push(...corners);
    }
  }

  const path = (steps, place) =>
    Array.from({ length: steps }, (_, k) => [place(k), place(k + 1)]).flat();
  const well = path(high, (k) => vertexAt(middle, middle, n - k));
  const cable = path(n, (k) =>
    vertexAt(low + Math.min(k, middle), low + Math.max(0, k - middle), 1),
  );
  const given = [vertexAt(1, 1, n - 1), vertexAt(n, 1, 1)];
  for (const v of [...triangles, ...well, ...cable]) {
    points.set(regular.points.subarray(3 * v, 3 * v + 3), 3 * v);
  }

  const mesh = {
    points,
    tets,
    boundary: {
      triangles: Int32Array.from(triangles),
      patches: new Int32Array(triangles.length / 3).fill(3),
      patchNames: { 3: 'fault' },
    },
    curves: {
      lines: Int32Array.from([...well, ...cable]),
      labels: Int32Array.from({ length: high + n }, (_, line) => (line < high ? 1 : 2)),
      lineNames: { 1: 'well', 2: 'cable' },
    },
    pointSets: [{ name: 'sensors', indices: Int32Array.from(given) }],
  };
  return mapPoints(mesh, map);
}

/** The area of each patch, the length of each curve and the places in each point set, by name. It counts only faces and edges that tets have. */
export function measureInnerStructure({ points, tets, boundary, curves, pointSets }) {
  const place = (v) => [...points.subarray(3 * v, 3 * v + 3)];
  const distance = (a, b) => Math.hypot(...place(a).map((x, k) => x - place(b)[k]));
  const tetsAt = Array.from({ length: points.length / 3 }, () => []);
  tets.forEach((v, corner) => tetsAt[v].push(corner >> 2));
  const isInTet = (corners) =>
    tetsAt[corners[0]].some((t) => corners.every((v) => tetsAt[v].includes(t)));
  const sizes = {};
  const add = (name, corners, size) => {
    sizes[name] = (sizes[name] ?? 0) + (isInTet(corners) ? size : 0);
  };
  boundary?.patches.forEach((patch, n) => {
    const [a, b, c] = boundary.triangles.subarray(3 * n, 3 * n + 3);
    const [p, q, r] = [distance(a, b), distance(b, c), distance(c, a)];
    const area = Math.sqrt((p + q + r) * (q + r - p) * (p + r - q) * (p + q - r)) / 4;
    add(boundary.patchNames?.[patch], [a, b, c], area);
  });
  curves?.labels.forEach((label, n) => {
    const [a, b] = curves.lines.subarray(2 * n, 2 * n + 2);
    add(curves.lineNames?.[label], [a, b], distance(a, b));
  });
  for (const { name, indices } of pointSets ?? []) sizes[name] = Array.from(indices, place).sort();
  return sizes;
}
