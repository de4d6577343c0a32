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
const isCurvedCode = (code: number): boolean =>
  code === 33 || (code >= 86 && code <= 93) || (code >= 96 && code <= 103);

/** The sections, which are the same in text and in binary. */
class MeditReader {
  readonly builder = new MeshBuilder();
  readonly skipped: string[] = [];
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
    const { source, builder, integer, real } = this;
    const count = (numbers: number): number =>
      source.require(source.read(integer), numbers, 'Int32', 'entries');
    const vertex = (): number => {
      const number = source.read(integer);
      return number >= 1 && number < 2 ** 31
        ? number - 1
        : source.fail(`there is no vertex ${number}; they are numbered from 1`);
    };
    const cell = this.cells.find(({ key }) => is(key));
    const list = VERTEX_LISTS.find(is);
    if (is(DIMENSION)) {
      this.dimension = source.read('Int32');
      if (this.dimension !== 2 && this.dimension !== 3) {
        source.fail(`the dimension is ${this.dimension}, not 2 or 3`);
      }
    } else if (is(VERTICES)) {
      for (let left = count(3); left > 0; left--) {
        builder.points.push3(
          source.finite(real),
          source.finite(real),
          this.dimension === 3 ? source.finite(real) : 0,
        );
        this.references.push(source.read(integer));
      }
    } else if (cell) {
      const nodes = new Int32Array(cell.fromFile.length);
      for (let left = count(nodes.length + 1); left > 0; left--) {
        for (let k = 0; k < nodes.length; k++) nodes[cell.toFile[k]] = vertex();
        builder.nodes.append(nodes);
        builder.endCell(cell.type, source.read(integer));
      }
    } else if (list) {
      builder.pointSets.push({ name: list.keyword, indices: new Int32Array(count(1)).map(vertex) });
    } else return false;
    return true;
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
  if (!text.accept('meshversionformatted')) text.expected('"MeshVersionFormatted"');
  text.integer();
  const reader = new MeditReader(textSource(text), 2);
  while (text.more() && !text.accept('end')) {
    if (text.atNumber()) text.expected('a keyword');
    const word = text.word();
    if (reader.section(({ keyword }) => keyword.toLowerCase() === word.toLowerCase())) continue;
    reader.skip(word, CURVED_KEYWORD.test(word));
    while (text.atNumber()) text.skipLine();
  }
  for (const { dimension, label, name } of findLabelComments(text.bytes)) {
    reader.builder.nameLabel(dimension, label, name);
  }
  return reader.finish(options);
}

export function readMeditBinary(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const input = new ByteReader(bytes, bytes[0] === 1);
  const [mark, version] = input.array('Int32', 2);
  if (mark !== 1 || version < 1 || version > 4) {
    throw badFile('the file does not start as a binary Medit file of version 1 to 4 does');
  }
  const reader = new MeditReader(binarySource(input), version);
  for (let code; (code = input.read('Int32')) !== END.code;) {
    const next = input.read(version >= 3 ? 'Int64' : 'UInt32');
    const found = code;
    if (!reader.section((key) => key.code === found)) {
      reader.skip(`keyword ${code}`, isCurvedCode(code));
      if (next < input.at) input.fail('the position of the next section is not after this one');
    }
    input.at = Math.max(input.at, next);
  }
  return reader.finish(options);
}
