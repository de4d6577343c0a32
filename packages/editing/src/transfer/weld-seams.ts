import {
  boundaryFaces,
  boundingBox,
  boxDiagonal,
  toHybridMesh,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import {
  findCoincidentPoints,
  findEdges,
  matchFaces,
  nextSide,
  pickCellAttributes,
  pickRows,
  sequence,
  sortedFace,
  TripleTable,
} from '@tetkit/core/internal';

/** The width of a seam, as a share of the diagonal: what single precision leaves. */
const SEAM = 1e-6;

/** Whether a tet names one point twice. */
export function isCollapsed(tets: Int32Array, t: number): boolean {
  const a = tets[4 * t];
  const b = tets[4 * t + 1];
  const c = tets[4 * t + 2];
  const d = tets[4 * t + 3];
  return a === b || a === c || a === d || b === c || b === d || c === d;
}

/** A mesh with other tets, each of which has the material and data of an old one. */
export function withTets(mesh: TetMesh, tets: Int32Array, sources: Int32Array): TetMesh {
  return {
    ...mesh,
    tets,
    ...(mesh.materials && { materials: pickRows(mesh.materials, 1, sources) }),
    ...pickCellAttributes(mesh, sources),
  };
}

/** Where the two sides of a seam split a quadrilateral by different diagonals, puts in the flat tet that joins them. */
function withSeamsFilled(mesh: TetMesh): TetMesh {
  const { points, tets } = mesh;
  const { faces, parents } = boundaryFaces({ points, tets });
  const { cells } = faces;
  const { edgeOf, starts, members } = findEdges(cells);
  const table = new TripleTable(parents.length);
  for (let at = 0; at < cells.length; at += 3) {
    sortedFace(table, cells[at], cells[at + 1], cells[at + 2], true);
  }

  const added: number[] = [];
  const sources = [...sequence(tets.length / 4)];
  const isUsed = new Uint8Array(parents.length);
  for (let side = 0; side < cells.length; side++) {
    // The faces abc and bad share this side. If acd and bcd are boundary faces too, the four enclose a flat tet.
    const first = starts[edgeOf[side]];
    if (starts[edgeOf[side] + 1] - first !== 2) continue;
    const twin = members[first] + members[first + 1] - side;
    const a = cells[side];
    const b = cells[nextSide(side)];
    const c = cells[nextSide(nextSide(side))];
    const d = cells[nextSide(nextSide(twin))];
    const abc = Math.floor(side / 3);
    const acd = sortedFace(table, a, c, d, false);
    const four = [abc, Math.floor(twin / 3), acd, sortedFace(table, b, c, d, false)];
    if (four.some((face) => face < 0 || isUsed[face])) continue;
    const isLoneTet = parents[abc] === parents[acd];
    if (isLoneTet) continue;
    for (const face of four) isUsed[face] = 1;
    added.push(a, b, c, d);
    sources.push(parents[abc]);
  }
  return withTets(mesh, Int32Array.from([...tets, ...added]), Int32Array.from(sources));
}

/** The mesh with each point replaced by the `first` at its place, unless that would collapse a tet or make three share a face. */
function merged(mesh: TetMesh, first: Int32Array, options: WarningOptions): TetMesh | undefined {
  const replaced = (indices: Int32Array): Int32Array => indices.map((v) => first[v]);
  const { points, boundary, curves, pointSets } = mesh;
  const tets = replaced(mesh.tets);
  // A tangled mesh may have many points at one place, which are still distinct vertices.
  if (sequence(tets.length / 4).some((t) => isCollapsed(tets, t))) return undefined;
  if (matchFaces(toHybridMesh({ points, tets })).crowded.length > 0) return undefined;

  const count = new Set(mesh.tets.filter((v) => first[v] !== v)).size;
  options.onWarning?.({
    code: 'coincident-points',
    message: `${count} points were at the same place as others, and were merged with them`,
  });
  return withSeamsFilled({
    ...mesh,
    tets,
    ...(boundary && { boundary: { ...boundary, triangles: replaced(boundary.triangles) } }),
    ...(curves && { curves: { ...curves, lines: replaced(curves.lines) } }),
    ...(pointSets && {
      pointSets: pointSets.map(({ name, indices }) => ({ name, indices: replaced(indices) })),
    }),
  });
}

/** Joins the points that are at one place, if that leaves a sound mesh. Points keep their indices. */
export function weldSeams(mesh: TetMesh, options: WarningOptions): TetMesh {
  const equal = findCoincidentPoints(mesh.points);
  if (mesh.tets.every((v) => equal[v] === v)) return mesh;
  // Equal points mark a seam, whose other points may differ by rounding.
  const near = findCoincidentPoints(mesh.points, SEAM * boxDiagonal(boundingBox(mesh.points)));
  return merged(mesh, near, options) ?? merged(mesh, equal, options) ?? mesh;
}
