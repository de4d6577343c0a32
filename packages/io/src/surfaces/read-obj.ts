import { CellType, TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { SLASH } from '../bytes/ascii.js';
import { badFile } from '../bytes/errors.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { warnDropped } from '../losses.js';
import { addIfComplete, MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';

/** Statements about rendering only. */
const IGNORED =
  /^(vp|s|mg|mtllib|maplib|usemap|lod|bevel|[cd]_interp|shadow_obj|trace_obj|[cs]tech)$/;
/** Statements of curves and curved surfaces, which must not be skipped. */
const FREE_FORM = /^(cstype|curv2?|surf)$/;
/** Exporters write names such as "Part #1" as they are, so only a `#` that stands alone, before no number, starts a comment. */
const COMMENT_AFTER_NAME = /(^|\s)#+(?:$|\s+(?![\s\d])).*/;

class ObjReader {
  private readonly text: Scanner;
  private readonly builder = new MeshBuilder();
  private readonly colors = new Growable(Float32Array);
  /** The group, object and material in force. */
  private readonly current = { g: '', o: '', usemtl: '' };
  /** Their label in each dimension, once a cell has needed it. */
  private labels: (number | undefined)[] = [];
  private readonly unknown = new Set<string>();
  /** A face may name a vertex that comes later, so only the highest number is checked, at the end. */
  private highest = 0;
  private highestAt = 0;

  constructor(bytes: Uint8Array) {
    this.text = new Scanner(toUtf8(bytes), { comment: '#', separators: '/', continuation: true });
  }

  readAll(): void {
    const { text } = this;
    while (text.more()) {
      if (text.accept('v')) this.readVertex();
      else if (text.accept('f') || text.accept('fo')) this.readFace();
      else if (text.accept('l')) this.readPolyline();
      else if (text.accept('p')) this.readPoints();
      else if (text.accept('vn') || text.accept('vt')) text.skipLine();
      else this.readOther();
    }
  }

  finish(options: ReadOptions): HybridMesh {
    const { builder, colors, unknown } = this;
    if (this.highest > builder.pointCount) throw this.outOfRange(this.highest, this.highestAt);
    if (builder.pointCount === 0) throw badFile('the file has no vertex; is it really OBJ?');
    if (unknown.size > 0) {
      warnDropped(options, 'the statements', [...unknown], 'they are not part of OBJ');
    }
    if (colors.length >= builder.points.length) {
      addIfComplete(builder.pointData, 'color', colors, builder.pointCount);
    }
    return builder.finish();
  }

  private outOfRange(number: number, at: number): Error {
    return badFile(
      `line ${this.text.lineOf(at)} names vertex ${number} of ${this.builder.pointCount}, which are numbered from 1`,
    );
  }

  /** The vertex of `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative number counts back from the latest. */
  private readIndex(): number {
    const { text, builder } = this;
    const number = text.integer();
    while (text.bytes[text.at] === SLASH) {
      text.at++;
      text.skipWord();
    }
    if (number === 0 || number < -builder.pointCount) throw this.outOfRange(number, text.at);
    if (number > this.highest) {
      this.highest = number;
      this.highestAt = text.at;
    }
    return number < 0 ? builder.pointCount + number : number - 1;
  }

  private readVertex(): void {
    const { text, builder, colors } = this;
    for (let axis = 0; axis < 3; axis++) {
      builder.points.push(text.requireOnLine('a coordinate').finite());
    }
    // One more number is a weight, which only curves use; three are a colour.
    const before = colors.length;
    while (text.moreOnLine()) colors.push(text.number());
    if (colors.length - before < 3) colors.length = before;
  }

  /** The label of the cells of a dimension that come now. */
  private labelOf(dimension: number): number {
    const { g, o, usemtl } = this.current;
    const name = g || o || usemtl;
    this.labels[dimension] ??= name ? this.builder.labelFor(dimension, name) : 0;
    return this.labels[dimension];
  }

  private readFace(): void {
    const { text, builder } = this;
    while (builder.openNodes < 3 || text.moreOnLine()) {
      text.requireOnLine('a third vertex');
      builder.nodes.push(this.readIndex());
    }
    builder.endPolygon(this.labelOf(2));
  }

  private readPolyline(): void {
    const { text, builder } = this;
    text.requireOnLine('a vertex');
    let from = this.readIndex();
    while (text.moreOnLine()) {
      const to = this.readIndex();
      builder.nodes.push(from);
      builder.nodes.push(to);
      builder.endCell(CellType.line, this.labelOf(1));
      from = to;
    }
  }

  private readPoints(): void {
    while (this.text.moreOnLine()) {
      this.builder.nodes.push(this.readIndex());
      this.builder.endCell(CellType.vertex, this.labelOf(0));
    }
  }

  /** A statement that holds no geometry. */
  private readOther(): void {
    const { text, current } = this;
    const keyword = text.word().toLowerCase();
    if (FREE_FORM.test(keyword)) {
      throw new TetkitError(
        'unsupported',
        `line ${text.lineOf()} has free-form geometry; export the model as polygons`,
      );
    }
    if (!/^[a-z]\w*$/.test(keyword)) text.fail('this is not an OBJ statement');
    const rest = text.line().replace(COMMENT_AFTER_NAME, '').trim();
    if (keyword === 'o') current.g = '';
    if (keyword === 'g' || keyword === 'o' || keyword === 'usemtl') current[keyword] = rest;
    else if (!IGNORED.test(keyword)) this.unknown.add(keyword);
    this.labels = [];
  }
}

/** The names of patches, lines and points come from groups, or where there is none from objects, or else from materials. */
export function readObj(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const reader = new ObjReader(bytes);
  reader.readAll();
  return reader.finish(options);
}
