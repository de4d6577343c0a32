import { TetkitError } from '@tetkit/core';
import { enlarged, IntList } from '@tetkit/core/internal';
import type { EditState } from './edit-state.js';
import type { IntStore, UndoLog } from './undo-log.js';

/** The tets that the present trial, or the last one, has touched. Their records are numbered in the order of touching. */
export interface TrialRecords {
  /** How many records there are. */
  readonly tetCount: number;
  /** The slot of a record. */
  tetOf: (record: number) => number;
  /** The rating that the slot had before the trial; Infinity if it was free. */
  ratingBefore: (record: number) => number;
}

/** The numbers in the record of a tet: its slot, its label, and four each of vertices, twins and tags. */
const TET_RECORD = 14;

/** The tets, and the vertices, that there is room for at first. Few trials touch more. */
const USUAL_TRIAL = 4096;

/**
 * Takes back a trial. Before anything is first changed in a trial, its state is saved here: tets, vertices, and
 * single entries of other arrays, such as the creases and what a guard remembers. Undoing writes all of that back.
 */
export class Journal implements TrialRecords, UndoLog {
  /** Whether a trial is going on. Outside one, nothing needs saving. */
  isRecording = false;
  private readonly state: EditState;
  /** The slots whose ratings are saved, and those ratings. A move changes nothing else of a tet. */
  private readonly rated = new IntList();
  private ratings = new Float64Array(USUAL_TRIAL);
  /** The records of the tets whose connections are saved too. */
  private readonly tets = new IntList();
  /** For each vertex at which a tet has changed: its number, and the time of the change before that. */
  private readonly times = new IntList();
  /** For each vertex that may have changed itself: its number, its tet and its kind. */
  private readonly vertices = new IntList();
  /** Their positions, in step with `vertices`. */
  private positions = new Float64Array(3 * USUAL_TRIAL);
  /** For each single entry: its place and its value, and in `stores` its array. */
  private readonly entries = new IntList();
  private readonly stores: IntStore[] = [];
  /** The number of the last trial that saved each tet and vertex, so that none is saved twice. */
  private ratingTrials = new Int32Array(0);
  private tetTrials = new Int32Array(0);
  private vertexTrials = new Int32Array(0);
  private trial = 0;
  private startedAt = 0;
  private readonly counts = { slots: 0, liveCount: 0, firstFree: 0, vertexCount: 0, solidCount: 0 };

  constructor(state: EditState) {
    this.state = state;
  }

  get tetCount(): number {
    return this.rated.length;
  }

  tetOf(record: number): number {
    return this.rated.data[record];
  }

  ratingBefore(record: number): number {
    return this.ratings[record];
  }

  begin(): void {
    if (this.isRecording) {
      throw new TetkitError('bad-option', 'trials do not nest; end the first before the next');
    }
    const { mesh, solidCount } = this.state;
    const { counts } = this;
    this.isRecording = true;
    this.trial++;
    this.startedAt = this.state.clock;
    this.rated.length = 0;
    this.tets.length = 0;
    this.times.length = 0;
    this.vertices.length = 0;
    this.entries.length = 0;
    counts.slots = mesh.slots;
    counts.liveCount = mesh.liveCount;
    counts.firstFree = mesh.firstFree;
    counts.vertexCount = mesh.vertexCount;
    counts.solidCount = solidCount;
  }

  end(keep: boolean): void {
    if (!this.isRecording) throw new TetkitError('bad-option', 'there is no trial to end');
    this.isRecording = false;
    if (keep) return;
    this.restoreTets();
    this.restoreVertices();
    this.restoreEntries();
    const { state, counts } = this;
    state.mesh.slots = counts.slots;
    state.mesh.liveCount = counts.liveCount;
    state.mesh.firstFree = counts.firstFree;
    state.mesh.vertexCount = counts.vertexCount;
    state.solidCount = counts.solidCount;
    state.clock++;
  }

  write(store: IntStore, at: number, value: number): void {
    if (this.isRecording) {
      this.stores[this.entries.length >> 1] = store;
      this.entries.push(at);
      this.entries.push(store.data[at]);
    }
    store.data[at] = value;
  }

  saveRating(t: number): void {
    const { mesh, ratings } = this.state;
    if (t >= this.ratingTrials.length) {
      this.ratingTrials = enlarged(this.ratingTrials, mesh.marks.length);
    }
    if (this.ratingTrials[t] === this.trial) return;
    this.ratingTrials[t] = this.trial;

    const record = this.rated.length;
    if (record === this.ratings.length) this.ratings = enlarged(this.ratings, 2 * record);
    this.ratings[record] = t < this.counts.slots ? ratings[t] : Infinity;
    this.rated.push(t);
  }

  saveTet(t: number): void {
    const { mesh } = this.state;
    if (t >= this.tetTrials.length) this.tetTrials = enlarged(this.tetTrials, mesh.marks.length);
    if (this.tetTrials[t] === this.trial) return;
    this.tetTrials[t] = this.trial;

    this.saveRating(t);
    const { tets, opposite, tags } = mesh;
    const h = 4 * t;
    this.tets.push(t);
    this.tets.push(mesh.labels[t]);
    this.tets.push4(tets[h], tets[h + 1], tets[h + 2], tets[h + 3]);
    this.tets.push4(opposite[h], opposite[h + 1], opposite[h + 2], opposite[h + 3]);
    this.tets.push4(tags[h], tags[h + 1], tags[h + 2], tags[h + 3]);
  }

  saveVertex(v: number): void {
    const { mesh, constraints } = this.state;
    if (v >= this.vertexTrials.length) {
      this.vertexTrials = enlarged(this.vertexTrials, mesh.vertexTets.length);
    }
    if (this.vertexTrials[v] === this.trial) return;
    this.vertexTrials[v] = this.trial;

    const at = this.vertices.length;
    if (at + 3 > this.positions.length) this.positions = enlarged(this.positions, 2 * at);
    this.saveTime(v);
    this.vertices.push(v);
    this.vertices.push(mesh.vertexTets[v]);
    this.vertices.push(constraints.kinds[v]);
    for (let k = 0; k < 3; k++) this.positions[at + k] = mesh.points[3 * v + k];
  }

  /** Must come before a vertex is given the time of a change. One that has a time within the trial is saved already. */
  saveTime(v: number): void {
    const time = this.state.changedAt[v];
    if (time > this.startedAt) return;
    this.times.push(v);
    this.times.push(time);
  }

  /** Saves all the tets that replacing a cavity by `count` tets will write to. */
  saveCavity(cavity: IntList, count: number): void {
    const { mesh } = this.state;
    for (let n = 0; n < cavity.length; n++) {
      const t = cavity.data[n];
      this.saveTet(t);
      for (let k = 0; k < 4; k++) this.saveTet(mesh.opposite[4 * t + k] >> 2);
    }
    // New tets beyond the cavity's number take slots from the free list, and then unused ones.
    let free = mesh.firstFree;
    let unused = mesh.slots;
    for (let n = cavity.length; n < count; n++) {
      if (free >= 0) {
        this.saveTet(free);
        free = mesh.opposite[4 * free];
      } else {
        this.saveTet(unused);
        unused++;
      }
    }
  }

  private restoreTets(): void {
    const { mesh, ratings } = this.state;
    const saved = this.tets.data;
    for (let record = 0; record < this.rated.length; record++) {
      ratings[this.rated.data[record]] = this.ratings[record];
    }
    for (let at = 0; at < this.tets.length; at += TET_RECORD) {
      const t = saved[at];
      mesh.labels[t] = saved[at + 1];
      for (let k = 0; k < 4; k++) {
        mesh.tets[4 * t + k] = saved[at + 2 + k];
        mesh.opposite[4 * t + k] = saved[at + 6 + k];
        mesh.tags[4 * t + k] = saved[at + 10 + k];
      }
    }
  }

  private restoreVertices(): void {
    const { mesh, constraints, changedAt } = this.state;
    const saved = this.vertices.data;
    for (let at = 0; at < this.times.length; at += 2) {
      changedAt[this.times.data[at]] = this.times.data[at + 1];
    }
    for (let at = 0; at < this.vertices.length; at += 3) {
      const v = saved[at];
      mesh.vertexTets[v] = saved[at + 1];
      constraints.kinds[v] = saved[at + 2];
      for (let k = 0; k < 3; k++) mesh.points[3 * v + k] = this.positions[at + k];
    }
  }

  /** An entry may have been saved more than once, so they are written back from the last to the first. */
  private restoreEntries(): void {
    const { data, length } = this.entries;
    for (let at = length - 2; at >= 0; at -= 2) this.stores[at >> 1].data[data[at]] = data[at + 1];
  }
}
