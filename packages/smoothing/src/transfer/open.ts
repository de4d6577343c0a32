import {
  boundingBox,
  boxDiagonal,
  type NamedSet,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import { sortedFace, toEditable, TripleTable, unitScale } from '@tetkit/core/internal';
import type { ShapeMeasure } from '../workpiece/measures.js';
import { owns } from '../workpiece/star.js';
import { NOWHERE, Workpiece } from '../workpiece/workpiece.js';
import { repaired } from './repair.js';

/** A mesh made ready for editing, with what is needed to give the result its attributes. */
export interface Opened {
  work: Workpiece;
  /** The input, mended. Its points and tets have the same indices as those of `work` at first. */
  input: TetMesh;
  /** What coordinates were multiplied by, and the diagonal after that. */
  scale: number;
  diagonal: number;
  /** An input tet with each label, and a listed triangle with each tag, or -1. */
  tetOfLabel: number[];
  triangleOfTag: number[];
  /** For each point set, the tags of the walls that lie wholly in it. */
  tagsOfSet: Set<number>[];
  /** Members of point sets that no such wall accounts for. */
  pinned: number[];
}

/** Numbers items so that those with the same number have the same label and are in the same sets. */
function classify(
  count: number,
  labels: Int32Array | undefined,
  sets: NamedSet[] = [],
): Int32Array {
  const table = new TripleTable();
  const classes = new Int32Array(count).map((_, n) => table.add(labels?.[n] ?? 0, 0, 0));
  sets.forEach(({ indices }, set) =>
    new Set(indices).forEach((n) => (classes[n] = table.add(classes[n], set + 1, 0))),
  );
  return classes;
}

/** Tags every face that is on the boundary, between two labels, or listed, so that faces with one tag are alike in all ways. */
function tagWalls(
  { mesh }: Workpiece,
  input: TetMesh,
  options: WarningOptions,
): Pick<Opened, 'triangleOfTag' | 'tagsOfSet' | 'pinned'> {
  const {
    boundary: { triangles, patches, cellSets } = { triangles: new Int32Array(0) },
    pointSets = [],
  } = input;
  const { labels, opposite } = mesh;
  const classes = classify(triangles.length / 3, patches, cellSets);
  const listed = new TripleTable(classes.length);
  const triangleOfFace: number[] = [];
  classes.forEach(
    (_, n) =>
      (triangleOfFace[
        sortedFace(listed, triangles[3 * n], triangles[3 * n + 1], triangles[3 * n + 2], true)
      ] ??= n),
  );
  const members = pointSets.map(({ indices }) => new Set(indices));
  const covered = members.map(() => new Set<number>());
  const tagsOfSet = members.map(() => new Set<number>());
  const kinds = new TripleTable();
  const triangleOfTag = [-1];
  // Some files list every face, with patch 0 for those that are nothing special.
  const inSets = new Set(cellSets?.flatMap(({ indices }) => [...indices]));
  const isUnmarked = (triangle: number): boolean =>
    !patches?.[triangle] && !input.boundary?.patchNames?.[0] && !inSets.has(triangle);
  let matched = 0;
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (
      !owns(labels, h, opposite[h]) ||
      (labels[h >> 2] === labels[opposite[h] >> 2] && classes.length === 0)
    ) {
      continue;
    }
    const a = mesh.faceVertex(h, 0);
    const b = mesh.faceVertex(h, 1);
    const c = mesh.faceVertex(h, 2);
    const triangle = triangleOfFace[sortedFace(listed, a, b, c, false)] ?? -1;
    if (labels[h >> 2] === labels[opposite[h] >> 2] && (triangle < 0 || isUnmarked(triangle))) {
      continue;
    }
    const within = members.flatMap((set, n) => (set.has(a) && set.has(b) && set.has(c) ? [n] : []));
    const tag =
      1 +
      within.reduce(
        (kind, set) => kinds.add(kind, set, -2),
        kinds.add(labels[h >> 2], labels[opposite[h] >> 2], classes[triangle] ?? -1),
      );
    mesh.setTag(h, tag);
    triangleOfTag[tag] = triangle;
    if (triangle >= 0) matched++;
    for (const set of within) {
      tagsOfSet[set].add(tag);
      covered[set].add(a).add(b).add(c);
    }
  }
  if (matched < classes.length) {
    options.onWarning?.({
      code: 'cells-dropped',
      message: `${classes.length - matched} triangles were left out: they repeat others, are no face of a tet, or lie within one material and have no patch number or name`,
    });
  }
  const pinned = members.flatMap((set, n) =>
    3 * set.size === input.points.length ? [] : [...set].filter((v) => !covered[n].has(v)),
  );
  return { triangleOfTag, tagsOfSet, pinned };
}

/** Copies a mesh into a workpiece of about unit size. Its walls are fixed until rules are applied. */
export function open(
  original: TetMesh,
  measure: ShapeMeasure,
  options: WarningOptions,
  weld: boolean,
): Opened {
  const input = repaired(original, options, weld);
  const size = boxDiagonal(boundingBox(input.points, input.tets));
  const scale = size > 0 ? unitScale(size) : 1;
  const mesh = toEditable({ points: input.points.map((x) => x * scale), tets: input.tets }, 1.2);
  const tetOfLabel: number[] = [];
  mesh.labels.fill(NOWHERE);
  classify(input.tets.length / 4, input.materials, input.cellSets).forEach(
    (label, t) => (tetOfLabel[(mesh.labels[t] = label)] ??= t),
  );
  const work = new Workpiece(mesh, measure);
  return {
    work,
    input,
    scale,
    diagonal: size * scale,
    tetOfLabel,
    ...tagWalls(work, input, options),
  };
}
