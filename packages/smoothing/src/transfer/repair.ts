import {
  boundaryFaces,
  boundingBox,
  boxDiagonal,
  buildHalfFaces,
  orient,
  TetkitError,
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
  requireWellFormed,
  sequence,
  sortedFace,
  TripleTable,
} from '@tetkit/core/internal';

/** The width of a seam, as a share of the diagonal: what single precision leaves. */
const SEAM = 1e-6;

/** Joins points that are at one place, unless that would make three tets share a face. */
function welded(mesh: TetMesh, options: WarningOptions): TetMesh {
  const equal = findCoincidentPoints(mesh.points);
  if (mesh.tets.every((v) => equal[v] === v)) return mesh;
  // Equal points mark a seam, whose other points may differ by rounding.
  return (
    mergePoints(
      mesh,
      findCoincidentPoints(mesh.points, SEAM * boxDiagonal(boundingBox(mesh.points))),
      options,
    ) ??
    mergePoints(mesh, equal, options) ??
    mesh
  );
}

function mergePoints(
  mesh: TetMesh,
  first: Int32Array,
  options: WarningOptions,
): TetMesh | undefined {
  const tets = mesh.tets.map((v) => first[v]);
  const merged = new Set(mesh.tets.filter((v) => first[v] !== v)).size;
  const result = withoutCollapsed(
    {
      ...mesh,
      tets,
      ...(mesh.boundary && {
        boundary: { ...mesh.boundary, triangles: mesh.boundary.triangles.map((v) => first[v]) },
      }),
      ...(mesh.pointSets && {
        pointSets: mesh.pointSets.map(({ name, indices }) => ({
          name,
          indices: indices.map((v) => first[v]),
        })),
      }),
    },
    {},
  );
  // A tangled mesh may have many points at one place, which are still distinct vertices.
  if (
    result.tets.length < tets.length ||
    matchFaces(toHybridMesh({ points: mesh.points, tets })).crowded.length > 0
  ) {
    return undefined;
  }
  options.onWarning?.({
    code: 'coincident-points',
    message: `${merged} points were at the same place as others, and were merged with them`,
  });
  return withSeamsFilled(result);
}

/** Where the two sides of a seam split a quadrilateral by different diagonals, puts in the flat tet that joins them. */
function withSeamsFilled(mesh: TetMesh): TetMesh {
  const { points, tets } = mesh;
  const { faces, parents } = boundaryFaces({ points, tets });
  const { cells } = faces;
  const { edgeOf, starts, members } = findEdges(cells);
  const table = new TripleTable(parents.length);
  const added: number[] = [];
  const sources = [...sequence(tets.length / 4)];
  const done = new Uint8Array(parents.length);
  const faceOn = (corners: number[], add = false): number =>
    sortedFace(table, corners[0], corners[1], corners[2], add);
  parents.forEach((_, face) => faceOn([...cells.subarray(3 * face, 3 * face + 3)], true));
  cells.forEach((a, side) => {
    const first = starts[edgeOf[side]];
    const twin = members[first] + members[first + 1] - side;
    if (starts[edgeOf[side] + 1] - first !== 2) return;
    const b = cells[nextSide(side)];
    const c = cells[nextSide(nextSide(side))];
    const d = cells[nextSide(nextSide(twin))];
    const four = [(side / 3) | 0, (twin / 3) | 0, faceOn([a, c, d]), faceOn([b, c, d])];
    if (four.some((face) => face < 0 || done[face]) || parents[four[0]] === parents[four[2]]) {
      return;
    }
    for (const face of four) done[face] = 1;
    added.push(a, b, c, d);
    sources.push(parents[four[0]]);
  });
  const from = Int32Array.from(sources);
  return {
    ...mesh,
    tets: Int32Array.from([...tets, ...added]),
    ...(mesh.materials && { materials: pickRows(mesh.materials, 1, from) }),
    ...pickCellAttributes(mesh, from),
  };
}

function withoutCollapsed(mesh: TetMesh, options: WarningOptions): TetMesh {
  const { tets } = mesh;
  const kept = sequence(tets.length / 4).filter((t) => {
    const a = tets[4 * t];
    const b = tets[4 * t + 1];
    const c = tets[4 * t + 2];
    const d = tets[4 * t + 3];
    return a !== b && a !== c && a !== d && b !== c && b !== d && c !== d;
  });
  if (4 * kept.length === tets.length) return mesh;
  options.onWarning?.({
    code: 'cells-dropped',
    message: `${tets.length / 4 - kept.length} tets that name a point twice were left out`,
  });
  return {
    ...mesh,
    tets: pickRows(tets, 4, kept),
    ...(mesh.materials && { materials: pickRows(mesh.materials, 1, kept) }),
    ...pickCellAttributes(mesh, kept),
  };
}

/** Reorders tets so that neighbours lie on opposite sides of their face, and each part has positive volume. */
function consistent(mesh: TetMesh): TetMesh {
  const { points } = mesh;
  const tets = mesh.tets.slice();
  const { opposite } = buildHalfFaces({ points, tets });
  const senses = new Int8Array(tets.length / 4);
  const queue = new Int32Array(senses.length);
  const parity = (h: number): number => {
    const a = tets[h ^ 1];
    const b = tets[h ^ 2];
    const c = tets[h ^ 3];
    // The faces in this order all turn the same way.
    return (a < b !== b < c) !== c < a ? 1 : -1;
  };
  for (let seed = 0, end = 0; seed < senses.length; seed++) {
    if (senses[seed] !== 0) continue;
    const start = end;
    let volume = 0;
    senses[(queue[end++] = seed)] = 1;
    for (let n = start; n < end; n++) {
      const t = queue[n];
      volume +=
        senses[t] * orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]);
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (opposite[h] < 0) continue;
        const next = opposite[h] >> 2;
        const sense = -senses[t] * parity(h) * parity(opposite[h]);
        if (senses[next] === -sense) {
          throw new TetkitError(
            'bad-mesh',
            `the tets round cell ${t} cannot all be given one orientation; they overlap, and the mesh must be made anew`,
          );
        }
        if (senses[next] === 0) senses[(queue[end++] = next)] = sense;
      }
    }
    for (let n = start; n < end && volume < 0; n++) senses[queue[n]] *= -1;
  }
  senses.forEach(
    (sense, t) => sense < 0 && ([tets[4 * t], tets[4 * t + 1]] = [tets[4 * t + 1], tets[4 * t]]),
  );
  return { ...mesh, tets };
}

/** Mends what is wrong with a mesh's numbering. Points keep their indices. Throws `bad-mesh` if three tets share a face. */
export function repaired(input: TetMesh, options: WarningOptions, weld: boolean): TetMesh {
  const mesh = withoutCollapsed(requireWellFormed(input), options);
  if (mesh.tets.length === 0) throw new TetkitError('no-volume', 'the mesh has no tets');
  return consistent(weld ? welded(mesh, options) : mesh);
}
