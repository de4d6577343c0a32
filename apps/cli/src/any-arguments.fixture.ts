// A user's program, which any-arguments.test.ts compiles strictly and runs. It makes each call with a share and with the
// arrays of three.js, and again with the same values as a number and as doubles, and prints those that differ.
import { isDeepStrictEqual } from 'node:util';
import * as mesher from 'tetkit';
import * as cleaving from 'tetkit/cleaving';
import * as core from 'tetkit/core';
import * as delaunay from 'tetkit/delaunay';
import * as envelope from 'tetkit/envelope';
import * as fem from 'tetkit/fem';
import * as fields from 'tetkit/fields';
import * as io from 'tetkit/io';
import * as isosurface from 'tetkit/isosurface';
import * as layers from 'tetkit/layers';
import * as meccano from 'tetkit/meccano';
import * as particles from 'tetkit/particles';
import * as quality from 'tetkit/quality';
import * as redGreen from 'tetkit/red-green';
import * as remesh from 'tetkit/remesh';
import * as smoothing from 'tetkit/smoothing';
import * as stuffing from 'tetkit/stuffing';
import * as surfaces from 'tetkit/surface';
import * as split from 'tetkit/tetra-split';

interface Arguments {
  surface: core.SurfaceLike;
  mesh: core.TetMeshLike;
  hybrid: core.HybridMeshLike;
  /** So many percent of the diagonal, which is that of the unit cube for every input. */
  percent: (amount: number) => core.Length;
}

const ball = fields.sphere(0.5);
const image = fields.fromLabels({
  values: Uint8Array.from({ length: 64 }, (_, voxel) => (voxel < 32 ? 1 : 2)),
  shape: [4, 4, 4],
  affine: [0.25, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, 0.25, 0],
});

function callsWith({ surface, mesh, hybrid, percent }: Arguments): (() => unknown)[] {
  const size = percent(25);
  const epsilon = percent(2);
  const patches = [{ name: 'top', where: 'z > 0.6' }];
  const field = 'height';
  return [
    () => mesher.tetrahedralize(surface, { size, epsilon }),
    () => mesher.tetrahedralizeAsync([surface], { size, method: 'stuff', inWorker: false }),
    () => mesher.triangulate(surface, { size, method: 'stuff' }),
    () => mesher.tetrahedralizeWithLayers(surface, { size, layers: 1, firstLayer: epsilon }),
    () => mesher.planPieces(surface, { size }).piece(0, 1),
    () => mesher.embed(mesh, surface.points),
    () => mesher.inspectMesh(surface),
    () => mesher.tagMesh(surface, { patches, epsilon }).triangles,
    () => mesher.tagMesh(mesh, { patches, epsilon }).boundary,
    () => mesher.toSecondOrder(mesh),
    () => stuffing.stuff(ball, { size: percent(10), graded: true, maxSize: size }),
    () => stuffing.stuffAsync(ball, { size, threads: 1 }),
    () => stuffing.stuffSurface(fields.fromSurface(surface), { size }),
    () => stuffing.planStuffing(ball, { size }).piece(0, 1),
    () => cleaving.cleave(image, { size }),
    () => cleaving.cleaveAsync(image, { size, threads: 1 }),
    () => cleaving.planCleaving(image, { size }).piece(0, 1),
    () => particles.meshParticles(image, { size }),
    () => redGreen.meshLevelSet(ball, { size, levels: 0 }),
    () => redGreen.trimSurface(surface, (x) => x - 0.2),
    () => meccano.meshMeccano(surface, { size: percent(200), epsilon: percent(50) }),
    () => envelope.meshSoup(surface, { size: percent(50), epsilon, sizeOf: { 1: size } }),
    () => envelope.fillSurface([surface], { size }),
    () => envelope.nameSurface(surface, { patches, epsilon }),
    () => delaunay.delaunay(surface),
    () => delaunay.convexHull(surface.points),
    () => layers.addLayers(mesh, { layers: 1, firstLayer: epsilon, sideTolerance: epsilon }),
    () => remesh.improve(mesh, { epsilon }),
    () => remesh.simplify(mesh, { tets: 100, epsilon }),
    () => remesh.adapt(mesh, { metric: () => 0.1, minSize: size, epsilon }),
    () => remesh.adaptHybrid(hybrid, { metric: () => 9, maxSize: size }),
    () => remesh.errorMetric(mesh, field, { tets: 100, maxSize: size }),
    () => remesh.recoverHessian(mesh, field),
    () => remesh.limitMetricGradient(mesh, (x) => 1 + x, 0.1),
    () => remesh.metricFit(mesh, () => 0.3),
    () => new remesh.MeshEditor(mesh, { epsilon }).toMesh(),
    () => smoothing.smooth(mesh, { epsilon, rounds: 1 }),
    () => smoothing.untangle(mesh, { epsilon }),
    () => split.splitMesh(hybrid),
    () => isosurface.extractIsosurface(mesh, { field, value: 0.4 }),
    () => quality.qualityReport(mesh),
    () => quality.measureTets(mesh, 'dihedral'),
    () => quality.findPoorTets(mesh),
    () => quality.hybridQualityReport(hybrid),
    () => quality.finiteVolumeReport(mesh),
    () => fem.solvePoisson(mesh, { order: 1, source: 1 }).coefficients,
    () => fields.toLevelSet(ball, { spacing: size }),
    () => surfaces.weld(surface, { tolerance: epsilon }),
    () => surfaces.orientSurface(surface, { tolerance: epsilon }),
    () => surfaces.buildWindingTree(surface),
    () => surfaces.buildEnvelope(surface, epsilon).contains(new Float64Array(3), 0, 0, 0),
    () => surfaces.findFeatures(surface, { angle: 40, minLength: 0 }),
    () => surfaces.toSurface(mesh),
    () => io.writeMesh(mesh, 'mesh.vtu'),
    () => io.writeMesh(surface, 'surface.ply'),
    () => io.writeMesh(hybrid, 'hybrid.msh'),
    () => core.validate(mesh),
    () => core.boundaryFaces(hybrid),
    () => core.toHybridMesh(mesh),
    () => core.toTetMesh(mesh),
  ];
}

// The inputs fill the unit cube, with coordinates such as a third, at which single precision would round.
const block = core.hybridBlock(3);
const hybrid = { ...block, points: block.points.map(Math.fround) };
const tets = split.splitMesh(hybrid).mesh;
const skin = surfaces.toSurface(tets);
const surface = { ...skin, patches: new Int32Array(skin.triangles.length / 3).fill(1) };
const values = hybrid.points.filter((_, at) => at % 3 === 2).map((z) => z * z);
const mesh = {
  ...tets,
  boundary: { triangles: core.boundaryFaces(tets).faces.cells },
  pointData: [{ name: 'height', components: 1, values }],
};

const standard = callsWith({
  surface,
  mesh,
  hybrid,
  percent: (amount) => (amount / 100) * Math.sqrt(3),
});
const loose = callsWith({
  surface: {
    points: Float32Array.from(surface.points),
    triangles: Uint16Array.from(surface.triangles),
    patches: [...surface.patches],
  },
  mesh: {
    ...mesh,
    points: Float32Array.from(mesh.points),
    tets: Uint32Array.from(mesh.tets),
    boundary: { triangles: Uint16Array.from(mesh.boundary.triangles) },
  },
  hybrid: { ...hybrid, points: [...hybrid.points], cells: Uint32Array.from(hybrid.cells) },
  percent: (amount) => `${amount}%`,
});

for (const [n, call] of loose.entries()) {
  if (!isDeepStrictEqual(await call(), await standard[n]())) console.log(String(call));
}

// What comes out keeps its exact types.
export const points: Float64Array = core.standardMesh({ points: [], tets: [] }).points;
// @ts-expect-error A length is a number or a share, and no other text.
export const wrong = () => stuffing.stuff(ball, { size: '2mm' });
