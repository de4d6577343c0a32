import { boundaryFaces, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, compact, IntList, pickRows, sineOfDegrees } from '@tetkit/core/internal';
import { combineGuards, Editor, openMesh, TetShape, type OpenMesh } from '@tetkit/editing';
import type { Indicators } from '@tetkit/fields';
import type { Draft } from '@tetkit/fields/internal';
import { rescueWorstTets, sweepBadTets, Toolbox } from '@tetkit/remesh/internal';
import { Border } from './border.js';

/** Tets are mended until their angles are this many degrees from 0° and 180°: 12, and a margin for rounding. More would take in many more tets. */
const AIM = 12.01;
/** Each round edits some rings of tets round some corners of each tet that is still poor. Time goes by the tets taken, and most poor ones need few. */
const ROUNDS = [
  { corners: 1, rings: 1 },
  { corners: 4, rings: 1 },
  { corners: 4, rings: 3 },
];
/** How far an interface may move in a round, as a share of the size. Cleaving itself places it no better. */
const EPSILON_PER_SIZE = 1 / 8;
/** No fold is a crease, since an image has no sharp edges but at its border. Those, and junctions of materials, lie between patches, and are kept all the same. */
const CREASE_ANGLE = 180;
/** The steps that a round's trials may take for each tet of the whole. It bounds the time that hopeless tets cost. */
const EFFORT_PER_TET = 1 / 50;
/** They may take this many steps besides, since a small mesh has hard cases too. */
const BASE_EFFORT = 2000;
/** How many times worse a skipped tet may be. It only has to keep the boundary from crossing itself. */
const LENIENCE = 30;
/** A rating is at most this many times the volume-length ratio. It is high, so that angles decide, and only bars needles. */
const NEEDLE_WEIGHT = 10;
/** A part may have this share of the draft's tets. Where poor tets are commoner than that, as in noise, editing takes far longer than cleaving. */
const PART_SHARE = 1 / 5;
/** It may have this many tets besides, which take little time in any case. */
const BASE_PART = 20_000;
/** The patch of the faces at which a part is cut from the rest. */
const RIM = 1;
/** The patches of the image's six sides start at this number. */
const FIRST_SIDE = 2;

/** What all rounds share. */
interface Mending {
  indicators: Indicators;
  /** The material that is left out, or -1. */
  skipped: number;
  size: number;
  maxVolume?: number;
}

/** Some tets of a draft as a mesh of their own. */
interface Part {
  mesh: TetMesh & { materials: Int32Array; boundary: { patches: Int32Array } };
  /** The draft's number of each tet. */
  tets: Int32Array;
  /** The draft's number of each point. */
  points: Int32Array;
}

/** Whether the tet that starts at `tets[h]` has a marked point. */
function hasMarked(tets: Int32Array, h: number, marks: Uint8Array): boolean {
  return (marks[tets[h]] | marks[tets[h + 1]] | marks[tets[h + 2]] | marks[tets[h + 3]]) !== 0;
}

/**
 * Marks some corners of the poor solid tets, from the `first` on, and returns how many those tets are. A tet with no
 * point on a wall is the lattice's own, and is not looked at.
 */
function markPoorTets(
  { points, tets, materials, onWalls }: Draft,
  first: number,
  skipped: number,
  corners: number,
  marks: Uint8Array,
): number {
  const shape = new TetShape({ needleWeight: NEEDLE_WEIGHT });
  const bar = sineOfDegrees(AIM);
  let count = 0;
  for (let h = 4 * first; h < tets.length; h += 4) {
    if (materials[h >> 2] === skipped || !hasMarked(tets, h, onWalls)) continue;
    if (shape.rate(points, tets[h], tets[h + 1], tets[h + 2], tets[h + 3]) >= bar) continue;
    for (let k = 0; k < corners; k++) marks[tets[h + k]] = 1;
    count++;
  }
  return count;
}

function tetsAt({ tets }: Draft, marks: Uint8Array): Int32Array {
  const found = new IntList();
  for (let h = 0; h < tets.length; h += 4) {
    if (hasMarked(tets, h, marks)) found.push(h >> 2);
  }
  return found.data.subarray(0, found.length);
}

/** The tets within some rings of the marked points. */
function neighbourhood(draft: Draft, marks: Uint8Array, rings: number): Int32Array {
  for (let ring = 1; ring < rings; ring++) {
    for (const t of tetsAt(draft, marks)) {
      for (let k = 0; k < 4; k++) marks[draft.tets[4 * t + k]] = 1;
    }
  }
  return tetsAt(draft, marks);
}

/** Copies some tets, and lists their outer faces as the rim, but for those on a `border` that is given. */
function cutOut(draft: Draft, chosen: Int32Array, border?: Border): Part {
  const numbers = new Int32Array(draft.points.length / 3).fill(-1);
  const used = new IntList();
  const tets = pickRows(draft.tets, 4, chosen);
  for (let h = 0; h < tets.length; h++) {
    if (numbers[tets[h]] < 0) {
      numbers[tets[h]] = used.length;
      used.push(tets[h]);
    }
    tets[h] = numbers[tets[h]];
  }
  const parents = used.data.subarray(0, used.length);
  const points = pickRows(draft.points, 3, parents);
  const triangles = boundaryFaces({ points, tets }).faces.cells;
  const patches = new Int32Array(triangles.length / 3).map((_, n) => {
    const side = border?.sideOf(points, triangles, 3 * n) ?? -1;
    return side < 0 ? RIM : FIRST_SIDE + side;
  });
  const boundary = { triangles, patches };
  const materials = pickRows(draft.materials, 1, chosen);
  return { mesh: { points, tets, materials, boundary }, tets: chosen, points: parents };
}

/** The draft without a part's tets, and with the edited ones at its end. The rim is as it was, so they fit. */
function putBack(draft: Draft, part: Part, { mesh, scale, tetOfLabel }: OpenMesh): Draft {
  const edited = compact(mesh);
  const oldCount = draft.points.length / 3;
  const ownCount = part.points.length;
  const points = new Float64Array(3 * (oldCount + mesh.vertexCount - ownCount));
  const onWalls = new Uint8Array(points.length / 3);
  points.set(draft.points);
  onWalls.set(draft.onWalls);
  const numbers = edited.vertices.map((v) =>
    v < ownCount ? part.points[v] : oldCount + v - ownCount,
  );
  numbers.forEach((p, v) => {
    for (let k = 0; k < 3; k++) points[3 * p + k] = edited.points[3 * v + k] / scale;
    // An edit may merge a point of a wall into any other.
    onWalls[p] = 1;
  });

  const materials = new Int32Array(draft.materials.length - part.tets.length + edited.slots.length);
  const tets = new Int32Array(4 * materials.length);
  let count = 0;
  let next = 0;
  for (let t = 0; t < draft.materials.length; t++) {
    if (next < part.tets.length && part.tets[next] === t) {
      next++;
      continue;
    }
    for (let k = 0; k < 4; k++) tets[4 * count + k] = draft.tets[4 * t + k];
    materials[count] = draft.materials[t];
    count++;
  }
  edited.slots.forEach((slot, t) => {
    for (let k = 0; k < 4; k++) tets[4 * (count + t) + k] = numbers[edited.tets[4 * t + k]];
    materials[count + t] = part.mesh.materials[tetOfLabel[mesh.labels[slot]]];
  });
  return { points, tets, materials, onWalls };
}

/** Edits a copy of a part until it has no poor tet, or the effort is spent. */
function improvePart(
  { mesh }: Part,
  effort: number,
  { indicators, skipped, size, maxVolume }: Mending,
  { signal }: TaskOptions,
): OpenMesh {
  const { patches } = mesh.boundary;
  const open = openMesh(mesh, {
    epsilon: EPSILON_PER_SIZE * size,
    creaseAngle: CREASE_ANGLE,
    patches: patches.includes(RIM) ? { [RIM]: { kind: 'fixed' } } : undefined,
    maxVolume,
    normalize: true,
  });
  const border = new Border(indicators, open.scale);
  const sideOfTag = open.triangleOfTag.map((n) => (n < 0 ? -1 : patches[n] - FIRST_SIDE));
  const guard = combineGuards(open.guard, {
    admitsFaces: (points, _, after) => border.holds(points, after, sideOfTag),
  });
  const label = open.tetOfLabel.findIndex((t) => mesh.materials[t] === skipped);
  const filler = label < 0 ? undefined : { label, lenience: LENIENCE };
  const metric = new TetShape({ needleWeight: NEEDLE_WEIGHT });
  const tools = new Toolbox(new Editor({ ...open, guard, metric, filler }));
  const goal = { rating: sineOfDegrees(AIM), effort, poor: 0 };
  sweepBadTets(tools, goal, { signal });
  rescueWorstTets(tools, goal, { signal });
  return open;
}

/**
 * Raises the few poor angles of a draft. The tets round them are cut out as one small mesh, which is edited with its
 * rim fixed and put back, so the cost goes by the poor tets and not by the whole. No edit makes the worst tet worse.
 */
export function mend(given: Draft, mending: Mending, options: TaskOptions): Draft {
  const effort = BASE_EFFORT + EFFORT_PER_TET * given.materials.length;
  let draft = given;
  let firstInDoubt = 0;
  for (const [round, { corners, rings }] of ROUNDS.entries()) {
    checkpoint(options, 'mending', round / ROUNDS.length);
    const marks = new Uint8Array(draft.points.length / 3);
    if (markPoorTets(draft, firstInDoubt, mending.skipped, corners, marks) === 0) break;
    const chosen = neighbourhood(draft, marks, rings);
    if (chosen.length > BASE_PART + PART_SHARE * draft.materials.length) break;
    // A border that may change is slow to guard, so the first round, which has most tets, keeps it fixed.
    const part = cutOut(draft, chosen, round > 0 ? new Border(mending.indicators) : undefined);
    firstInDoubt = draft.materials.length - part.tets.length;
    draft = putBack(draft, part, improvePart(part, effort, mending, options));
  }
  return draft;
}
