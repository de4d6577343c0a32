// Writes bracket.obj, pawn.glb, block.vtu and cell.nrrd: node docs/examples/make-parts.js
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { hybridBlock } from '../../packages/core/dist/index.js';
import { writeMesh } from '../../packages/io/dist/index.js';

const write = (name, bytes) => writeFileSync(new URL(name, import.meta.url), bytes);
const range = (count) => [...Array(count).keys()];

/** The triangles of a closed outline of radius and height, turned in `sides` steps and then placed. */
function lathe(outline, sides, place = (point) => point) {
  const at = (n, side) => {
    const [radius, height] = outline[n % outline.length];
    const angle = (2 * Math.PI * ((side % sides) + 0.5)) / sides;
    return place([radius * Math.cos(angle), radius * Math.sin(angle), height]).map(
      (x) => Number(x.toFixed(4)) + 0,
    );
  };
  return range(outline.length * sides)
    .map((k) => [Math.floor(k / sides), k % sides])
    .flatMap(([n, side]) => [
      [at(n, side), at(n, side + 1), at(n + 1, side + 1)],
      [at(n, side), at(n + 1, side + 1), at(n + 1, side)],
    ])
    .filter((corners) => new Set(corners.map(String)).size === 3);
}

function surfaceOf(parts) {
  const corners = Object.values(parts).flat(2).map(String);
  const points = [...new Set(corners)];
  return {
    points: Float64Array.from(points.join().split(',')),
    triangles: Int32Array.from(corners, (corner) => points.indexOf(corner)),
    patches: Int32Array.from(
      Object.values(parts).flatMap((triangles, n) => triangles.map(() => n + 1)),
    ),
    patchNames: Object.fromEntries(Object.keys(parts).map((name, n) => [n + 1, name])),
  };
}

const ring = (inner, outer, low, high) => [
  [inner, low],
  [outer, low],
  [outer, high],
  [inner, high],
];
const block = (x0, y0, z0, x1, y1, z1) =>
  lathe(ring(0, Math.SQRT1_2, z0, z1), 4, ([x, y, z]) => [
    x0 + (x + 0.5) * (x1 - x0),
    y0 + (y + 0.5) * (y1 - y0),
    z,
  ]);

// The parts run through each other, as in an export from CAD.
const bracket = {
  base: block(-30, -15, 0, 30, 15, 6),
  web: block(-11, -4, 3, 11, 4, 19),
  bearing: lathe(ring(9, 15, -10, 10), 32, ([x, y, z]) => [x, -z, y + 29]),
  bosses: [-21, 21].flatMap((shift) =>
    lathe(ring(0, 5, 3, 11), 20, ([x, y, z]) => [x + shift, y, z]),
  ),
};
write('bracket.obj', writeMesh(surfaceOf(bracket), 'obj'));

const head = range(9)
  .map((n) => (Math.PI * (n + 3)) / 11)
  .map((angle) => [0.55 * Math.sin(angle), 1.95 - 0.55 * Math.cos(angle)]);
const body = [
  [0, 0],
  [0.5, 0],
  [0.8, 0.05],
  [0.92, 0.2],
  [0.9, 0.38],
  [0.72, 0.58],
  [0.53, 0.8],
  [0.41, 1.1],
  [0.37, 1.4],
];
write('pawn.glb', writeMesh(surfaceOf({ pawn: lathe([...body, ...head], 28) }), 'glb'));

const hybrid = hybridBlock(4);
const values = new Float64Array(hybrid.points.length / 3).map((_, n) =>
  Math.hypot(...hybrid.points.subarray(3 * n, 3 * n + 3)),
);
write(
  'block.vtu',
  writeMesh({ ...hybrid, pointData: [{ name: 'pressure', components: 1, values }] }, 'vtu', {
    compression: 'zlib',
  }),
);

const SIDE = 56;
const LABELS = {
  cytoplasm: (x, y, z) =>
    Math.hypot(x / 0.92, y / 0.75, z / 0.8) < 1 + 0.05 * Math.sin(5 * x + 4 * z),
  nucleus: (x, y, z) => Math.hypot(x + 0.25, y, z - 0.1) < 0.42,
  nucleolus: (x, y, z) => Math.hypot(x + 0.3, y, z - 0.15) < 0.18,
  vacuole: (x, y, z) => Math.hypot(x - 0.38, y, (z + 0.12) / 1.4) < 0.3,
};
const voxels = new Uint8Array(SIDE ** 3).map((_, n) => {
  const at = range(3).map((axis) => (2 * (Math.floor(n / SIDE ** axis) % SIDE) + 1) / SIDE - 1);
  return 1 + Object.values(LABELS).findLastIndex((holds) => holds(...at));
});
const names = Object.keys(LABELS).map(
  (name, n) => `Segment${n}_Name:=${name}\nSegment${n}_LabelValue:=${n + 1}\n`,
);
const header = `NRRD0004\ntype: uchar\ndimension: 3\nsizes: ${SIDE} ${SIDE} ${SIDE}\nspacings: 1 1 1\nencoding: gzip\n${names.join('')}\n`;
write(
  'cell.nrrd',
  Uint8Array.from([...Array.from(header, (letter) => letter.charCodeAt(0)), ...gzipSync(voxels)]),
);
