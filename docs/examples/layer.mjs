// A metric for `tetkit adapt`: edges are short across the plane z = 0.5, and long along it.
export default function metric(x, y, z) {
  const across = 0.02 + 0.5 * Math.abs(z - 0.5);
  const along = 0.3;
  return [along ** -2, 0, along ** -2, 0, 0, across ** -2];
}
