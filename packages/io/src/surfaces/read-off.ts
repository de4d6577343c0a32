import { TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { binarySource, textSource } from '../bytes/number-source.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { addIfComplete, MeshBuilder } from '../mesh-builder.js';

/** The letters before OFF, which say what each vertex has: texture, colour, normal, weight, a given dimension. */
function readKeyword(text: Scanner): {
  texture: boolean;
  color: boolean;
  normal: boolean;
  weight: boolean;
  dimensioned: boolean;
} {
  let match: (string | undefined)[] = [];
  if (text.accept('4off')) match = ['', '', '', '', '4'];
  else if (text.accept('4noff')) match = ['', '', '', '', '4', 'n'];
  else if (!text.atNumber()) {
    const start = text.at;
    const word = text.word('"OFF"');
    // Only the case of the n tells a dimension from a normal, so a keyword all in lower case means a normal.
    match =
      /^(ST)?(C)?(N)?(4)?(n)?OFF/.exec(word.includes('nOFF') ? word : word.toUpperCase()) ?? [];
    text.at = start + (match[0]?.length ?? 0);
    if (!match[0]) text.expected('"OFF"');
  }
  const [texture, color, normal, weight, dimensioned] = [1, 2, 3, 4, 5].map((k) =>
    Boolean(match[k]),
  );
  return { texture, color, normal, weight, dimensioned };
}

export function readOff(bytes: Uint8Array): HybridMesh {
  const text = new Scanner(toUtf8(bytes), { comment: '#' });
  const has = readKeyword(text);
  const binary = text.accept('binary');
  if (binary) text.skipLine();
  const source = binary
    ? binarySource(new ByteReader(text.bytes, false, text.at))
    : textSource(text);
  const dimension = has.dimensioned ? source.read('Int32') : 3;
  if (dimension !== 3) {
    throw new TetkitError(
      'unsupported',
      `the points have ${dimension} dimensions, and only 3 are supported`,
    );
  }
  const pointCount = source.require(source.read('Int32'), 3, 'Float32', 'vertices');
  const faceCount = source.require(source.read('Int32'), 2, 'Int32', 'faces');
  if (binary || text.moreOnLine()) source.read('Int32');

  const builder = new MeshBuilder();
  const [normals, colors, faceColors] = [0, 1, 2].map(() => new Growable(Float32Array));
  /** The numbers that end a row: as many as a binary file says, or all that are left on the line. */
  const readRest = (into: Growable<Float32Array>, count: number): void => {
    for (let k = 0; binary ? k < count : text.moreOnLine(); k++) into.push(source.read('Float32'));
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
    readRest(faceColors, binary ? source.read('Int32') : 0);
  }
  addIfComplete(builder.pointData, 'normal', normals, pointCount);
  addIfComplete(builder.pointData, 'color', colors, pointCount);
  addIfComplete(builder.cellData, 'color', faceColors, faceCount);
  return builder.finish();
}
