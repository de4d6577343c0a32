/** Below this share of its edges' product, a determinant has lost too many digits. */
const WELL_CONDITIONED = 1e-5;

/** Bits to which a quotient is taken before it is rounded: a double's 53, and some to spare. */
const QUOTIENT_BITS = 72;

/** The exponent of the last bit that a double other than 0 can have, or a little less. */
function lastBit(value: number): number {
  return Math.max(Math.floor(Math.log2(Math.abs(value))) - 54, -1000);
}

/** Doubles as exact multiples of one power of two. */
export function toIntegers(values: number[]): { integers: bigint[]; exponent: number } {
  const exponent = Math.min(1000, ...values.filter((value) => value !== 0).map(lastBit));
  return {
    exponent,
    integers: values.map((value) =>
      value === 0
        ? 0n
        : BigInt(Math.round(value * 2 ** -lastBit(value))) << BigInt(lastBit(value) - exponent),
    ),
  };
}

/** A quotient of integers of any size, times a power of two, as a double. */
export function quotient(numerator: bigint, denominator: bigint, exponent = 0): number {
  const bitsShort = 4 * (denominator.toString(16).length - numerator.toString(16).length);
  const shift = bitsShort + QUOTIENT_BITS;
  const scaled =
    shift >= 0
      ? (numerator << BigInt(shift)) / denominator
      : numerator / (denominator << BigInt(-shift));
  return Number(scaled) * 2 ** -QUOTIENT_BITS * 2 ** (exponent - bitsShort);
}

function exactDot(u: bigint[], v: bigint[]): bigint {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

function exactCross(u: bigint[], v: bigint[]): bigint[] {
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

/** The formula of {@link circumcentre} in integers. A flat tet's centre is at infinity. */
function exactOffset(points: Float64Array, corners: number[], out: Float64Array): void {
  const { integers, exponent } = toIntegers(
    corners.flatMap((v) => [...points.subarray(3 * v, 3 * v + 3)]),
  );
  const [u, v, w] = [3, 6, 9].map((at) => [0, 1, 2].map((k) => integers[at + k] - integers[k]));
  const squares = [exactDot(u, u), exactDot(v, v), exactDot(w, w)];
  const normals = [exactCross(v, w), exactCross(w, u), exactCross(u, v)];
  const denominator = 2n * exactDot(u, normals[0]);
  for (let k = 0; k < 3; k++) {
    const numerator = exactDot(squares, [normals[0][k], normals[1][k], normals[2][k]]);
    out[k] = denominator === 0n ? Infinity : quotient(numerator, denominator, exponent);
  }
}

/** Writes the vector from a tet's first vertex to its circumcentre, and returns the radius. It is accurate for the flattest sliver too. */
export function circumcentre(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  out: Float64Array,
): number {
  const x = points[3 * a];
  const y = points[3 * a + 1];
  const z = points[3 * a + 2];
  const ux = points[3 * b] - x;
  const uy = points[3 * b + 1] - y;
  const uz = points[3 * b + 2] - z;
  const vx = points[3 * c] - x;
  const vy = points[3 * c + 1] - y;
  const vz = points[3 * c + 2] - z;
  const wx = points[3 * d] - x;
  const wy = points[3 * d + 1] - y;
  const wz = points[3 * d + 2] - z;
  const u = ux * ux + uy * uy + uz * uz;
  const v = vx * vx + vy * vy + vz * vz;
  const w = wx * wx + wy * wy + wz * wz;
  const px = vy * wz - vz * wy;
  const py = vz * wx - vx * wz;
  const pz = vx * wy - vy * wx;
  // With edges u, v, w the offset is (|u|² v×w + |v|² w×u + |w|² u×v) / (2 u·v×w).
  const twice = 2 * (ux * px + uy * py + uz * pz);
  if (Math.abs(twice) > WELL_CONDITIONED * Math.sqrt(u * v * w)) {
    out[0] = (u * px + v * (wy * uz - wz * uy) + w * (uy * vz - uz * vy)) / twice;
    out[1] = (u * py + v * (wz * ux - wx * uz) + w * (uz * vx - ux * vz)) / twice;
    out[2] = (u * pz + v * (wx * uy - wy * ux) + w * (ux * vy - uy * vx)) / twice;
  } else exactOffset(points, [a, b, c, d], out);
  return Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
}
