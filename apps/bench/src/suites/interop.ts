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
import { appendCells, cellsWhere } from '@tetkit/core/internal';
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

/** The same straight cells with mid-edge nodes. */
function withMidEdgeNodes(mesh: HybridMesh): HybridMesh {
  const points = [...mesh.points];
  const cells: number[] = [];
  const offsets = [0];
  const known = new Map<string, number>();
  const cellTypes = mesh.cellTypes.map((type, cell) => {
    const { corners, edges, name } = cellShape(type);
    const own = mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
    const middles = edges.map((ends) => {
      const [a, b] = ends.map((corner) => own[corner]).sort();
      const node =
        known.get(`${a} ${b}`) ??
        points.push(...[0, 1, 2].map((k) => (points[3 * a + k] + points[3 * b + k]) / 2)) / 3 - 1;
      known.set(`${a} ${b}`, node);
      return node;
    });
    offsets.push(cells.push(...own, ...middles));
    return CellType[`${name}${corners + edges.length}` as keyof typeof CellType];
  });
  return {
    ...mesh,
    points: Float64Array.from(points),
    cells: Int32Array.from(cells),
    cellOffsets: Int32Array.from(offsets),
    cellTypes,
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

/** Has other programs open what tetkit writes. A row that fails makes the exit code 1. */
export function interop({ peers, folder }: SuiteContext): Row[] {
  const mixed = withNames(hybridBlock(3));
  const tets = toHybridMesh(splitMesh(mixed).mesh);
  // CalculiX has no pyramids, and meshio 5.0 none in Abaqus files, nor prisms or pyramids of second order.
  // Gmsh 4.8 skips the prisms and pyramids of a Medit file.
  const bricks = withNames(hybridBlock(3, ['hexahedron', 'prism']));
  const samples: [string, HybridMesh, RegExp, RegExp?][] = [
    ['tets', tets, /./],
    ['tets10', withMidEdgeNodes(tets), /vt[uk]|msh|inp/],
    ['mixed', mixed, /vt[uk]|msh|su2/],
    ['mixed', mixed, /mesh/, /Gmsh/],
    ['mixed-curved', withMidEdgeNodes(mixed), /vt[uk]|msh/, /meshio/],
    ['bricks', bricks, /inp/],
    ['bricks-curved', withMidEdgeNodes(bricks), /inp/, /meshio/],
  ];
  const expected = samples.flatMap(([stem, mesh, formats, unable]) => {
    const solids: Record<number, number> = {};
    for (const cell of cellsWhere(mesh, (dimension) => dimension === 3)) {
      const nodes = cellShape(mesh.cellTypes[cell]).nodes.length;
      solids[nodes] = (solids[nodes] ?? 0) + 1;
    }
    const facts = {
      solids,
      volume: validate(mesh).volume,
      names: ['inlet', 'rubber', 'steel', 'wall'],
      pins: [0, 1, 4],
    };
    return FILES.filter(([ending]) => formats.test(ending)).map(([ending, options, readers]) => {
      for (const name of filesOf(stem + ending)) {
        writeFileSync(join(folder, name), writeMesh(mesh, name, options));
      }
      return {
        name: stem + ending,
        peers: readers.split(' ').filter((peer) => !unable?.test(peer)),
        ...facts,
      };
    });
  });
  writeFileSync(join(folder, 'expected.json'), JSON.stringify([...expected, writePieces(folder)]));
  const output = peers.python('check_interop.py', [folder])?.trim().split('\n').at(-1);
  const rows = output
    ? (JSON.parse(output) as Omit<Row, 'ratios'>[])
    : [{ name: 'all', failure: 'the peers are not installed' }];
  if (rows.some(({ failure }) => failure)) process.exitCode = 1;
  return rows.map((row) => ({ ...row, ratios: {} }));
}
