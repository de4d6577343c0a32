import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  hybridBlock,
  boundaryFaces,
  cellShape,
  CellType,
  streamPieces,
  toHybridMesh,
  validate,
  type HybridMesh,
} from '@tetkit/core';
import { appendCells, cellsWhere, EdgeTable } from '@tetkit/core/internal';
import {
  filesOf,
  joinPieces,
  readImage,
  writeMesh,
  writePieceIndex,
  type WriteOptions,
} from '@tetkit/io';
import { planPieces } from '@tetkit/mesher';
import { splitMesh } from '@tetkit/tetra-split';
import { example } from '../inputs.js';
import type { Row, SuiteContext } from '../report.js';
import { guideRows } from './interop-guides.js';
import { periodicRows } from './interop-periodic.js';
import { interopReading } from './interop-reading.js';
import { solverRows } from './interop-solvers.js';

/** Each file: the end of its name, how it is written, and the programs that read the format. */
const FILES: [string, WriteOptions, string][] = [
  ['.vtu', {}, 'VTK meshio'],
  ['-ascii.vtu', { encoding: 'ascii' }, 'VTK meshio'],
  ['-zlib.vtu', { encoding: 'base64', compression: 'zlib', headerBits: 32 }, 'VTK meshio'],
  ['-lz4.vtu', { compression: 'lz4', byteOrder: 'big', pieces: 3 }, 'VTK'],
  ['.vtk', {}, 'VTK meshio'],
  ['-ascii.vtk', { encoding: 'ascii' }, 'VTK meshio'],
  ['.msh', {}, 'Gmsh meshio'],
  ['-binary.msh', { encoding: 'binary' }, 'Gmsh meshio'],
  ['-2.msh', { version: 2.2 }, 'Gmsh meshio'],
  ['-2-binary.msh', { version: 2.2, encoding: 'binary' }, 'Gmsh meshio'],
  ['.mesh', {}, 'Gmsh meshio'],
  ['.meshb', {}, 'meshio'],
  ['.su2', {}, 'meshio'],
  ['.ele', {}, 'TetGen meshio'],
  ['.inp', {}, 'CalculiX meshio'],
  ['.bdf', {}, 'Gmsh meshio'],
  ['.exo', {}, 'IOSS meshio'],
  ['.vtp', {}, 'VTK'],
  ['-zlib.vtp', { encoding: 'base64', compression: 'zlib' }, 'VTK'],
];

/** Two materials, and the skin as two patches. */
function withNames(solids: HybridMesh): HybridMesh {
  const mesh = appendCells(solids, boundaryFaces(solids).faces);
  const labels = Int32Array.from(
    mesh.cellTypes,
    (type, cell) => (cellShape(type).dimension === 3 ? 1 : 3) + (cell % 2),
  );
  return {
    ...mesh,
    labels,
    materialNames: { 1: 'steel', 2: 'rubber' },
    patchNames: { 3: 'inlet', 4: 'wall' },
  };
}

/** The type of a linear cell once it has a node on each edge. */
function quadraticType(type: number): number {
  const { name, corners, edges } = cellShape(type);
  return CellType[`${name}${corners + edges.length}` as keyof typeof CellType];
}

/** The same straight cells with mid-edge nodes. */
function withMidEdgeNodes(mesh: HybridMesh): HybridMesh {
  const firstMiddle = mesh.points.length / 3;
  const edges = new EdgeTable();
  const cells: number[] = [];
  const offsets = [0];
  for (const [cell, type] of mesh.cellTypes.entries()) {
    const corners = mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
    cells.push(...corners);
    for (const [a, b] of cellShape(type).edges) {
      const edge = edges.add(corners[a], corners[b]);
      cells.push(firstMiddle + edge);
    }
    offsets.push(cells.length);
  }
  const points = [...mesh.points];
  for (let edge = 0; edge < edges.size; edge++) {
    const a = 3 * edges.lowEnd(edge);
    const b = 3 * edges.highEnd(edge);
    for (let axis = 0; axis < 3; axis++) points.push((points[a + axis] + points[b + axis]) / 2);
  }
  return {
    ...mesh,
    points: Float64Array.from(points),
    cells: Int32Array.from(cells),
    cellOffsets: Int32Array.from(offsets),
    cellTypes: mesh.cellTypes.map(quadraticType),
  };
}

/** A label map in more pieces than it has work for, so that some are empty. */
function writePieces(folder: string): object {
  const plan = planPieces(readImage(readFileSync(example('cell.nrrd')), 'cell.nrrd'), { size: 7 });
  const pieces = [...streamPieces(plan, 40)];
  const names = pieces.map((_, n) => `cell_${n}.vtu`);
  const whole = joinPieces(pieces);
  pieces.forEach((piece, n) => writeFileSync(join(folder, names[n]), writeMesh(piece, 'vtu')));
  writeFileSync(join(folder, 'cell.pvtu'), writePieceIndex(pieces[0], names));
  const solids = { 4: cellsWhere(whole, (dimension) => dimension === 3).length };
  return {
    name: 'cell.pvtu',
    peers: ['VTK'],
    solids,
    volume: validate(whole).volume,
    points: whole.points.length / 3,
  };
}

/** The stem of some files' names, their mesh, the endings to write, and the peers that cannot read it. */
type Sample = [stem: string, mesh: HybridMesh, formats: RegExp, unable?: RegExp];

function samples(): Sample[] {
  const mixed = withNames(hybridBlock(3));
  const tets = toHybridMesh(splitMesh(mixed).mesh);
  // CalculiX has no pyramids, and meshio 5.0 none in Abaqus files, nor prisms or pyramids of second order.
  // Gmsh 4.8 skips the prisms and pyramids of a Medit file.
  const bricks = withNames(hybridBlock(3, ['hexahedron', 'prism']));
  return [
    ['tets', tets, /./],
    ['tets10', withMidEdgeNodes(tets), /vt[uk]|msh|inp|bdf|exo/],
    ['mixed', mixed, /vt[ukp]|msh|su2|bdf|exo/],
    ['mixed', mixed, /mesh/, /Gmsh/],
    ['mixed-curved', withMidEdgeNodes(mixed), /vt[uk]|msh|exo/, /meshio/],
    ['bricks', bricks, /inp/],
    ['bricks-curved', withMidEdgeNodes(bricks), /inp|bdf/, /meshio/],
  ];
}

/** How many solid cells there are with each number of nodes. */
function countSolids(mesh: HybridMesh): Record<number, number> {
  const solids: Record<number, number> = {};
  for (const cell of cellsWhere(mesh, (dimension) => dimension === 3)) {
    const nodes = cellShape(mesh.cellTypes[cell]).nodes.length;
    solids[nodes] = (solids[nodes] ?? 0) + 1;
  }
  return solids;
}

/** Writes a sample in each of its formats. Returns what the peers must find in each file. */
function writeSample([stem, mesh, formats, unable]: Sample, folder: string): object[] {
  const facts = {
    solids: countSolids(mesh),
    volume: validate(mesh).volume,
    names: ['inlet', 'rubber', 'steel', 'wall'],
    pins: [0, 1, 4],
  };
  const expected = [];
  for (const [ending, options, readers] of FILES) {
    if (!formats.test(ending)) continue;
    for (const name of filesOf(stem + ending)) {
      writeFileSync(join(folder, name), writeMesh(mesh, name, options));
    }
    const peers = readers.split(' ').filter((peer) => !unable?.test(peer));
    expected.push({ name: stem + ending, peers, ...facts });
  }
  return expected;
}

/** Has other programs open what tetkit writes. */
function openingRows({ peers, folder }: SuiteContext): Row[] {
  const expected = [];
  for (const sample of samples()) expected.push(...writeSample(sample, folder));
  expected.push(writePieces(folder));
  writeFileSync(join(folder, 'expected.json'), JSON.stringify(expected));
  const output = peers.python('check_interop.py', [folder])?.trim().split('\n').at(-1);
  const rows = output
    ? (JSON.parse(output) as Omit<Row, 'ratios'>[])
    : [{ name: 'all', failure: 'the peers are not installed' }];
  return rows.map((row) => ({ ...row, ratios: {} }));
}

/** Checks tetkit's files against other programs and solvers. A row that fails makes the exit code 1. */
export async function interop(context: SuiteContext): Promise<Row[]> {
  const rows = [
    ...openingRows(context),
    ...(await interopReading(context)),
    ...solverRows(context),
    ...periodicRows(context),
    ...guideRows(context),
  ];
  if (rows.some(({ failure }) => failure)) process.exitCode = 1;
  return rows;
}
