/** The centroid of each cell of `width` vertices. */
export function centroids(points: Float64Array, cells: Int32Array, width: number): Float64Array {
  const result = new Float64Array((3 * cells.length) / width);
  for (let at = 0; at < cells.length; at++) {
    const cell = Math.floor(at / width);
    for (let k = 0; k < 3; k++) result[3 * cell + k] += points[3 * cells[at] + k] / width;
  }
  return result;
}
