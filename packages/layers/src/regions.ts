import { buildHalfFaces, TetkitError, type TetMesh } from '@tetkit/core';
import { FACE_CORNERS, groupBy, pickRows, sortedFace, TripleTable } from '@tetkit/core/internal';
import { isOpening, UNNAMED, unknownPatch } from './patch-names.js';

/** What becomes of a face of a region. */
export const Role = {
  /** Layers grow on it, and it stays exactly as it is. */
  wall: 1,
  /** Layers slide along it, and its triangles make way. */
  side: 2,
  /** It has tets on both sides, so it stays, and layers stop short of it. */
  fixed: 3,
} as const;

/** A face of a region that is on its boundary, or in a patch. */
export interface RegionFace {
  /** Counter-clockwise from outside the region. */
  corners: [number, number, number];
  /** Its number among the mesh's `boundary` triangles, or -1. */
  listed: number;
  patch?: number;
  name: string;
  /** What is across it: nothing, another region, or more of its own. */
  across: 'nothing' | 'region' | 'itself';
  role: (typeof Role)[keyof typeof Role];
}

/** The tets of one material that are in the same sets. Each region gets its layers by itself. */
export interface Region {
  /** The numbers of its tets in the mesh. */
  members: Int32Array;
  tets: Int32Array;
  faces: RegionFace[];
}

function labelTets({ tets, materials, cellSets = [] }: TetMesh): Int32Array {
  const table = new TripleTable();
  const labels = new Int32Array(tets.length / 4).map((_, t) =>
    table.add(materials?.[t] ?? 0, 0, 0),
  );
  cellSets.forEach(({ indices }, set) => {
    for (const t of new Set(indices)) labels[t] = table.add(labels[t], set + 1, 0);
  });
  return labels;
}

/** A function that gives the first listed triangle on three points, or -1. */
function listedFinder({ boundary }: TetMesh): (a: number, b: number, c: number) => number {
  const { triangles = new Int32Array(0) } = boundary ?? {};
  const table = new TripleTable(triangles.length / 3);
  const firsts: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    firsts[sortedFace(table, triangles[at], triangles[at + 1], triangles[at + 2], true)] ??= at / 3;
  }
  return (a, b, c) => {
    const face = sortedFace(table, a, b, c, false);
    return face < 0 ? -1 : firsts[face];
  };
}

/** The regions of a mesh. None has walls yet. */
export function findRegions(mesh: TetMesh): Region[] {
  const { tets, boundary } = mesh;
  const { opposite } = buildHalfFaces(mesh);
  const labels = labelTets(mesh);
  const findListed = listedFinder(mesh);

  function faceOf(h: number): RegionFace | undefined {
    const [a, b, c] = [0, 1, 2].map((k) => tets[(h & ~3) + FACE_CORNERS[3 * (h & 3) + k]]);
    const listed = findListed(a, b, c);
    const isOuter = opposite[h] < 0;
    const isWithin = !isOuter && labels[opposite[h] >> 2] === labels[h >> 2];
    if (isWithin && (listed < 0 || opposite[h] < h)) return undefined;
    const patch = listed < 0 ? undefined : boundary?.patches?.[listed];
    const usualName = isOuter ? UNNAMED : 'interface';
    const unnamed = patch ? String(patch) : usualName;
    const name = (patch === undefined ? undefined : boundary?.patchNames?.[patch]) ?? unnamed;
    const face = { corners: [a, b, c] as RegionFace['corners'], listed, patch, name };
    if (isOuter) return { ...face, across: 'nothing', role: Role.side };
    return { ...face, across: isWithin ? 'itself' : 'region', role: Role.fixed };
  }

  const labelCount = labels.reduce((most, label) => Math.max(most, label + 1), 0);
  const groups = groupBy(labels, labelCount);
  const regions: Region[] = [];
  for (let label = 0; label < labelCount; label++) {
    const members = groups.members.subarray(groups.starts[label], groups.starts[label + 1]);
    const faces: RegionFace[] = [];
    for (const t of members) {
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        const face = faceOf(h);
        if (face) faces.push(face);
      }
    }
    if (members.length > 0) regions.push({ members, tets: pickRows(tets, 4, members), faces });
  }
  return regions;
}

function namedWalls(faces: RegionFace[], name: string): RegionFace[] {
  const named = faces.filter((face) => face.name === name);
  const meant = named.length > 0 ? named : faces.filter(({ patch }) => `${patch}` === name);
  if (meant.length === 0) {
    throw unknownPatch(
      name,
      faces.map((face) => face.name),
    );
  }
  if (meant.every(({ across }) => across === 'itself')) {
    throw new TetkitError(
      'unsupported',
      `the patch ${JSON.stringify(name)} is a sheet within one material, which cannot have layers; give it a thickness`,
    );
  }
  return meant;
}

/**
 * Makes walls of the faces in the `chosen` patches, or by default of the outer faces that are no openings.
 * Where there is a material called `outside`, the flow is in that one, and its walls are the faces of the bodies.
 */
export function markWalls(mesh: TetMesh, regions: Region[], chosen?: readonly string[]): void {
  const materialOf = ({ members }: Region): number => mesh.materials?.[members[0]] ?? 0;
  const outside = regions.filter(
    (region) => mesh.materialNames?.[materialOf(region)] === 'outside',
  );
  const faces = (outside.length > 0 ? outside : regions).flatMap((region) => region.faces);
  const isUsualWall = ({ across, name }: RegionFace): boolean =>
    (across === 'nothing' || outside.length > 0) && !isOpening(name);
  const walls = (
    chosen ? chosen.flatMap((name) => namedWalls(faces, name)) : faces.filter(isUsualWall)
  ).filter(({ across }) => across !== 'itself');
  if (walls.length === 0) {
    const names = [...new Set(faces.map(({ name }) => JSON.stringify(name)))].join(', ');
    throw new TetkitError(
      'bad-option',
      `there is no wall to grow layers on; choose among the patches ${names}`,
    );
  }
  for (const face of walls) face.role = Role.wall;
}
