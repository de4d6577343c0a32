import { cellShape, CellType, TetkitError, type HybridMesh } from '@tetkit/core';
import { cellsWhere, Growable } from '@tetkit/core/internal';
import { badFile, withPlace } from '../bytes/errors.js';
import { asInt32 } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { withExtension } from '../formats.js';
import { IdMap } from '../id-map.js';
import { findLabelComments, labelComments } from '../label-comments.js';
import { warnCellsDropped, warnLosses } from '../losses.js';
import { addIfComplete, MeshBuilder } from '../mesh-builder.js';
import { cellsByType, foreignCell, type ForeignCell } from '../node-orders.js';
import type { ReadOptions } from '../options.js';
import type { WriteOptions } from '../write-options.js';
import { faceCell, findSolidFaces } from '../solid-faces.js';

/** A TetGen mesh is three files that differ in their extension. */
export type TetgenPart = 'node' | 'ele' | 'face';

function tetgenCells(): ForeignCell<number>[] {
  return [
    foreignCell(4, 'tet'),
    foreignCell(10, 'tet10', '23 03 01 12 13 02'),
    foreignCell(3, 'triangle'),
    foreignCell(3, 'triangle6'),
  ];
}

/** The numbers of a header line, of which all but the first have defaults. */
function header(text: Scanner, what: string, words: number, defaults: number[]): number[] {
  return [
    text.count(what, words),
    ...defaults.map((fallback) => (text.moreOnLine() ? text.count('columns', 0) : fallback)),
  ];
}

function readNodes(text: Scanner, builder: MeshBuilder, ids: IdMap): void {
  const [count, dimension, attributeCount, marked] = header(text, 'points', 3, [3, 0, 0]);
  if (dimension !== 3) {
    throw new TetkitError(
      'unsupported',
      `the points have ${dimension} dimensions, and only 3 are supported`,
    );
  }
  const attributes = new Growable(Float64Array);
  const markers = new Growable(Int32Array);
  for (let v = 0; v < count; v++, text.skipLine()) {
    const id = text.integer();
    if (!ids.add(id, v)) text.fail(`point ${id} is defined twice`);
    for (let axis = 0; axis < 3; axis++) {
      builder.points.push(text.requireOnLine('a coordinate').finite());
    }
    for (let k = 0; k < attributeCount; k++) {
      attributes.push(text.requireOnLine('an attribute').number());
    }
    if (marked) markers.push(text.moreOnLine() ? text.integer() : 0);
  }
  addIfComplete(builder.pointData, 'attribute', attributes, count);
  addIfComplete(builder.pointData, 'marker', markers, count);
}

function readNode(text: Scanner, ids: IdMap): number {
  const id = text.requireOnLine('a point').integer();
  const index = ids.find(id);
  return index >= 0 ? index : text.fail(`there is no point ${id} in the .node file`);
}

/** Returns the attributes that are not region numbers. */
function readTets(
  text: Scanner,
  builder: MeshBuilder,
  ids: IdMap,
): { width: number; attributes: Growable<Float64Array> } {
  const [count, size, width] = header(text, 'tets', 5, [4, 0]);
  const cell = tetgenCells().find(({ key }) => key === size && size > 3);
  if (!cell) {
    throw new TetkitError('unsupported', `cell 0 has ${size} nodes, and a tet has 4 or 10`);
  }
  const nodes = new Int32Array(size);
  const attributes = new Growable(Float64Array);
  for (let left = count; left > 0; left--, text.skipLine()) {
    text.integer();
    for (let k = 0; k < size; k++) nodes[cell.toFile[k]] = readNode(text, ids);
    builder.nodes.append(nodes);
    builder.endCell(cell.type);
    for (let k = 0; k < width; k++) attributes.push(text.requireOnLine('an attribute').number());
  }
  // The last attribute is the region, if it is whole numbers.
  const lastColumn = (): Float64Array =>
    new Float64Array(count).map((_, t) => attributes.data[width * (t + 1) - 1]);
  const regions = width > 0 ? asInt32(lastColumn()) : undefined;
  if (regions) builder.labels.data.set(regions);
  if (regions && width === 1) attributes.length = 0;
  return { width, attributes };
}

function readFaces(text: Scanner, builder: MeshBuilder, ids: IdMap): void {
  const [count, marked] = header(text, 'faces', 4, [0]);
  const curved = builder.types.data[0] === CellType.tet10;
  for (let left = count; left > 0; left--) {
    text.integer();
    builder.nodes.push3(readNode(text, ids), readNode(text, ids), readNode(text, ids));
    const rest: number[] = [];
    while (text.moreOnLine()) rest.push(text.integer());
    // A second-order face may list three mid-edge nodes before its marker.
    const marker = rest[curved && rest.length > 3 ? 3 : 0] ?? 0;
    builder.endCell(CellType.triangle, marked ? marker : 0);
  }
}

/** Gives the triangles of a ten-node mesh the mid-edge nodes of their tets. */
function withCurvedFaces(mesh: HybridMesh): HybridMesh {
  const faces = cellsWhere(mesh, (dimension) => dimension === 2);
  if (mesh.cellTypes[0] !== CellType.tet10 || faces.length === 0) return mesh;
  const found = findSolidFaces(mesh, faces);
  const nodesOfFace = [0, 1, 2, 3].map((face) => faceCell(CellType.tet10, face).nodes);
  const cells = new Growable(Int32Array);
  cells.append(mesh.cells.subarray(0, mesh.cellOffsets[faces[0]]));
  const { cellTypes, cellOffsets } = mesh;
  faces.forEach((cell, n) => {
    const tet = found.solids[n];
    if (tet >= 0) {
      cells.append(nodesOfFace[found.faces[n]].map((node) => mesh.cells[10 * tet + node]));
      cellTypes[cell] = CellType.triangle6;
    } else {
      // The offsets are being rewritten, but all tets come before all faces.
      const start = 10 * faces[0] + 3 * n;
      cells.append(mesh.cells.subarray(start, start + 3));
    }
    cellOffsets[cell + 1] = cells.length;
  });
  return { ...mesh, cells: cells.finish() };
}

export function readTetgen(
  bytes: Uint8Array,
  options: ReadOptions,
  part: TetgenPart,
  name: string,
): HybridMesh {
  const builder = new MeshBuilder();
  const ids = new IdMap();
  function read<T>(
    extension: TetgenPart,
    reader: (text: Scanner, builder: MeshBuilder, ids: IdMap) => T,
  ): T | undefined {
    const data =
      extension === part ? bytes : options.readCompanion?.(companionName(name, extension));
    if (!data && extension === 'node') {
      throw badFile(`the points are in ${companionName(name, extension)}, which is missing`);
    }
    if (!data) return undefined;
    const text = new Scanner(toUtf8(data), { comment: '#', separators: ',' });
    for (const comment of findLabelComments(text.bytes)) {
      builder.nameLabel(comment.dimension, comment.label, comment.name);
    }
    try {
      return reader(text, builder, ids);
    } catch (thrown) {
      throw extension === part ? thrown : withPlace(`the .${extension} file`, thrown);
    }
  }
  read('node', readNodes);
  const tets = read('ele', readTets);
  read('face', readFaces);
  if (tets?.attributes.length) {
    const values = new Float64Array(tets.width * builder.cellCount);
    values.set(tets.attributes.finish());
    builder.cellData.push({ name: 'attribute', components: tets.width, values });
  }
  return withCurvedFaces(builder.finish());
}

function companionName(name: string, extension: string): string {
  return withExtension(
    name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1),
    extension,
  );
}

/** The point fields `attribute` and `marker` have columns of their own. This file warns for all three. */
function* writeNodes(mesh: HybridMesh, options: WriteOptions): Chunks {
  const { points, pointData = [] } = mesh;
  const attribute = pointData.find(({ name }) => name === 'attribute');
  const marker = pointData.find(({ name }) => name === 'marker');
  const marks = marker?.components === 1 ? asInt32(marker.values) : undefined;
  const lost = pointData.filter((field) => field !== attribute && !(marks && field === marker));
  warnLosses(
    { ...mesh, pointData: lost },
    'TetGen',
    ['pointData', 'cellData', 'pointSets', 'cellSets'],
    options,
  );
  const lines = cellsWhere(mesh, (dimension) => dimension < 2);
  warnCellsDropped(mesh, lines, 'TetGen files hold only tets and triangles', options);
  const out = new Writer();
  out.line(`${points.length / 3} 3 ${attribute?.components ?? 0} ${marks ? 1 : 0}`);
  yield* out.rows(points.length / 3, (v) => {
    out.number(v + 1).row(points, v, 3, 'Float64');
    if (attribute) out.row(attribute.values, v, attribute.components, 'Float64');
    if (marks) out.number(marks[v]);
  });
  yield out.take();
}

/** A row for each chosen cell: its number, the nodes that `order` picks, and its label. */
function* writeCells(out: Writer, mesh: HybridMesh, chosen: Int32Array, order: number[]): Chunks {
  const { cells, cellOffsets, labels } = mesh;
  yield* out.rows(chosen.length, (row) => {
    out.number(row + 1);
    for (let k = 0; k < order.length; k++) {
      out.number(cells[cellOffsets[chosen[row]] + order[k]] + 1);
    }
    if (labels) out.number(labels[chosen[row]]);
  });
}

function* writeTets(
  mesh: HybridMesh,
  byType: ForeignCell<number>[],
  options: WriteOptions,
): Chunks {
  const { cellTypes, labels } = mesh;
  const tets = cellsWhere(mesh, (dimension) => dimension === 3);
  const { toFile } = byType[cellTypes[tets[0]] ?? CellType.tet];
  const odd = tets.find((cell) => cellShape(cellTypes[cell]).nodes.length !== toFile.length);
  if (odd !== undefined) {
    throw new TetkitError(
      'unsupported',
      `cell ${odd} is of another order than cell ${tets[0]}, which TetGen cannot hold; write VTU instead`,
    );
  }
  const out = new Writer();
  out.line(`${tets.length} ${toFile.length} ${labels ? 1 : 0}`);
  yield* writeCells(out, mesh, tets, toFile);
  yield out.text(labelComments('#', mesh, options)).take();
}

function* writeFaces(mesh: HybridMesh): Chunks {
  const faces = cellsWhere(mesh, (dimension) => dimension === 2);
  const out = new Writer();
  out.line(`${faces.length} ${mesh.labels ? 1 : 0}`);
  yield* writeCells(out, mesh, faces, [0, 1, 2]);
  yield out.take();
}

export function* writeTetgen(mesh: HybridMesh, options: WriteOptions, part: TetgenPart): Chunks {
  const leftOut = (['vertex', 'line', 'line3'] as const).map((name) => foreignCell(0, name));
  const byType = cellsByType(mesh, [...tetgenCells(), ...leftOut], 'TetGen');
  if (part === 'node') yield* writeNodes(mesh, options);
  else if (part === 'ele') yield* writeTets(mesh, byType, options);
  else yield* writeFaces(mesh);
}
