import { IntList } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { Turns, type Editor, type Flipper } from '@tetkit/editing';
import { ADAPTING, type Round } from './schedule.js';
import { poorTetsAlong, spatialOrder, threadCorners } from './spatial-order.js';
import type { Tools } from './tools.js';

/** More than the number of edges in any list. */
const PLACES = 2 ** 31;

/** Edges are sorted by length into only so many classes, and within each they keep their order in space. */
const LEVELS = 24;

/** {@link loweredBar} goes down in this many steps. */
const BAR_STEPS = 32;

/** The highest bar, up to a given one, that at most about a share of the tets are rated below. */
function loweredBar({ ratings, mesh, solidCount }: Editor, bar: number, share: number): number {
  const counts = new Int32Array(BAR_STEPS);
  for (let t = 0; t < mesh.slots; t++) {
    if (ratings[t] < bar) counts[Math.floor((BAR_STEPS * ratings[t]) / bar)]++;
  }
  let steps = 0;
  for (let below = 0; steps < BAR_STEPS && below < share * solidCount; steps++) {
    below += counts[steps];
  }
  return (bar * steps) / BAR_STEPS;
}

/** Edges that are to be split or collapsed. */
class EdgeQueue {
  private readonly ends = new IntList();
  /** Sorting doubles is far quicker than sorting by a callback, so each key carries its edge's place in its low bits. */
  private readonly keys = new Growable(Float64Array);

  /** `rank` is from 0 to 1, and the lowest comes first. */
  add(a: number, b: number, rank: number): void {
    this.keys.push(Math.floor(rank * LEVELS) * PLACES + this.keys.length);
    this.ends.push(a);
    this.ends.push(b);
  }

  /** Calls a function for each edge in order, and counts how often it returns true. */
  count(edit: (a: number, b: number) => boolean): number {
    const { data } = this.ends;
    let done = 0;
    for (const key of this.keys.finish().sort()) {
      const at = 2 * (key % PLACES);
      if (edit(data[at], data[at + 1])) done++;
    }
    return done;
  }
}

/** Rounds of one kind over the whole mesh. Each step skips the places where nothing has changed since it last was there. */
export class Sweeps {
  /** The longest edge that has been split. */
  longestSplit = 0;
  private readonly tools: Tools;
  private readonly round: Round;
  private flipper: Flipper;
  private readonly flipTurns = new Turns();
  private readonly moveTurns = new Turns();
  private readonly faces = new IntList();
  private readonly apexes = new IntList();
  /** When edges were last listed, by the editor's clock. */
  private listedAt = 0;

  constructor(tools: Tools, round: Round) {
    this.tools = tools;
    this.round = round;
    this.flipper = tools.flipper(round.longest);
  }

  /** From now on, no flip makes an edge longer than this. */
  limitFlips(longest: number): void {
    this.flipper = this.tools.flipper(longest);
  }

  /** Collapses short edges, shortest first, and splits long ones, longest first. Returns how many. */
  resize(): number {
    const short = new EdgeQueue();
    const long = new EdgeQueue();
    this.listEdges(short, long);
    return short.count((a, b) => this.collapse(a, b)) + long.count((a, b) => this.split(a, b));
  }

  /** Flips poor tets, and then moves each vertex once. */
  reshape(): void {
    const { tools, flipper, flipTurns, moveTurns } = this;
    const { editor } = tools;
    const { energy, leastStep } = this.round;
    const flipBelow = loweredBar(editor, this.round.flipBelow, ADAPTING.flipShare);
    const order = spatialOrder(editor.mesh);
    for (const t of poorTetsAlong(order, editor.mesh, editor.ratings, flipBelow)) {
      if (!(editor.ratings[t] < flipBelow)) continue;
      if (flipTurns.take(t, editor.lastChangeAt(t), editor.clock)) flipper.improve(t);
    }
    for (const v of order) {
      if (!moveTurns.take(v, editor.changedAt[v], editor.clock)) continue;
      tools.relax(v, energy, ADAPTING.moveFloor, leastStep);
    }
  }

  private listEdges(short: EdgeQueue, long: EdgeQueue): void {
    const { editor } = this.tools;
    const { mesh, changedAt } = editor;
    const { tets } = mesh;
    const { collapseBelow, splitAbove } = this.round;
    const { firsts, nexts } = threadCorners(mesh);
    const metFrom = new Int32Array(mesh.vertexCount).fill(-1);
    for (const a of spatialOrder(mesh)) {
      if (changedAt[a] <= this.listedAt) continue;
      for (let h = firsts[a]; h >= 0; h = nexts[h]) {
        for (let k = 1; k < 4; k++) {
          const b = tets[h ^ k];
          if (metFrom[b] === a || (b < a && changedAt[b] > this.listedAt)) continue;
          metFrom[b] = a;
          const length = Math.sqrt(editor.squaredLength(a, b));
          if (length < collapseBelow) short.add(a, b, length);
          else if (length > splitAbove) long.add(a, b, 1 / length);
        }
      }
    }
    this.listedAt = editor.clock;
  }

  private collapse(a: number, b: number): boolean {
    const { vertexTets } = this.tools.editor.mesh;
    if (vertexTets[a] < 0 || vertexTets[b] < 0) return false;
    return this.merge(b, a) || this.merge(a, b);
  }

  private merge(v: number, target: number): boolean {
    const { tools, round } = this;
    const { collapser } = tools;
    if (!collapser.load(v) || !tools.staysShort(target, round.longest)) return false;
    const bound = Math.min(collapser.star.worst, round.floor);
    return collapser.proposeInto(target, bound)?.commit(bound) ?? false;
  }

  private split(a: number, b: number): boolean {
    const { tools, round, faces } = this;
    const { editor } = tools;
    const t = editor.findEdge(a, b);
    if (t < 0) return false;
    editor.mesh.ring(t, a, b, faces, this.apexes);
    let worst = Infinity;
    for (let n = 0; n < faces.length; n++) {
      worst = Math.min(worst, editor.ratings[faces.data[n] >> 2]);
    }
    const isCrowded = tools.gapAtMiddle(a, b, this.apexes) < round.leastGap;
    if (isCrowded) return this.flipper.removeEdge(t, a, b, Math.min(worst, round.floor));
    if (tools.split(t, a, b, Math.min(round.splitShare * worst, round.floor)) < 0) return false;
    this.longestSplit = Math.max(this.longestSplit, Math.sqrt(editor.squaredLength(a, b)));
    return true;
  }
}
