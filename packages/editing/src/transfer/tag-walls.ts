import type { EditableMesh, NamedSet, TetMesh, WarningOptions } from '@tetkit/core';
import { IntList, sortedFace, TripleTable } from '@tetkit/core/internal';
import type { CellSides } from '../periodic/cell-sides.js';

/** What the tags of a mesh stand for in its input. */
export interface WallTags {
  /** A listed triangle with each tag, or -1. */
  triangleOfTag: number[];
  /** For each point set, the tags of the walls that lie wholly in it. */
  tagsOfSet: Set<number>[];
  /** The members of point sets that no such wall accounts for. They must be pinned. */
  setMembers: number[];
}

/** The third key of a step that adds a point set to a kind of wall. No class of triangles has it. */
const IN_POINT_SET = -2;

/** The same for a side of a periodic cell. */
const IN_SIDE = -3;

/** Numbers items so that those with the same number have the same label and are in the same sets. */
export function classify(
  count: number,
  labels: Int32Array | undefined,
  sets: NamedSet[] = [],
): Int32Array {
  const table = new TripleTable();
  const classes = new Int32Array(count);
  for (let n = 0; n < count; n++) {
    const isAsLast = n > 0 && labels?.[n] === labels?.[n - 1];
    classes[n] = isAsLast ? classes[n - 1] : table.add(labels?.[n] ?? 0, 0, 0);
  }
  sets.forEach(({ indices }, set) => {
    for (const n of new Set(indices)) classes[n] = table.add(classes[n], set + 1, 0);
  });
  return classes;
}

/** The triangles that a mesh lists as its patches. */
class ListedTriangles {
  /** A number for each, which those share that have the same patch and are in the same sets. */
  readonly classes: Int32Array;
  private readonly input: TetMesh;
  private readonly faces: TripleTable;
  private readonly triangleOfFace: number[] = [];
  private readonly inSets: Set<number>;

  constructor(input: TetMesh) {
    const { triangles = new Int32Array(0), patches, cellSets } = input.boundary ?? {};
    this.input = input;
    this.classes = classify(triangles.length / 3, patches, cellSets);
    this.faces = new TripleTable(this.classes.length);
    this.inSets = new Set(cellSets?.flatMap(({ indices }) => [...indices]));
    for (let n = 0; n < this.classes.length; n++) {
      const a = triangles[3 * n];
      const b = triangles[3 * n + 1];
      const c = triangles[3 * n + 2];
      const face = sortedFace(this.faces, a, b, c, true);
      this.triangleOfFace[face] ??= n;
    }
  }

  /** The first triangle on three vertices, or -1. */
  find(a: number, b: number, c: number): number {
    return this.triangleOfFace[sortedFace(this.faces, a, b, c, false)] ?? -1;
  }

  /** Some files list every face, with patch 0 for those that are nothing special. */
  isMarked(triangle: number): boolean {
    const { boundary } = this.input;
    return (
      Boolean(boundary?.patches?.[triangle] || boundary?.patchNames?.[0]) ||
      this.inSets.has(triangle)
    );
  }
}

/** The half-face on the side of the higher label, for each face between two. */
function facesBetweenLabels({ labels, opposite, slots }: EditableMesh): Int32Array {
  const faces = new IntList();
  for (let h = 0; h < 4 * slots; h++) {
    if (labels[h >> 2] > labels[opposite[h] >> 2]) faces.push(h);
  }
  return faces.data.subarray(0, faces.length);
}

/** Tags every face that is on the boundary, between two labels, or listed, so that faces with one tag are alike in all ways. */
export function tagWalls(
  mesh: EditableMesh,
  input: TetMesh,
  options: WarningOptions,
  sides?: CellSides,
): WallTags {
  const { labels, opposite } = mesh;
  const listed = new ListedTriangles(input);
  const listedCount = listed.classes.length;
  const pointSets = (input.pointSets ?? []).map(({ indices }) => ({
    members: new Set(indices),
    covered: new Set<number>(),
    tags: new Set<number>(),
  }));
  const kinds = new TripleTable();
  const triangleOfTag = [-1];
  let matched = 0;

  function tagIfWall(h: number): void {
    const label = labels[h >> 2];
    const otherLabel = labels[opposite[h] >> 2];
    const a = mesh.faceVertex(h, 0);
    const b = mesh.faceVertex(h, 1);
    const c = mesh.faceVertex(h, 2);
    const triangle = listed.find(a, b, c);
    if (label === otherLabel && (triangle < 0 || !listed.isMarked(triangle))) return;

    // The kind of a wall is its two labels, the class of its triangle, and the point sets that cover it.
    let kind = kinds.add(label, otherLabel, triangle < 0 ? -1 : listed.classes[triangle]);
    const covering = pointSets.filter(
      ({ members }) => members.has(a) && members.has(b) && members.has(c),
    );
    for (const set of covering) kind = kinds.add(kind, pointSets.indexOf(set), IN_POINT_SET);
    if (sides) kind = kinds.add(kind, sides.ofFace(a, b, c), IN_SIDE);
    const tag = kind + 1;
    mesh.setTag(h, tag);
    triangleOfTag[tag] = triangle;
    if (triangle >= 0) matched++;
    for (const set of covering) {
      set.tags.add(tag);
      set.covered.add(a).add(b).add(c);
    }
  }

  for (const h of facesBetweenLabels(mesh)) tagIfWall(h);
  // Listed triangles that are still missing may be sheets within a label.
  for (let h = 0; h < 4 * mesh.slots && matched < listedCount; h++) {
    if (h < opposite[h] && labels[h >> 2] === labels[opposite[h] >> 2]) tagIfWall(h);
  }

  if (matched < listedCount) {
    options.onWarning?.({
      code: 'cells-dropped',
      message: `${listedCount - matched} triangles were left out: they repeat others, are no face of a tet, or lie within one material and have no patch number or name`,
    });
  }
  const setMembers = pointSets.flatMap(({ members, covered }) => {
    const hasAllPoints = 3 * members.size === input.points.length;
    return hasAllPoints ? [] : [...members].filter((v) => !covered.has(v));
  });
  return { triangleOfTag, tagsOfSet: pointSets.map(({ tags }) => tags), setMembers };
}
