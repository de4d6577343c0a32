import { TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { binarySource, textSource, type NumberSource } from '../bytes/number-source.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { addIfComplete, MeshBuilder } from '../mesh-builder.js';

/** The letters before OFF, which say what each vertex has. */
function readPrefix(text: Scanner): string {
  if (text.accept('4off')) return '4';
  if (text.accept('4noff')) return '4n';
  // The keyword is optional.
  if (text.atNumber()) return '';
  const start = text.at;
  const word = text.word('"OFF"');
  // Only the case of the n tells a dimension from a normal, so a keyword all in lower case means a normal.
  const keyword = /^(ST)?C?N?4?n?OFF/.exec(word.includes('nOFF') ? word : word.toUpperCase())?.[0];
  text.at = start + (keyword?.length ?? 0);
  return keyword?.slice(0, -'OFF'.length) ?? text.expected('"OFF"');
}

function readFace(source: NumberSource, builder: MeshBuilder, face: number): void {
  const { pointCount } = builder;
  const size = source.require(source.read('Int32'), 1, 'Int32', 'vertices of a face');
  if (size === 0) source.fail(`face ${face} has no vertex`);
  for (let k = 0; k < size; k++) {
    const vertex = source.read('Int32');
    if (vertex < 0 || vertex >= pointCount) {
      source.fail(
        `face ${face} names vertex ${vertex} of ${pointCount}, which are numbered from 0`,
      );
    }
    builder.nodes.push(vertex);
  }
  builder.endPolygon();
}

export function readOff(bytes: Uint8Array): HybridMesh {
  const text = new Scanner(toUtf8(bytes), { comment: '#' });
  const prefix = readPrefix(text);
  const has = {
    texture: prefix.includes('ST'),
    color: prefix.includes('C'),
    normal: prefix.includes('N'),
    weight: prefix.includes('4'),
    dimension: prefix.includes('n'),
  };
  const binary = text.accept('binary');
  if (binary) text.skipLine();
  const source = binary
    ? binarySource(new ByteReader(text.bytes, false, text.at))
    : textSource(text);
  const dimension = has.dimension ? source.read('Int32') : 3;
  if (dimension !== 3) {
    throw new TetkitError(
      'unsupported',
      `the points have ${dimension} dimensions, and only 3 are supported`,
    );
  }
  const pointCount = source.require(source.read('Int32'), 3, 'Float32', 'vertices');
  const faceCount = source.require(source.read('Int32'), 2, 'Int32', 'faces');
  // The number of edges is of no use.
  if (binary || text.moreOnLine()) source.read('Int32');

  const builder = new MeshBuilder();
  const normals = new Growable(Float32Array);
  const colors = new Growable(Float32Array);
  const faceColors = new Growable(Float32Array);
  /** The numbers that end a row: as many as a binary file says, or all that are left on the line. */
  const readRest = (into: Growable<Float32Array>, count: number): void => {
    if (binary) {
      for (let k = 0; k < count; k++) into.push(source.read('Float32'));
    } else {
      while (text.moreOnLine()) into.push(source.read('Float32'));
    }
  };
  for (let v = 0; v < pointCount; v++) {
    const x = source.finite('Float32');
    const y = source.finite('Float32');
    const z = source.finite('Float32');
    const weight = has.weight ? source.finite('Float32') : 1;
    builder.points.push3(x / weight, y / weight, z / weight);
    if (has.normal) {
      normals.push3(source.read('Float32'), source.read('Float32'), source.read('Float32'));
    }
    const before = colors.length;
    readRest(colors, (has.color ? 4 : 0) + (has.texture ? 2 : 0));
    if (has.texture) colors.length = Math.max(before, colors.length - 2);
  }
  for (let face = 0; face < faceCount; face++) {
    readFace(source, builder, face);
    readRest(faceColors, binary ? source.read('Int32') : 0);
  }
  addIfComplete(builder.pointData, 'normal', normals, pointCount);
  addIfComplete(builder.pointData, 'color', colors, pointCount);
  addIfComplete(builder.cellData, 'color', faceColors, faceCount);
  return builder.finish();
}
