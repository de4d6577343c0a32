import { cellShape, cellVolume } from '@tetkit/core';
import { NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { ALL_TYPES } from './files.fixture.js';
import { filesOf, readMesh, writeMesh } from './index.js';

const LINEAR = ['triangle', 'quad', 'tet', 'pyramid', 'prism', 'hexahedron'];
const without = (...names) => ALL_TYPES.filter((name) => !names.includes(name));

/** Each way to write a solid mesh: the file name, the options, the cells that it holds, and whether it holds fields. */
export const SOLID_FORMATS = [
  ['a.vtu', { encoding: 'ascii' }, ALL_TYPES, true],
  ['a.vtu', { compression: 'zlib' }, ALL_TYPES, true],
  ['a.vtu', { compression: 'lz4', encoding: 'base64' }, ALL_TYPES, true],
  ...['ascii', 'binary'].flatMap((encoding) => [
    ['a.vtk', { encoding }, ALL_TYPES, true],
    ['a.msh', { encoding, version: 2.2 }, ALL_TYPES, true],
    ['a.msh', { encoding, version: 4.1 }, ALL_TYPES, true],
  ]),
  ['a.mesh', {}, [...LINEAR, 'line', 'tet10', 'triangle6'], false],
  ['a.meshb', {}, [...LINEAR, 'line', 'tet10', 'triangle6'], false],
  ['a.ele', {}, ['tet', 'tet', 'triangle'], false],
  ['a.node', {}, ['tet10', 'tet10'], false],
  ['a.inp', {}, without('pyramid13', 'prism18', 'hexahedron27'), false],
  ['a.su2', {}, LINEAR, false],
  ['a.xdmf', {}, ALL_TYPES, true],
  ['a.bdf', {}, without('vertex', 'line3', 'quad9', 'prism18', 'hexahedron27'), false],
  ['a.exo', { encoding: 'binary' }, ALL_TYPES, true],
];

/** The files of just the cells that a mesh has, unless the options say otherwise. */
export const writeFiles = (mesh, name, options) =>
  Object.fromEntries(
    filesOf(name).map((file) => [file, writeMesh(mesh, file, { asIs: true, ...options })]),
  );
export const readFiles = (files, name, options) =>
  readMesh(files[name], name, { readCompanion: (other) => files[other], ...options });

/** What each cell is, whatever the order of cells and points. */
export function describeCells(mesh, { names = true, fields = false } = {}) {
  const rows = ({ name, components, values }, indices) =>
    `${name} ${Array.from(indices, (at) => values.subarray(components * at, components * (at + 1)))}`;
  return Array.from(mesh.cellTypes, (type, cell) => {
    const { name, dimension } = cellShape(type);
    const nodes = mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
    return [
      rows({ name, components: 3, values: mesh.points }, nodes),
      cellVolume(mesh, cell) >= 0,
      names && mesh[NAMES_BY_DIMENSION[dimension]]?.[mesh.labels[cell]],
      fields && mesh.pointData.map((field) => rows(field, nodes)).sort(),
      fields && mesh.cellData.map((field) => rows(field, [cell])).sort(),
    ].join(' | ');
  }).sort();
}
