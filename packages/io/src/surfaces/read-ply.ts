import { CellType, type DataArray, type HybridMesh, type NumericArray } from '@tetkit/core';
import { emptyLike, Growable, pickRows } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile } from '../bytes/errors.js';
import { binarySource, textSource, type NumberSource } from '../bytes/number-source.js';
import { arrayFor, asInt32 } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { decodeName } from '../label-comments.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { PLY_VECTORS, readPlyHeader, type PlyElement, type PlyProperty } from './ply-header.js';

type Columns = Map<string, NumericArray>;

/** Takes the list of vertex indices of one row. */
type IndexListener = (indices: Growable<Float64Array>, row: number) => void;

const isIndexList = ({ name, lengthType }: PlyProperty): boolean =>
  Boolean(lengthType) && /^vertex_ind(ex|ices)$/i.test(name);

/** Reads the rows of an element into a column for each plain property, and hands over each list of indices. */
function readElement(
  source: NumberSource,
  element: PlyElement,
  precise: boolean,
  onIndices?: IndexListener,
): Columns {
  const { properties } = element;
  const count =
    properties.length > 0
      ? source.require(element.count, properties.length, 'Int8', `"${element.name}" rows`)
      : 0;
  const isCoordinate = properties.map(
    ({ name }) => element.name === 'vertex' && /^[xyz]$/i.test(name),
  );
  const isIndices = properties.map(isIndexList);
  const columns = properties.map(({ type, lengthType }, p) =>
    arrayFor(isCoordinate[p] && precise ? 'Float64' : type, lengthType ? 0 : count),
  );
  const list = new Growable(Float64Array);
  for (let row = 0; row < count; row++) {
    for (let p = 0; p < properties.length; p++) {
      const { type, lengthType } = properties[p];
      if (!lengthType) {
        columns[p][row] = isCoordinate[p] ? source.finite(type) : source.read(type);
        continue;
      }
      list.length = 0;
      const length = source.require(source.read(lengthType), 1, type, 'list entries');
      for (let k = 0; k < length; k++) list.push(source.read(type));
      if (isIndices[p]) onIndices?.(list, row);
    }
  }
  const byName: Columns = new Map();
  for (const [p, { name, lengthType }] of properties.entries()) {
    if (!lengthType) byName.set(isCoordinate[p] ? name.toLowerCase() : name, columns[p]);
  }
  return byName;
}

/** Takes the named columns out, as the rows of one array. */
function takeTogether<T extends NumericArray>(columns: Columns, names: string[], like: T): T {
  const parts = names.map((name) => columns.get(name) as NumericArray);
  const values = emptyLike(like, names.length * parts[0].length);
  for (const [k, part] of parts.entries()) {
    for (let row = 0; row < part.length; row++) values[names.length * row + k] = part[row];
  }
  for (const name of names) columns.delete(name);
  return values;
}

function toFields(columns: Columns): DataArray[] {
  const fields: DataArray[] = [];
  for (const [name, parts] of Object.entries(PLY_VECTORS)) {
    const found = parts.filter((part) => columns.has(part));
    if (found.length >= 3) {
      fields.push({
        name,
        components: found.length,
        values: takeTogether(columns, found, columns.get(found[0]) as NumericArray),
      });
    }
  }
  return [...fields, ...Array.from(columns, ([name, values]) => ({ name, components: 1, values }))];
}

/** Makes cells of the index lists of "face" and "tristrips" elements. */
class FaceCollector {
  /** The row of the "face" element that each cell came from, or -1. */
  private readonly faceRows = new Growable(Int32Array);
  private readonly builder: MeshBuilder;
  private readonly source: NumberSource;
  private readonly pointCount: number;

  constructor(builder: MeshBuilder, source: NumberSource, pointCount: number) {
    this.builder = builder;
    this.source = source;
    this.pointCount = pointCount;
  }

  listenerFor(element: string): IndexListener | undefined {
    if (element === 'face') return (indices, row) => this.addFace(indices, row);
    if (element === 'tristrips') return (indices, row) => this.addStrips(indices, row);
    return undefined;
  }

  /** Gives the cells the columns of the "face" element: `patch` as their labels, and the rest as fields. */
  attach(columns: Columns): void {
    const rows = this.faceRows.finish();
    for (const field of toFields(columns)) {
      const values = pickRows(field.values, field.components, rows);
      const labels = field.name === 'patch' ? asInt32(values) : undefined;
      if (labels) this.builder.labels.data.set(labels);
      else this.builder.cellData.push({ ...field, values });
    }
  }

  private addNode(vertex: number, row: number): void {
    const { pointCount } = this;
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < pointCount)) {
      this.source.fail(
        `face ${row} names vertex ${vertex} of ${pointCount}, which are numbered from 0`,
      );
    }
    this.builder.nodes.push(vertex);
  }

  private addFace({ data, length }: Growable<Float64Array>, row: number): void {
    if (length === 0) this.source.fail(`face ${row} has no vertex`);
    for (let k = 0; k < length; k++) this.addNode(data[k], row);
    this.builder.endPolygon();
    this.faceRows.push(row);
  }

  /** -1 starts a new strip. Every other triangle of a strip is listed the other way round. */
  private addStrips({ data, length }: Growable<Float64Array>, row: number): void {
    let start = 0;
    for (let k = 0; k < length; k++) {
      if (data[k] === -1) start = k + 1;
      if (k - start < 2) continue;
      const odd = (k - start) & 1;
      this.addNode(data[k - 2 + odd], row);
      this.addNode(data[k - 1 - odd], row);
      this.addNode(data[k], row);
      this.builder.endCell(CellType.triangle);
      this.faceRows.push(-1);
    }
  }
}

function addVertices(builder: MeshBuilder, columns: Columns): void {
  const axes = ['x', 'y', 'z'];
  if (!axes.every((axis) => columns.has(axis))) {
    throw badFile('the "vertex" element needs the properties x, y and z');
  }
  builder.points.append(takeTogether(columns, axes, new Float64Array(0)));
  builder.pointData.push(...toFields(columns));
}

export function readPly(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const text = new Scanner(toUtf8(bytes));
  const { format, elements, comments } = readPlyHeader(text);
  const isText = format === 'ascii';
  const source = isText
    ? textSource(text)
    : binarySource(new ByteReader(text.bytes, format.includes('little'), text.at));
  const pointCount =
    elements.find(({ name }) => name === 'vertex')?.count ??
    text.fail('the header has no "vertex" element');
  const builder = new MeshBuilder();
  const faces = new FaceCollector(builder, source, pointCount);
  const skipped: string[] = [];
  let faceColumns: Columns = new Map();

  for (const element of elements) {
    const { name, properties, count } = element;
    const onIndices = faces.listenerFor(name);
    if (onIndices && count > 0 && !properties.some(isIndexList)) {
      throw badFile(`the "${name}" element has no list named vertex_indices`);
    }
    const columns = readElement(source, element, isText, onIndices);
    if (name === 'vertex') addVertices(builder, columns);
    else if (name === 'face') faceColumns = columns;
    else if (!onIndices && count > 0) skipped.push(name);
    for (const property of properties) {
      if (property.lengthType && !isIndexList(property)) skipped.push(property.name);
    }
  }
  if (skipped.length > 0) {
    warnDropped(options, 'the PLY elements and lists', skipped, 'a mesh has no place for them');
  }

  faces.attach(faceColumns);
  for (const comment of comments) {
    const match = /^comment\s+patch\s+(-?\d{1,9})\s+(.+)/i.exec(comment);
    if (match) builder.nameLabel(2, Number(match[1]), decodeName(match[2]));
  }
  return builder.finish();
}
