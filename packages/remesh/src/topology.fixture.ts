import { partOf, skinOf } from '@tetkit/core/fixtures';

function eulerCharacteristic(cells, width) {
  const seen = new Set();
  let sum = 0;
  for (let at = 0; at < cells.length; at += width) {
    const corners = cells.slice(at, at + width).sort();
    for (let subset = 1; subset < 1 << width; subset++) {
      const simplex = corners.filter((_, k) => subset & (1 << k));
      if (seen.size < seen.add(simplex.join()).size) sum += simplex.length % 2 ? 1 : -1;
    }
  }
  return sum;
}

/** For each material, the Euler characteristics of its solid and of its surface. */
export function topologyOf(mesh) {
  return [...new Set(mesh.materials)]
    .sort()
    .map((material) => [
      material,
      eulerCharacteristic(partOf(mesh, material).tets, 4),
      eulerCharacteristic(skinOf(partOf(mesh, material)).triangles, 3),
    ]);
}

/** A mesh without the tets of material 0. */
export function withoutVoid(mesh) {
  const tets = mesh.tets.filter((_, at) => mesh.materials[at >> 2] !== 0);
  const used = [...new Set(tets)].sort((a, b) => a - b);
  const numbers = new Map(used.map((v, n) => [v, n]));
  return {
    points: Float64Array.from(used.flatMap((v) => [...mesh.points.subarray(3 * v, 3 * v + 3)])),
    tets: tets.map((v) => numbers.get(v)),
    materials: mesh.materials.filter(Boolean),
  };
}
