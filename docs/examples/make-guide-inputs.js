// Writes the inputs of the guides: node docs/examples/make-guide-inputs.js
// The STEP file of the bracket is written by Gmsh, which must be on PATH.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as THREE from '../../apps/demo/node_modules/three/build/three.module.js';
import { writeMesh } from '../../packages/io/dist/index.js';
import { triangulate } from '../../packages/mesher/dist/index.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const range = (count) => [...Array(count).keys()];

/** Writes triangles, each a list of three points, as an STL file with no names. */
function writeStl(name, triangles) {
  const points = Float64Array.from(triangles.flat(2), (x) => Number(x.toFixed(5)) + 0);
  const surface = { points, triangles: Int32Array.from(range(points.length / 3)) };
  writeFileSync(pathOf(name), writeMesh(surface, 'stl'));
}

/** The triangles of a polygon with holes, drawn out from `low` to `high` and then placed. */
function prism([outline, ...holes], low, high, place) {
  const vectors = (polygon) => polygon.map(([u, v]) => new THREE.Vector2(u, v));
  const shape = new THREE.Shape(vectors(outline));
  shape.holes = holes.map((hole) => new THREE.Path(vectors(hole)));
  const solid = new THREE.ExtrudeGeometry(shape, { depth: high - low, bevelEnabled: false });
  const { position } = solid.attributes;
  const corner = (n) => place(position.getX(n), position.getY(n), position.getZ(n) + low);
  return range(position.count / 3).map((t) => range(3).map((k) => corner(3 * t + k)));
}

const onCircle = (u, v, radius, angle) => [
  u + radius * Math.cos(angle),
  v + radius * Math.sin(angle),
];
const circle = (u, v, radius, sides) =>
  range(sides).map((n) => onCircle(u, v, radius, (2 * Math.PI * n) / sides));
const quarter = (u, v, radius, start) =>
  range(9).map((n) => onCircle(u, v, radius, start + (Math.PI * n) / 16));

/** A plate, an arm with fillets and a round pad. They overlap, and the file is damaged. */
function writeBracketStl() {
  const outline = [
    [-20, -30],
    [20, -30],
    [20, 30],
    [-20, 30],
  ];
  const bolts = [-10, 10].flatMap((y) => [-21, 21].map((z) => circle(y, z, 4, 24)));
  const plate = prism([outline, ...bolts], 0, 8, (y, z, x) => [x, y, z]);

  const above = [[4, 12], ...quarter(16, 12, 8, Math.PI), [100, 4]];
  const below = above.map(([x, z]) => [x, -z]).reverse();
  const arm = prism([[...above, ...below]], -20, 20, (x, z, y) => [x, -y, z]);
  const pad = prism([circle(85, 0, 10, 48)], 0, 8, (x, y, z) => [x, y, z]);

  const isOnTip = (triangle) => triangle.every(([x]) => x === 100);
  const isOnTop = (triangle) => triangle.every(([, , z]) => z === 30);
  const isInFillet = (triangle) => triangle.every(([x, , z]) => x > 9 && x < 15 && z > 0);
  arm.splice(arm.findIndex(isOnTip), 1);
  plate.splice(plate.findIndex(isOnTop), 1);
  for (const triangle of arm.filter(isInFillet)) triangle.reverse();
  writeStl('calculix/bracket.stl', [...plate, ...arm, ...pad]);
}

/** The same bracket as one exact solid. */
function writeBracketStep() {
  const script = pathOf('bracket.geo');
  const step = pathOf('calculix/bracket.step');
  writeFileSync(
    script,
    `SetFactory("OpenCASCADE");
    Box(1) = {0, -20, -30, 8, 40, 60};
    Box(2) = {4, -20, -4, 96, 40, 8};
    Box(3) = {4, -20, -12, 12, 40, 24};
    Cylinder(4) = {16, -20, 12, 0, 40, 0, 8};
    Cylinder(5) = {16, -20, -12, 0, 40, 0, 8};
    BooleanDifference(6) = { Volume{3}; Delete; }{ Volume{4, 5}; Delete; };
    Cylinder(7) = {85, 0, 0, 0, 0, 8, 10};
    BooleanUnion(8) = { Volume{1}; Delete; }{ Volume{2, 6, 7}; Delete; };
    Cylinder(11) = {0, -10, -21, 8, 0, 0, 4};
    Cylinder(12) = {0, -10, 21, 8, 0, 0, 4};
    Cylinder(13) = {0, 10, -21, 8, 0, 0, 4};
    Cylinder(14) = {0, 10, 21, 8, 0, 0, 4};
    BooleanDifference(15) = { Volume{8}; Delete; }{ Volume{11:14}; Delete; };
    Save "${step}";\n`,
  );
  execFileSync('gmsh', [script, '-']);
  rmSync(script);
  const named = readFileSync(step, 'utf8')
    .replace(/PRODUCT\('[^']*',\s*'[^']*'/, "PRODUCT('bracket','bracket'")
    .replace(/FILE_NAME\(.*?\);/s, "FILE_NAME('bracket','',(''),(''),'','','');");
  writeFileSync(step, named);
}

/** A tube of 4 mm bore with open ends: straight, then narrowed to half its width, then bent. */
function writeVessel() {
  const STRAIGHT = 28;
  const BEND_RADIUS = 14;
  const SIDES = 32;
  const stations = [
    0,
    5,
    10,
    15,
    ...range(20).map((n) => 18 + n / 2),
    ...range(15).map((n) => 28 + n),
  ];
  const rings = stations.map((along) => {
    const fromThroat = Math.min(Math.abs(along - 23), 5);
    const radius = 1.5 - 0.5 * Math.cos((Math.PI * fromThroat) / 5);
    const turn = Math.max(along - STRAIGHT, 0) / BEND_RADIUS;
    return circle(0, 0, radius, SIDES).map(([y, z]) => [
      Math.min(along, STRAIGHT) + (BEND_RADIUS - y) * Math.sin(turn),
      BEND_RADIUS - (BEND_RADIUS - y) * Math.cos(turn),
      z,
    ]);
  });
  const triangles = rings.slice(1).flatMap((ring, n) =>
    range(SIDES).flatMap((side) => {
      const next = (side + 1) % SIDES;
      return [
        [rings[n][side], rings[n][next], ring[next]],
        [rings[n][side], ring[next], ring[side]],
      ];
    }),
  );
  writeStl('openfoam/vessel.stl', triangles);
}

/** A molar in a block of bone, as 3D Slicer would save its segmentation. */
function writeTooth() {
  const SHAPE = [64, 52, 56];
  const SPACING = [0.25, 0.25, 0.4];
  const ORIGIN = [-7.875, -6.375, -13.8];
  const blend = (a, b) => -Math.log(Math.exp(-2 * a) + Math.exp(-2 * b)) / 2;
  /** Roughly the distance to the crown, which has a hollow between its cusps. */
  const crown = (x, y, z) => {
    const hollow = (1.6 * Math.exp(-(x * x + y * y) / 6) * Math.max(z - 3, 0)) / 3;
    const [u, v, w] = [x / 5.4, y / 4.6, (z + hollow - 3) / 4].map(Math.abs);
    return 4 * (Math.cbrt(u ** 3 + v ** 3 + w ** 3) - 1);
  };
  /** The same for two roots that spread, of the given radii at the crown and at the tip. */
  const roots = (x, y, z, top, tip) => {
    const level = Math.min(Math.max(z, -9.5), 1);
    const depth = (1 - level) / 10.5;
    const axis = 1.7 + 1.7 * Math.sin(2 * depth);
    return Math.hypot(Math.abs(x) - axis, y / 1.3, z - level) - (top + (tip - top) * depth);
  };
  const tooth = (x, y, z) => blend(crown(x, y, z), roots(x, y, z, 2.6, 1.6));
  const chamber = (x, y, z) => 1.5 * (Math.hypot(x / 2.6, y / 2, (z - 1.6) / 1.5) - 1);
  const LABELS = {
    bone: (x, y, z) => z < -2.2 - (y * y) / 20,
    enamel: (x, y, z) => tooth(x, y, z) < 0,
    dentine: (x, y, z) => tooth(x, y, z) < -Math.min(Math.max(0.8 * (z - 0.4), 0), 1.2),
    pulp: (x, y, z) => blend(chamber(x, y, z), roots(x, y, z, 0.9, 0.65)) < 0,
  };
  const [nx, ny, nz] = SHAPE;
  const voxels = new Uint8Array(nx * ny * nz).map((_, n) => {
    const index = [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))];
    const place = index.map((at, axis) => ORIGIN[axis] + at * SPACING[axis]);
    return 1 + Object.values(LABELS).findLastIndex((holds) => holds(...place));
  });
  const header = [
    'NRRD0004',
    'type: uchar',
    'dimension: 3',
    'space: left-posterior-superior',
    `sizes: ${SHAPE.join(' ')}`,
    `space directions: (${SPACING[0]},0,0) (0,${SPACING[1]},0) (0,0,${SPACING[2]})`,
    `space origin: (${ORIGIN})`,
    'encoding: gzip',
    ...Object.keys(LABELS).flatMap((name, n) => [
      `Segment${n}_Name:=${name}`,
      `Segment${n}_LabelValue:=${n + 1}`,
    ]),
  ];
  const file = pathOf('scan/tooth.seg.nrrd');
  writeFileSync(file, `${header.join('\n')}\n\n`);
  writeFileSync(file, gzipSync(voxels), { flag: 'a' });
}

/** 20 mm of a thick pipe, with radii of 10 and 25 mm. */
function writePipe() {
  const section = [circle(0, 0, 25, 96), circle(0, 0, 10, 96)];
  writeStl(
    'python/pipe.stl',
    prism(section, 0, 20, (x, y, z) => [x, y, z]),
  );
}

/** A cactus 1 m tall, with y up as in glTF. */
function writeCactus() {
  const LIMBS = [
    [[0, 0.15, 0], [0, 0.85, 0], 0.15],
    [[0, 0.36, 0], [0.3, 0.4, 0], 0.09],
    [[0.3, 0.4, 0], [0.34, 0.68, 0], 0.09],
    [[0, 0.52, 0], [-0.3, 0.56, 0], 0.09],
    [[-0.3, 0.56, 0], [-0.33, 0.8, 0], 0.09],
  ].map(([from, to, radius]) => ({
    axis: new THREE.Line3(new THREE.Vector3(...from), new THREE.Vector3(...to)),
    radius,
  }));
  const BLEND = 0.02;
  const distance = (x, y, z) => {
    const point = new THREE.Vector3(x, y, z);
    const pulls = LIMBS.map(({ axis, radius }) => {
      const nearest = axis.closestPointToPoint(point, true, new THREE.Vector3());
      return Math.exp((radius - nearest.distanceTo(point)) / BLEND);
    });
    return -BLEND * Math.log(pulls.reduce((a, b) => a + b));
  };
  const bounds = [-0.5, -0.1, -0.2, 0.5, 1.1, 0.2];
  const { points, triangles } = triangulate(distance, { bounds, size: 0.04 });
  writeFileSync(pathOf('soft-body/cactus.glb'), writeMesh({ points, triangles }, 'glb'));
}

writeBracketStl();
writeBracketStep();
writeVessel();
writeTooth();
writePipe();
writeCactus();
