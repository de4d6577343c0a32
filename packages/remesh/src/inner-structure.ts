import type { EditableMesh, TetMesh, Warning } from '@tetkit/core';
import { crossOf, describePlace, distanceBetween } from '@tetkit/core/internal';
import { wallsOf, type OpenMesh } from '@tetkit/editing';

/** A sheet or curve may be off by this share of its area or length, as a material may of its volume in the audit. */
const LIMIT = 0.02;

/** A face of a sheet: a wall with the same material on both sides. */
interface SheetFace {
  corners: Int32Array;
  tag: number;
}

/** The area of a sheet or the length of a curve, with the corners of one of its cells. */
interface Extent {
  size: number;
  corners: Int32Array;
}

/** The extent of each sheet and curve, by the words for it. */
export type Extents = Map<string, Extent>;

/** The faces of the sheets of a mesh as it now is. */
export function sheetFaces(mesh: EditableMesh): SheetFace[] {
  const { labels, opposite } = mesh;
  const { triangles, patches, halfFaces } = wallsOf(mesh);
  const faces: SheetFace[] = [];
  halfFaces.forEach((h, wall) => {
    if (labels[h >> 2] !== labels[opposite[h] >> 2]) return;
    faces.push({ corners: triangles.subarray(3 * wall, 3 * wall + 3), tag: patches[wall] });
  });
  return faces;
}

/** Measures the sheets of an open mesh as it now is, and the curves of `closed`, which is the same mesh. */
export function measureExtents(open: OpenMesh, closed: TetMesh): Extents {
  const extents: Extents = new Map();
  function add(what: string, name: string | number, size: number, corners: Int32Array): void {
    const words = `the ${what} ${JSON.stringify(name)}`;
    const extent = extents.get(words) ?? { size: 0, corners };
    extent.size += size;
    extents.set(words, extent);
  }
  const { boundary } = open.input;
  const normal = new Float64Array(3);
  for (const { corners, tag } of boundary ? sheetFaces(open.mesh) : []) {
    const patch = boundary?.patches?.[open.triangleOfTag[tag]] ?? 0;
    const size = crossOf(open.mesh.points, corners[0], corners[1], corners[2], normal);
    add('area of the sheet', boundary?.patchNames?.[patch] ?? patch, size, corners);
  }
  const { lines = new Int32Array(0), labels, lineNames } = closed.curves ?? {};
  for (let at = 0; at < lines.length; at += 2) {
    const label = labels?.[at / 2] ?? 0;
    const size = distanceBetween(closed.points, lines[at], lines[at + 1]);
    add('length of the curve', lineNames?.[label] ?? label, size, lines.subarray(at, at + 2));
  }
  return extents;
}

/** The warning `structure-changed`, for the sheet or curve whose extent has changed most, if that is over the limit. */
export function changedExtentsWarning(
  input: TetMesh,
  before: Extents,
  after: Extents,
): Warning | undefined {
  const changed = [...before]
    .map(([words, { size, corners }]) => {
      return { words, corners, change: (after.get(words)?.size ?? 0) / size - 1 };
    })
    .filter(({ change }) => Math.abs(change) > LIMIT)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  if (changed.length === 0) return undefined;
  const [{ words, corners, change }] = changed;
  const amount = `${change < 0 ? 'fell' : 'rose'} by ${Math.abs(100 * change).toFixed(1)}%`;
  const others =
    changed.length > 1 ? `, and ${changed.length - 1} more are off by over ${100 * LIMIT}%` : '';
  return {
    code: 'structure-changed',
    message: `${words} at ${describePlace(input.points, corners)} ${amount}${others}; a small --epsilon holds sheets and curves closer`,
  };
}
