import { CellType, TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { badFile } from '../bytes/errors.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { warnDropped } from '../losses.js';
import { addIfComplete, MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';

/** Statements about rendering only. */
const IGNORED =
  /^(vp|s|mg|mtllib|maplib|usemap|lod|bevel|[cd]_interp|shadow_obj|trace_obj|[cs]tech)$/;
const FREE_FORM = /^(cstype|curv2?|surf)$/;
const SLASH = 47;

/** Patches come from groups, or where there is none from objects, or else from materials. */
export function readObj(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const text = new Scanner(toUtf8(bytes), { comment: '#', separators: '/', continuation: true });
  const builder = new MeshBuilder();
  const colors = new Growable(Float32Array);
  const current = { g: '', o: '', usemtl: '' };
  const unknown = new Set<string>();
  let label: number | undefined;
  // A face may name a vertex that comes later, so only the highest number is checked, at the end.
  let highest = 0;
  let highestAt = 0;

  function vertex(): number {
    const number = text.integer();
    while (text.bytes[text.at] === SLASH) {
      text.at++;
      text.skipWord();
    }
    if (number === 0 || number < -builder.pointCount) throw outOfRange(number, text.at);
    if (number > highest) [highest, highestAt] = [number, text.at];
    return number < 0 ? builder.pointCount + number : number - 1;
  }
  const outOfRange = (number: number, at: number): Error =>
    badFile(
      `line ${text.lineOf(at)} names vertex ${number} of ${builder.pointCount}, which are numbered from 1`,
    );

  while (text.more()) {
    if (text.accept('v')) {
      for (let axis = 0; axis < 3; axis++) {
        builder.points.push(text.requireOnLine('a coordinate').finite());
      }
      // One more number is a weight, which only curves use; three are a colour.
      const before = colors.length;
      while (text.moreOnLine()) colors.push(text.number());
      if (colors.length - before < 3) colors.length = before;
    } else if (text.accept('f') || text.accept('fo')) {
      while (builder.openNodes < 3 || text.moreOnLine()) {
        builder.nodes.push((text.requireOnLine('a third vertex'), vertex()));
      }
      const name = current.g || current.o || current.usemtl;
      builder.endPolygon((label ??= name ? builder.labelFor(2, name) : 0));
    } else if (text.accept('l')) {
      for (let from = (text.requireOnLine('a vertex'), vertex()); text.moreOnLine();) {
        builder.nodes.push(from);
        builder.nodes.push((from = vertex()));
        builder.endCell(CellType.line);
      }
    } else if (text.accept('p')) {
      while (text.moreOnLine()) {
        builder.nodes.push(vertex());
        builder.endCell(CellType.vertex);
      }
    } else if (text.accept('vn') || text.accept('vt')) text.skipLine();
    else {
      const keyword = text.word().toLowerCase();
      if (FREE_FORM.test(keyword)) {
        throw new TetkitError(
          'unsupported',
          `line ${text.lineOf()} has free-form geometry; export the model as polygons`,
        );
      }
      if (!/^[a-z]\w*$/.test(keyword)) text.fail('this is not an OBJ statement');
      const rest = text
        .line()
        .replace(/(^|\s)#.*/, '')
        .trim();
      if (keyword === 'o') current.g = '';
      if (keyword === 'g' || keyword === 'o' || keyword === 'usemtl') current[keyword] = rest;
      else if (!IGNORED.test(keyword)) unknown.add(keyword);
      label = undefined;
    }
  }
  if (highest > builder.pointCount) throw outOfRange(highest, highestAt);
  if (builder.pointCount === 0) throw badFile('the file has no vertex; is it really OBJ?');
  if (unknown.size > 0) {
    warnDropped(options, 'the statements', [...unknown], 'they are not part of OBJ');
  }
  if (colors.length >= builder.points.length) {
    addIfComplete(builder.pointData, 'color', colors, builder.pointCount);
  }
  return builder.finish();
}
