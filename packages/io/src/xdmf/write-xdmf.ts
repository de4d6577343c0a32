import {
  CellType,
  TetkitError,
  type DataArray,
  type HybridMesh,
  type NamedSet,
  type NumericArray,
} from '@tetkit/core';
import { cellsWhere, Growable, pickCellAttributes, pickRows } from '@tetkit/core/internal';
import { quote } from '../bytes/errors.js';
import type { Hdf5Array } from '../bytes/hdf5.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { escapeXml } from '../bytes/xml.js';
import { fitNames, namedLabels, printable } from '../losses.js';
import { cellsByType } from '../node-orders.js';
import type { WriteOptions } from '../write-options.js';
import { LABEL_KINDS, LAST_COUNTED_CODE, xdmfCells } from './xdmf-cells.js';

/** An XDMF document: markup, and the arrays that stand between it. No name of the user's is part of an array's path. */
export type XdmfDocument = (string | Hdf5Array)[];

/** The grid that DOLFINx reads if it is given no name. */
const MESH_GRID = 'mesh';
const ATTRIBUTE_TYPES: Record<number, string> = {
  1: 'Scalar',
  3: 'Vector',
  6: 'Tensor6',
  9: 'Tensor',
};

/** The grid of the labels of one dimension, where the highest is `top`. */
function tagsName(dimension: number, top: number): string {
  if (dimension === top) return 'cell_tags';
  if (dimension === top - 1) return 'facet_tags';
  return dimension === 1 ? 'edge_tags' : 'vertex_tags';
}

function topologyOf(mesh: HybridMesh, chosen: Int32Array, grid: string): XdmfDocument {
  const { cells, cellOffsets, cellTypes } = mesh;
  const byType = cellsByType(mesh, xdmfCells(), 'XDMF');
  const type = cellTypes[chosen[0]] ?? CellType.tet;
  const isMixed = type === CellType.polygon || chosen.some((cell) => cellTypes[cell] !== type);
  const nodes = new Growable(Int32Array);
  for (const cell of chosen) {
    const { code } = byType[cellTypes[cell]].key;
    if (isMixed) nodes.push(code);
    if (isMixed && code <= LAST_COUNTED_CODE) nodes.push(cellOffsets[cell + 1] - cellOffsets[cell]);
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) nodes.push(cells[at]);
  }
  const { key, toFile } = byType[type];
  const kind = isMixed ? '"Mixed"' : `"${key.name}" NodesPerElement="${toFile.length}"`;
  const shape = isMixed ? [nodes.length] : [chosen.length, toFile.length];
  return [
    `<Topology TopologyType=${kind} NumberOfElements="${chosen.length}">`,
    { path: `/${grid}/topology`, shape, values: nodes.finish() },
    '</Topology>',
  ];
}

function attributeOf(
  { name, components, values }: DataArray,
  centre: string,
  path: string,
): XdmfDocument {
  const type = ATTRIBUTE_TYPES[components] ?? 'Matrix';
  return [
    `<Attribute Name="${escapeXml(name)}" AttributeType="${type}" Center="${centre}">`,
    { path, shape: [values.length / components, components], values },
    '</Attribute>',
  ];
}

/** The fields and sets of the points, or of the cells, of one grid. */
function attachmentsOf(
  centre: 'Node' | 'Cell',
  grid: string,
  fields: DataArray[] = [],
  sets: NamedSet[] = [],
): XdmfDocument {
  const stem = `/${grid}/${centre.toLowerCase()}`;
  return [
    ...fields.flatMap((field, n) => attributeOf(field, centre, `${stem}_field_${n + 1}`)),
    ...sets.flatMap(({ name, indices }, n) => [
      `<Set Name="${escapeXml(name)}" SetType="${centre}">`,
      { path: `${stem}_set_${n + 1}`, shape: [indices.length], values: indices },
      '</Set>',
    ]),
  ];
}

/** The mesh with names of fields and sets that are distinct, and that XML can hold. */
function withFittedNames(mesh: HybridMesh, options: WriteOptions): HybridMesh {
  const taken = ['cell_tags', 'facet_tags', 'edge_tags', 'vertex_tags'];
  const fitted = <T extends { name: string }>(things: T[] = []): T[] =>
    fitNames(things, printable, options, { taken }).map((name, n) => ({ ...things[n], name }));
  return {
    ...mesh,
    pointData: fitted(mesh.pointData),
    cellData: fitted(mesh.cellData),
    pointSets: fitted(mesh.pointSets),
    cellSets: fitted(mesh.cellSets),
  };
}

/** An `Information` for each name, whose value lists the labels that have it. */
function namesOf(mesh: HybridMesh, options: WriteOptions): string[] {
  const labels = new Map<string, number[]>();
  for (const { dimension, label, name } of namedLabels(mesh)) {
    const key = `${LABEL_KINDS[dimension]}:${name}`;
    labels.set(key, [...(labels.get(key) ?? []), label]);
  }
  const entries = Array.from(labels, ([name, numbers]) => ({ name, numbers }));
  return fitNames(entries, printable, options).map(
    (name, n) => `<Information Name="${escapeXml(name)}" Value="${entries[n].numbers.join(' ')}"/>`,
  );
}

/**
 * The layout that DOLFINx writes and reads: the grid `mesh` has the cells of the highest dimension, and
 * the labels of each dimension are the first attribute of a grid of their own, over the same points.
 */
export function describeXdmf(given: HybridMesh, options: WriteOptions): XdmfDocument {
  const mesh = withFittedNames(given, options);
  const { points, labels } = mesh;
  const byDimension = [0, 1, 2, 3].map((own) => cellsWhere(mesh, (dimension) => dimension === own));
  const top = mesh.cellTypes.length > 0 ? byDimension.findLastIndex(({ length }) => length > 0) : 3;
  const geometry = [
    '<Geometry GeometryType="XYZ">',
    { path: `/${MESH_GRID}/geometry`, shape: [points.length / 3, 3], values: points },
    '</Geometry>',
  ];
  const grid = (name: string, ...content: XdmfDocument[]): XdmfDocument => [
    `<Grid Name="${name}" GridType="Uniform">`,
    ...content.flat(),
    '</Grid>',
  ];

  const grids: XdmfDocument[] = [];
  for (let dimension = top; dimension >= 0; dimension--) {
    const chosen = byDimension[dimension];
    if (chosen.length === 0 && dimension < top) continue;
    const name = tagsName(dimension, top);
    const owner = dimension === top ? MESH_GRID : name;
    const topology = topologyOf(mesh, chosen, owner);
    const values = labels && pickRows(labels, 1, chosen);
    const tags = values
      ? attributeOf({ name, components: 1, values }, 'Cell', `/${name}/values`)
      : [];
    const { cellData, cellSets } = pickCellAttributes(mesh, chosen);
    const ofCells = attachmentsOf('Cell', owner, cellData, cellSets);
    if (dimension === top) {
      const ofPoints = attachmentsOf('Node', owner, mesh.pointData, mesh.pointSets);
      grids.push(grid(MESH_GRID, topology, geometry, tags, ofCells, ofPoints));
      if (labels) grids.push(grid(name, topology, geometry, tags));
    } else grids.push(grid(name, topology, geometry, tags, ofCells));
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n<Xdmf Version="3.0">\n<Domain>',
    ...grids.flat(),
    ...namesOf(mesh, options),
    '</Domain>\n</Xdmf>',
  ];
}

function numberType(values: NumericArray): string {
  if (values instanceof Float64Array || values instanceof Float32Array) return 'Float';
  if (values instanceof Uint8Array) return 'UChar';
  if (values instanceof Int8Array) return 'Char';
  return values instanceof Uint32Array || values instanceof Uint16Array ? 'UInt' : 'Int';
}

/** Throws `bad-option` unless XDMF can refer to an HDF5 file of this name. */
export function requireReferable(hdf5Name: string): void {
  if (!/:|^\s/.test(hdf5Name) && printable(hdf5Name) === hdf5Name) return;
  throw new TetkitError(
    'bad-option',
    `XDMF cannot refer to a file called ${quote(hdf5Name)}; choose a name with no colon, control character or leading space`,
  );
}

/** The XML. It refers to the arrays in the HDF5 file beside it, or holds them as text if none is named. */
export function* writeXdmf(document: XdmfDocument, hdf5Name?: string): Chunks {
  const out = new Writer();
  for (const piece of document) {
    if (typeof piece === 'string') {
      out.line(piece);
      continue;
    }
    const { path, shape, values } = piece;
    out.text(
      `<DataItem Dimensions="${shape.join(' ')}" NumberType="${numberType(values)}" Precision="${values.BYTES_PER_ELEMENT}"`,
    );
    if (hdf5Name) out.text(` Format="HDF">${escapeXml(hdf5Name)}:${path}`);
    else {
      out.line(' Format="XML">');
      yield* out.rows(shape[0], (row) => out.row(values, row, shape[1] ?? 1, 'Float64'));
    }
    out.line('</DataItem>');
  }
  yield out.take();
}
