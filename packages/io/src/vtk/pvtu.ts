import { TetkitError, type DataArray, type HybridMesh, type MeshLike } from '@tetkit/core';
import { checkedHybridMesh, GLOBAL_ID } from '@tetkit/core/internal';
import { badFile, quote, withPlace } from '../bytes/errors.js';
import { decodeText, toUtf8 } from '../bytes/text.js';
import { childrenNamed, escapeXml, parseXml } from '../bytes/xml.js';
import { joinByIds } from '../join-pieces.js';
import type { ReadOptions } from '../options.js';
import { readVtu } from './read-vtu.js';
import { arraysOf } from './vtk-grid.js';
import { cleanName, idsAttribute, nameAndType } from './write-vtu.js';

/** How many bytes at the end of a file are enough to hold its stamp. */
export const STAMP_BYTES = 128;

/** A comment that ends the index and each piece of one job, so that pieces of two jobs are never joined. */
export function stamp(job: string): Uint8Array {
  return new TextEncoder().encode(`<!-- tetkit job ${job} -->\n`);
}

/** The job that a file, or the end of one, is stamped with. */
export function stampOf(bytes: Uint8Array): string | undefined {
  return /<!-- tetkit job (\w+) -->\s*$/.exec(decodeText(bytes.subarray(-STAMP_BYTES)))?.[1];
}

function declaration(array: DataArray): string {
  return `<PDataArray ${nameAndType(array)} NumberOfComponents="${array.components}"/>`;
}

/**
 * The .pvtu file that lists the VTU files of some pieces, by their names relative to its folder. All
 * pieces must have the same fields, and any one of them serves as the `sample`.
 *
 * @example
 * ```ts
 * import { readFileSync, writeFileSync } from 'node:fs';
 * import { sphere } from '@tetkit/fields';
 * import { writeMesh, writePieceIndex } from '@tetkit/io';
 * import { planStuffing } from '@tetkit/stuffing';
 *
 * const plan = planStuffing(sphere(1), { size: 0.4 });
 * const names = ['ball_0.vtu', 'ball_1.vtu'];
 * const pieces = names.map((_, n) => plan.piece(n, names.length));
 * names.forEach((name, n) => writeFileSync(name, writeMesh(pieces[n], name)));
 * writeFileSync('ball.pvtu', writePieceIndex(pieces[0], names));
 * console.log(readFileSync('ball.pvtu', 'utf8').includes('ball_1.vtu')); // true
 * ```
 */
export function writePieceIndex(
  sample: MeshLike,
  names: readonly string[],
): Uint8Array<ArrayBuffer> {
  const mesh = checkedHybridMesh(sample);
  const { pointData, cellData } = arraysOf(mesh, cleanName, {});
  const sections = {
    Points: [{ name: 'Points', components: 3, values: mesh.points }],
    PointData: pointData,
    CellData: cellData,
  };
  const lines = Object.entries(sections).flatMap(([tag, arrays]) => [
    `<P${tag}${idsAttribute(tag, arrays)}>`,
    ...arrays.map(declaration),
    `</P${tag}>`,
  ]);
  return new TextEncoder().encode(
    [
      '<?xml version="1.0"?>',
      '<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
      '<PUnstructuredGrid GhostLevel="0">',
      ...lines,
      ...names.map((name) => `<Piece Source="${escapeXml(name)}"/>`),
      '</PUnstructuredGrid>',
      '</VTKFile>\n',
    ].join('\n'),
  );
}

/** Reads a piece, which must not bear the stamp of another job than its index does. */
function readPiece(name: string, job: string | undefined, options: ReadOptions): HybridMesh {
  const piece = options.readCompanion?.(name);
  if (!piece) {
    throw badFile(
      `its piece ${quote(name)} is missing; make the mesh again, which redoes just what is missing`,
    );
  }
  try {
    const mesh = readVtu(piece, options);
    const own = stampOf(piece);
    if (job && own && own !== job) {
      throw badFile('it is left from another input or other options; make the mesh again');
    }
    return mesh;
  } catch (thrown) {
    throw withPlace(`its piece ${quote(name)}`, thrown);
  }
}

export function readPvtu(file: Uint8Array, options: ReadOptions): HybridMesh {
  const bytes = toUtf8(file);
  const root = parseXml(bytes);
  const grid = childrenNamed(root, 'punstructuredgrid').at(0);
  if (!grid) {
    throw new TetkitError(
      'unsupported',
      `the file holds ${quote(root.attributes.get('type') ?? root.name)}, not a VTK PUnstructuredGrid`,
    );
  }
  const names = childrenNamed(grid, 'piece').map(
    ({ attributes }) => attributes.get('source')?.trim() ?? '',
  );
  const job = stampOf(bytes);
  if (names.length === 0 || names.includes('')) {
    throw badFile('it must list pieces, each with a Source');
  }
  if (new Set(names).size < names.length) throw badFile('it lists a piece twice');
  const pieces = names.map((name) => readPiece(name, job, options));
  const idName = childrenNamed(grid, 'ppointdata').at(0)?.attributes.get('globalids');
  return joinByIds(pieces, idName ?? GLOBAL_ID);
}
