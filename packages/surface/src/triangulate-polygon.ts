import earcut from 'earcut';

/** Triangles that fill a polygon and run the same way round: a fan where that does not fold over. */
export function triangulatePolygon(points: Float64Array, corners: Int32Array): number[] {
  const fan: number[] = [];
  for (let k = 2; k < corners.length; k++) fan.push(0, k - 1, k);

  // Seen along the largest component of the area normal, the polygon keeps its shape.
  let flat: number[] = [];
  let area = 0;
  for (let axis = 0; axis < 3; axis++) {
    const view: number[] = [];
    for (const corner of corners) {
      for (const k of [(axis + 1) % 3, (axis + 2) % 3])
        view.push(points[3 * corner + k] - points[3 * corners[0] + k]);
    }
    const seen = turns(view, fan).reduce((sum, turn) => sum + turn, 0);
    if (Math.abs(seen) > Math.abs(area)) [flat, area] = [view, seen];
  }
  let chosen = fan;
  if (area !== 0 && turns(flat, fan).some((turn) => turn * Math.sign(area) < 0)) {
    chosen = earcut(flat);
    if (turns(flat, chosen).reduce((sum, turn) => sum + turn, 0) * Math.sign(area) < 0)
      chosen.reverse();
  }
  return chosen.map((k) => corners[k]);
}

/** Twice the signed area of each triangle. */
function turns(flat: number[], triangles: number[]): number[] {
  const result: number[] = [];
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 2 * triangles[t],
      b = 2 * triangles[t + 1],
      c = 2 * triangles[t + 2];
    result.push(
      (flat[b] - flat[a]) * (flat[c + 1] - flat[a + 1]) -
        (flat[b + 1] - flat[a + 1]) * (flat[c] - flat[a]),
    );
  }
  return result;
}
