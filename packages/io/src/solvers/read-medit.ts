import { TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile, quote } from '../bytes/errors.js';
import { binarySource, textSource, type NumberSource } from '../bytes/number-source.js';
import type { Scalar } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { findLabelComments } from '../label-comments.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ForeignCell } from '../node-orders.js';
import type { ReadOptions } from '../options.js';
import {
  DIMENSION,
  END,
  meditCells,
  REFERENCE,
  VERTEX_LISTS,
  VERTICES,
  type MeditKey,
} from './medit-cells.js';

/** The sections of cells of higher order, which must not be skipped as other unknown ones are. */
const CURVED_KEYWORD =
  /^(edges|triangles|quadrilaterals|tetrahedra|prisms|pyramids|hexahedra)[pq]\d$|^poly(gons|hedra)/i;
/** The same sections by their codes in binary. */
const isCurvedCode = (code: number): boolean =>
  code === 33 || (code >= 86 && code <= 93) || (code >= 96 && code <= 103);

/** The sections, which are the same in text and in binary. */
class MeditReader {
  readonly builder = new MeshBuilder();
  private readonly skipped: string[] = [];
  private readonly references = new Growable(Int32Array);
  private readonly cells = meditCells();
  private readonly source: NumberSource;
  private readonly integer: Scalar;
  private readonly real: Scalar;
  private dimension = 3;

  constructor(source: NumberSource, version: number) {
    this.source = source;
    this.integer = version === 4 ? 'Int64' : 'Int32';
    this.real = version === 1 ? 'Float32' : 'Float64';
  }

  /** Reads the section that `is` picks, and says whether it is a known one. */
  section(is: (key: MeditKey) => boolean): boolean {
    const cell = this.cells.find(({ key }) => is(key));
    const list = VERTEX_LISTS.find(is);
    if (is(DIMENSION)) this.readDimension();
    else if (is(VERTICES)) this.readVertices();
    else if (cell) this.readCells(cell);
    else if (list) this.readVertexList(list.keyword);
    else return false;
    return true;
  }

  /** The number of entries of a section, each of at least so many numbers. */
  private readCount(numbers: number): number {
    return this.source.require(this.source.read(this.integer), numbers, 'Int32', 'entries');
  }

  private readVertexIndex(): number {
    const number = this.source.read(this.integer);
    if (number >= 1 && number < 2 ** 31) return number - 1;
    return this.source.fail(`there is no vertex ${number}; they are numbered from 1`);
  }

  private readDimension(): void {
    this.dimension = this.source.read('Int32');
    if (this.dimension !== 2 && this.dimension !== 3) {
      this.source.fail(`the dimension is ${this.dimension}, not 2 or 3`);
    }
  }

  private readVertices(): void {
    const { source, builder, integer, real, dimension } = this;
    for (let left = this.readCount(3); left > 0; left--) {
      builder.points.push3(
        source.finite(real),
        source.finite(real),
        dimension === 3 ? source.finite(real) : 0,
      );
      this.references.push(source.read(integer));
    }
  }

  private readCells({ type, toFile }: ForeignCell<MeditKey>): void {
    const { source, builder, integer } = this;
    const nodes = new Int32Array(toFile.length);
    for (let left = this.readCount(nodes.length + 1); left > 0; left--) {
      for (let k = 0; k < nodes.length; k++) nodes[toFile[k]] = this.readVertexIndex();
      builder.nodes.append(nodes);
      builder.endCell(type, source.read(integer));
    }
  }

  private readVertexList(name: string): void {
    const indices = new Int32Array(this.readCount(1));
    for (let n = 0; n < indices.length; n++) indices[n] = this.readVertexIndex();
    this.builder.pointSets.push({ name, indices });
  }

  skip(name: string, curved: boolean): void {
    if (curved) {
      throw new TetkitError(
        'unsupported',
        `cell ${this.builder.cellCount} is in the section ${quote(name)}, which is not supported; save the mesh at order 1, or as MSH`,
      );
    }
    this.skipped.push(name);
  }

  finish(options: ReadOptions): HybridMesh {
    if (this.builder.pointCount === 0) {
      throw badFile('the file has no Vertices; it may be truncated');
    }
    if (this.skipped.length > 0) {
      warnDropped(options, 'the sections', this.skipped, 'a mesh has no place for them');
    }
    const values = this.references.finish();
    if (values.some(Boolean)) {
      this.builder.pointData.push({ name: REFERENCE, components: 1, values });
    }
    return this.builder.finish();
  }
}

export function readMedit(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const text = new Scanner(toUtf8(bytes), { comment: '#' });
  if (text.accept('mfem')) {
    throw new TetkitError(
      'unsupported',
      "the file is in MFEM's format, which shares the extension .mesh with Medit's; have MFEM save it as VTK, with Mesh::PrintVTK",
    );
  }
  if (!text.accept('meshversionformatted')) text.expected('"MeshVersionFormatted"');
  text.integer();
  const reader = new MeditReader(textSource(text), 2);
  let hasEnd = false;
  while (text.more()) {
    hasEnd = text.accept('end');
    if (hasEnd) break;
    if (text.atNumber()) text.expected('a keyword');
    const word = text.word();
    const known = reader.section(({ keyword }) => keyword.toLowerCase() === word.toLowerCase());
    if (known) continue;
    reader.skip(word, CURVED_KEYWORD.test(word));
    while (text.atNumber()) text.skipLine();
  }
  for (const { dimension, label, name } of findLabelComments(text.bytes)) {
    reader.builder.nameLabel(dimension, label, name);
  }
  const mesh = reader.finish(options);
  if (!hasEnd) {
    options.onWarning?.({
      code: 'maybe-truncated',
      message: `the file stops at line ${text.lineOf(text.end - 1)}, after ${mesh.cellTypes.length} cells, without the keyword End; if it was cut short, cells are missing`,
    });
  }
  return mesh;
}

export function readMeditBinary(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const input = new ByteReader(bytes, bytes[0] === 1);
  const [mark, version] = input.array('Int32', 2);
  if (mark !== 1 || version < 1 || version > 4) {
    throw badFile('the file does not start as a binary Medit file of version 1 to 4 does');
  }
  const reader = new MeditReader(binarySource(input), version);
  for (let code = input.read('Int32'); code !== END.code; code = input.read('Int32')) {
    const next = input.read(version >= 3 ? 'Int64' : 'UInt32');
    const known = reader.section((key) => key.code === code);
    if (!known) {
      reader.skip(`keyword ${code}`, isCurvedCode(code));
      if (next < input.at) input.fail('the position of the next section is not after this one');
    }
    input.at = Math.max(input.at, next);
  }
  return reader.finish(options);
}
