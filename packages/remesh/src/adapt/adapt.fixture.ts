const EDGES = ['01', '02', '03', '12', '13', '23'].map((ends) => [...ends].map(Number));
const ORDER = ['00', '01', '11', '02', '12', '22'].map((ends) => [...ends].map(Number));

export const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
export const placeOf = ({ points }, v) => [...points.subarray(3 * v, 3 * v + 3)];

/** The tensor with the length `across` along a unit normal, and `along` at right angles to it. */
export const layerTensor = (normal, across, along) =>
  ORDER.map(
    ([i, j]) => (across ** -2 - along ** -2) * normal[i] * normal[j] + (i === j) / along ** 2,
  );

/** The length of a vector in a tensor. */
export const lengthIn = (tensor, e) =>
  Math.sqrt(ORDER.reduce((sum, [i, j], k) => sum + (i === j ? 1 : 2) * tensor[k] * e[i] * e[j], 0));

/** A function's values at the points of a mesh, as a field. */
export function sampled(mesh, valueAt, name = 'wanted') {
  const rows = Array.from({ length: mesh.points.length / 3 }, (_, v) =>
    [valueAt(...placeOf(mesh, v))].flat(),
  );
  return { name, components: rows[0].length, values: Float64Array.from(rows.flat()) };
}

/** The share of unit edges and the mean ratios in a metric, worked out from their definitions. */
export function judge(mesh, tensorAt) {
  const determinant = ([a, b, c, d, e, f]) =>
    a * (c * f - e * e) - b * (b * f - e * d) + d * (b * e - c * d);
  const lengths = new Map();
  const ratios = [];
  for (let at = 0; at < mesh.tets.length; at += 4) {
    const corners = [...mesh.tets.subarray(at, at + 4)];
    const places = corners.map((v) => placeOf(mesh, v));
    const tensors = places.map((place) => tensorAt(...place));
    const edges = EDGES.map(([i, j]) => places[j].map((x, k) => x - places[i][k]));
    EDGES.forEach(([i, j], e) => {
      const [p, q] = [tensors[i], tensors[j]].map((tensor) => lengthIn(tensor, edges[e]));
      const length = Math.abs(p - q) > 1e-6 ? (p - q) / Math.log(p / q) : p;
      lengths.set([corners[i], corners[j]].sort().join(), length);
    });
    const densest = tensors.reduce((p, q) => (determinant(q) > determinant(p) ? q : p));
    const [u, v, w] = edges;
    const normal = [1, 2, 0].map((k) => v[k] * w[(k + 1) % 3] - v[(k + 1) % 3] * w[k]);
    const volume = (dot(u, normal) / 6) * Math.sqrt(determinant(densest));
    const squares = edges.reduce((sum, edge) => sum + lengthIn(densest, edge) ** 2, 0);
    ratios.push((12 * Math.cbrt(3 * volume) ** 2) / squares);
  }
  const unit = [...lengths.values()].filter((length) => Math.abs(Math.log2(length)) <= 0.5);
  const mean = ratios.reduce((sum, ratio) => sum + ratio) / ratios.length;
  return { share: unit.length / lengths.size, least: Math.min(...ratios), mean };
}
