import { CellType, type HybridMesh } from '@tetkit/core';
import { compactPoints, findCoincidentPoints, sequence, uniformCells } from '@tetkit/core/internal';
import { SPACE, TAB } from '../bytes/ascii.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { MeshBuilder } from '../mesh-builder.js';

/** The free text that starts a binary file, before its count of facets. */
export const HEADER_BYTES = 80;
/** A binary facet has a normal, three corners and two bytes of attribute. */
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;
/** How much of a file is searched for bytes that text never has: the header and 18 facets. */
const PROBE_BYTES = 1024;

/** Binary files may start with "solid" too, so their length decides, and then the bytes that text never has. */
function isBinary(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES + 4) return false;
  const count = new ByteReader(bytes, true, HEADER_BYTES).read('UInt32');
  if (bytes.length === HEADER_BYTES + 4 + FACET_BYTES * count) return true;
  const head = toUtf8(bytes.subarray(0, PROBE_BYTES));
  // Text may be padded with zeros.
  const unpadded = head.subarray(0, head.findLastIndex((byte) => byte > 0) + 1);
  return unpadded.some((byte) => byte < TAB) || (count === 0 && bytes[0] === 0);
}

function readBinary(bytes: Uint8Array): HybridMesh {
  const reader = new ByteReader(bytes, true, HEADER_BYTES);
  // Some writers stream their facets and never go back to fill in the count.
  const declared = reader.read('UInt32') || Math.ceil((bytes.length - reader.at) / FACET_BYTES);
  const count = reader.require(declared, FACET_BYTES, 'triangles');
  const rest = bytes.subarray(reader.at + FACET_BYTES * count);
  if (rest.length >= FACET_BYTES && rest.some((byte) => byte > SPACE)) {
    reader.fail(`the file declares ${count} triangles but has room for more; export it again`);
  }
  const points = new Float64Array(9 * count);
  const attributes = new Uint16Array(count);
  for (let t = 0; t < count; t++) {
    reader.at += NORMAL_BYTES;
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

/** Reads what follows the word "facet". */
function readFacet(text: Scanner, builder: MeshBuilder, label: number): void {
  // The normal is implied by the order of the vertices, and is often junk.
  if (text.accept('normal')) {
    for (let k = 0; k < 3 && text.moreOnLine(); k++) text.skipWord();
  }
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

function readText(bytes: Uint8Array): HybridMesh {
  const text = new Scanner(toUtf8(bytes));
  const builder = new MeshBuilder();
  let unnamed = 0;
  do {
    text.expect('solid');
    let name = text.line();
    // The first solid without a name is no patch; later ones need names to be told from it.
    if (!name) {
      unnamed++;
      if (unnamed > 1) name = `solid${unnamed}`;
    }
    const label = name ? builder.labelFor(2, name) : 0;
    while (text.accept('facet')) readFacet(text, builder, label);
    expectEnd(text, 'solid');
    text.skipLine();
  } while (text.more());
  return builder.finish();
}

const END_KEYWORDS = { loop: 'endloop', facet: 'endfacet', solid: 'endsolid' };

/** The keyword that ends a part may be one word or two. */
function expectEnd(text: Scanner, part: keyof typeof END_KEYWORDS): void {
  if (text.accept(END_KEYWORDS[part])) return;
  if (text.accept('end') && text.accept(part)) return;
  text.expected(`"${END_KEYWORDS[part]}"`);
}

/** STL repeats each point for every facet, so equal points are merged. Each solid becomes a patch. */
export function readStl(bytes: Uint8Array): HybridMesh {
  const mesh = isBinary(bytes) ? readBinary(bytes) : readText(bytes);
  const { points, indices } = compactPoints(mesh, mesh.cells, findCoincidentPoints(mesh.points));
  return { ...mesh, points, cells: indices };
}
