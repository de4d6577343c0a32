/** The values of each function of a table, as one vector. */
export function columnsOf(table, size, width) {
  const rows = table.length / size;
  return Array.from({ length: size }, (_, n) => {
    const column = new Float64Array(rows);
    for (let row = 0; row < rows; row++)
      column[row] = table[(Math.floor(row / width) * size + n) * width + (row % width)];
    return column;
  });
}

export function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The rank of some vectors, by modified Gram-Schmidt. Those that are only rounding count as zero. */
export function rank(vectors, tolerance = 1e-8) {
  const basis = [];
  for (const vector of vectors) {
    const rest = Float64Array.from(vector),
      length = Math.sqrt(dot(rest, rest));
    for (const unit of basis) {
      const share = dot(rest, unit);
      for (let i = 0; i < rest.length; i++) rest[i] -= share * unit[i];
    }
    const left = Math.sqrt(dot(rest, rest));
    if (left > tolerance * length && length > 1e-11) basis.push(rest.map((x) => x / left));
  }
  return basis.length;
}

export const largestGap = (a, b) =>
  a.length === b.length ? a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0) : NaN;
export const triples = (points) =>
  Array.from({ length: points.length / 3 }, (_, q) => [...points.slice(3 * q, 3 * q + 3)]);
export const range = (count) => Array.from({ length: Math.max(count, 0) }, (_, n) => n);
