import type { TaskOptions } from '@tetkit/core';
import { checkpoint, IntList, sineOfDegrees } from '@tetkit/core/internal';
import { combineGuards, Editor, openMesh, TetShape, type OpenMesh } from '@tetkit/editing';
import { toFunction, type FieldLike, type Indicators } from '@tetkit/fields';
import type { Draft } from '@tetkit/fields/internal';
import { rescueWorstTets, sweepBadTets, Toolbox } from '@tetkit/remesh/internal';
import { Border } from './border.js';
import { DraftParts, FIRST_SIDE, RIM, type Part } from './draft-parts.js';
import { TOO_WIDE } from './grid.js';
import { absorbSpecks } from './specks.js';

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

/** What all rounds share. */
interface Mending {
  indicators: Indicators;
  /** The material that is left out, or -1. */
  skipped: number;
  size: number;
  /** The volume of each material. */
  volumes: Float64Array;
  sizing?: FieldLike;
  maxVolume?: number;
}

/** Whether the tet that starts at `tets[h]` has a marked point. */
function hasMarked(tets: Int32Array, h: number, marks: Uint8Array): boolean {
  return (marks[tets[h]] | marks[tets[h + 1]] | marks[tets[h + 2]] | marks[tets[h + 3]]) !== 0;
}

/** The poor solid tets among some, or among all. A tet with no point on a wall is the lattice's own, and is not looked at. */
function findPoorTets(
  { points, tets, materials, onWalls }: Draft,
  skipped: number,
  among?: Int32Array,
): number[] {
  const shape = new TetShape({ needleWeight: NEEDLE_WEIGHT });
  const bar = sineOfDegrees(AIM);
  const poor: number[] = [];
  const count = (among ?? materials).length;
  for (let n = 0; n < count; n++) {
    const t = among ? among[n] : n;
    const h = 4 * t;
    if (materials[t] === skipped || !hasMarked(tets, h, onWalls)) continue;
    if (shape.rate(points, tets[h], tets[h + 1], tets[h + 2], tets[h + 3]) < bar) poor.push(t);
  }
  return poor;
}

/** 1 for the first few corners of each of some tets. */
function markCorners({ tets, onWalls }: Draft, chosen: number[], corners: number): Uint8Array {
  const marks = new Uint8Array(onWalls.length);
  for (const t of chosen) {
    for (let k = 0; k < corners; k++) marks[tets[4 * t + k]] = 1;
  }
  return marks;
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

/** Edits a copy of a part until it has no poor tet, or the effort is spent. */
function improvePart(
  { mesh }: Part,
  { effort, isLast }: { effort: number; isLast: boolean },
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
  const rating = sineOfDegrees(AIM);
  // In the last round a junction may be bent too, within the tolerance.
  const goal = { rating, effort, poor: 0, desperate: isLast ? rating : 0 };
  sweepBadTets(tools, goal, { signal });
  rescueWorstTets(tools, goal, { signal });
  return open;
}

/** Mends some poor tets, round by round. */
function mendTets(
  draft: Draft,
  parts: DraftParts,
  first: number[],
  mending: Mending,
  options: TaskOptions,
): void {
  const effort = BASE_EFFORT + EFFORT_PER_TET * draft.materials.length;
  let poor = first;
  for (const [round, { corners, rings }] of ROUNDS.entries()) {
    checkpoint(options, 'mending', round / ROUNDS.length);
    if (poor.length === 0) return;
    const isLast = round === ROUNDS.length - 1;
    if (isLast) {
      const around = tetsAt(draft, markCorners(draft, poor, 4));
      absorbSpecks(draft, poor, around, mending.volumes, mending.skipped);
    }
    const chosen = neighbourhood(draft, markCorners(draft, poor, corners), rings);
    if (chosen.length > BASE_PART + PART_SHARE * draft.materials.length) return;
    // A border that may change is slow to guard, so the first round, which has most tets, keeps it fixed.
    const part = parts.cutOut(chosen, round > 0 ? new Border(mending.indicators) : undefined);
    const edited = parts.putBack(part, improvePart(part, { effort, isLast }, mending, options));
    poor = findPoorTets(draft, mending.skipped, edited);
  }
}

/** For a tet, the size halved as the sizing halves the cubes at its first corner. */
function sizeFinder(draft: Draft, { size, sizing }: Mending): (t: number) => number {
  if (!sizing) return () => size;
  const sizeAt = toFunction(sizing);
  return (t) => {
    const [x, y, z] = draft.points.subarray(3 * draft.tets[4 * t]);
    const wanted = sizeAt(x, y, z);
    let local = size;
    while (wanted > 0 && local > TOO_WIDE * wanted) local /= 2;
    return local;
  };
}

/**
 * Raises the few poor angles of a draft, in place. The tets round them are cut out as one small mesh, which is edited with
 * its rim fixed and put back, so the cost goes by the poor tets and not by the whole. No edit makes the worst tet worse.
 * Tets of each size are mended on their own, since their interfaces may move by a share of that size.
 */
export function mend(draft: Draft, mending: Mending, options: TaskOptions): void {
  checkpoint(options, 'mending', 0);
  let poor = findPoorTets(draft, mending.skipped);
  if (poor.length === 0) return;
  const parts = new DraftParts(draft);
  const sizeOf = sizeFinder(draft, mending);
  const sizes = [...new Set(poor.map(sizeOf))].sort((a, b) => a - b);
  for (const size of sizes) {
    if (size > sizes[0]) poor = findPoorTets(draft, mending.skipped);
    const own = poor.filter((t) => sizeOf(t) === size);
    mendTets(draft, parts, own, { ...mending, size }, options);
  }
}
