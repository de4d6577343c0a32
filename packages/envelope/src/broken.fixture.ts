// Ways to break the surface of a solid. A surface is a list of triangles here, each of three [x, y, z].

const mix = (p, q, share) => p.map((x, k) => x + share * (q[k] - x));
const meanOf = (points) =>
  [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[k], 0) / points.length);

/** The triangles of a grid of quadrilaterals over the unit square. They face as u × v does. */
export function gridTriangles(place, across, along = across) {
  const triangles = [];
  for (let i = 0; i < across; i++) {
    for (let j = 0; j < along; j++) {
      const at = (di, dj) => place((i + di) / across, (j + dj) / along);
      triangles.push([at(0, 0), at(1, 0), at(1, 1)], [at(0, 0), at(1, 1), at(0, 1)]);
    }
  }
  return triangles;
}

/** The six sides of the box from the origin to `size`, each a panel with its own number of cells, so that their vertices need not match. */
export function boxPanels(size, cellsOf = () => 1) {
  return [0, 1, 2, 3, 4, 5].map((side) => {
    const axis = side >> 1;
    const place = (u, v) => {
      const p = [0, 0, 0];
      p[axis] = side & 1;
      p[(axis + 1) % 3] = side & 1 ? u : v;
      p[(axis + 2) % 3] = side & 1 ? v : u;
      return p.map((x, k) => x * size[k]);
    };
    return gridTriangles(place, cellsOf(side));
  });
}

/** The same for a prism on a regular polygon of radius 1: two ends, and a wall in three panels. */
export function prismPanels(corners, height) {
  const at = (n, z) => [
    Math.cos((2 * Math.PI * (n % corners)) / corners),
    Math.sin((2 * Math.PI * (n % corners)) / corners),
    z,
  ];
  const round = [...Array(corners).keys()];
  const wall = (n) => [
    [at(n, 0), at(n + 1, 0), at(n + 1, height)],
    [at(n, 0), at(n + 1, height), at(n, height)],
  ];
  return [
    round.map((n) => [[0, 0, 0], at(n + 1, 0), at(n, 0)]),
    round.map((n) => [[0, 0, height], at(n, height), at(n + 1, height)]),
    ...[0, 1, 2].map((third) =>
      round.filter((n) => Math.floor((3 * n) / corners) === third).flatMap(wall),
    ),
  ];
}

export const prismVolume = (corners, height) =>
  (corners / 2) * Math.sin((2 * Math.PI) / corners) * height;

/** Shrinks each panel towards its middle by a share, which opens a crack along every border. A negative share makes them overlap. */
export function cracked(panels, share) {
  return panels.flatMap((panel) => {
    const middle = meanOf(panel.flat());
    return panel.map((triangle) => triangle.map((p) => mix(p, middle, share)));
  });
}

/** Moves each corner of each triangle by itself, by up to a length along each axis. */
export function loosened(triangles, length, random) {
  return triangles.map((triangle) =>
    triangle.map((p) => p.map((x) => x + length * (2 * random() - 1))),
  );
}

/** The triangles in a random order, with a share of them turned over. */
export function scrambled(triangles, flippedShare, random) {
  return triangles
    .map(([a, b, c]) => ({
      key: random(),
      triangle: random() < flippedShare ? [a, c, b] : [a, b, c],
    }))
    .sort((first, second) => first.key - second.key)
    .map(({ triangle }) => triangle);
}

/** A wavy sheet over a rectangle, at about height z. */
export function wavySheet([x0, y0, x1, y1], z, amplitude) {
  const place = (u, v) => [
    x0 + u * (x1 - x0),
    y0 + v * (y1 - y0),
    z + amplitude * Math.sin(4 * u) * Math.cos(3 * v),
  ];
  return gridTriangles(place, 5);
}

/** A cap of a sphere, facing outward, from its top down to an angle. */
export function dome(centre, radius, angle) {
  const place = (u, v) => {
    const turn = 2 * Math.PI * (v % 1);
    const across = Math.sin(u * angle);
    const direction = [across * Math.cos(turn), across * Math.sin(turn), Math.cos(u * angle)];
    return direction.map((x, k) => centre[k] + radius * x);
  };
  return gridTriangles(place, 4, 12);
}
