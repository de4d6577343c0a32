import { CellType, type HybridMesh } from '@tetkit/core';
import { compactPoints, findCoincidentPoints, sequence, uniformCells } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { MeshBuilder } from '../mesh-builder.js';

const HEADER_BYTES = 80;
const FACET_BYTES = 50;

/** Binary files may start with "solid" too, so their length decides, and then the bytes that text never has. */
function isBinary(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES + 4) return false;
  const count = new ByteReader(bytes, true, HEADER_BYTES).read('UInt32');
  if (bytes.length === HEADER_BYTES + 4 + FACET_BYTES * count) return true;
  const head = toUtf8(bytes.subarray(0, 1024));
  return (
    head.subarray(0, head.findLastIndex((byte) => byte > 0) + 1).some((byte) => byte < 9) ||
    (count === 0 && bytes[0] === 0)
  );
}

function readBinary(bytes: Uint8Array): HybridMesh {
  const reader = new ByteReader(bytes, true, HEADER_BYTES);
  // Some writers stream their facets and never go back to fill in the count.
  const declared = reader.read('UInt32') || Math.ceil((bytes.length - reader.at) / FACET_BYTES);
  const count = reader.require(declared, FACET_BYTES, 'triangles');
  if (
    bytes.length - reader.at >= FACET_BYTES * (count + 1) &&
    bytes.subarray(reader.at + FACET_BYTES * count).some((byte) => byte > 32)
  ) {
    reader.fail(`the file declares ${count} triangles but has room for more; export it again`);
  }
  const points = new Float64Array(9 * count);
  const attributes = new Uint16Array(count);
  for (let t = 0; t < count; t++) {
    reader.at += 12;
    for (let k = 9 * t; k < 9 * t + 9; k++) points[k] = reader.finite('Float32');
    attributes[t] = reader.read('UInt16');
  }
  return {
    points,
    ...uniformCells(sequence(3 * count), CellType.triangle),
    ...(attributes.some((value) => value !== attributes[0]) && {
      cellData: [{ name: 'attribute', components: 1, values: attributes }],
    }),
  };
}

function readText(bytes: Uint8Array): HybridMesh {
  const text = new Scanner(toUtf8(bytes));
  const builder = new MeshBuilder();
  let solids = 0;
  do {
    text.expect('solid');
    const name = text.line();
    const label = name
      ? builder.labelFor(2, name)
      : ++solids > 1
        ? builder.labelFor(2, `solid${solids}`)
        : 0;
    while (text.accept('facet')) {
      // The normal is implied by the order of the vertices, and is often junk.
      if (text.accept('normal')) for (let k = 0; k < 3; k++) if (text.moreOnLine()) text.skipWord();
      text.expect('outer');
      text.expect('loop');
      while (text.accept('vertex')) {
        builder.nodes.push(builder.pointCount);
        builder.points.push3(text.finite(), text.finite(), text.finite());
      }
      if (builder.openNodes < 3) text.expected('"vertex"');
      builder.endPolygon(label);
      expectEnd(text, 'loop');
      expectEnd(text, 'facet');
    }
    expectEnd(text, 'solid');
    text.skipLine();
  } while (text.more());
  return builder.finish();
}

function expectEnd(text: Scanner, part: 'loop' | 'facet' | 'solid'): void {
  const keyword = part === 'loop' ? 'endloop' : part === 'facet' ? 'endfacet' : 'endsolid';
  if (!text.accept(keyword) && !(text.accept('end') && text.accept(part))) {
    text.expected(`"${keyword}"`);
  }
}

/** STL repeats each point for every facet, so equal points are merged. Each solid becomes a patch. */
export function readStl(bytes: Uint8Array): HybridMesh {
  const mesh = isBinary(bytes) ? readBinary(bytes) : readText(bytes);
  const { points, indices } = compactPoints(mesh, mesh.cells, findCoincidentPoints(mesh.points));
  return { ...mesh, points, cells: indices };
}
