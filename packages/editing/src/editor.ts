import { TetkitError, type EditableMesh } from '@tetkit/core';
import { enlarged, IntList } from '@tetkit/core/internal';
import { VertexKind, type Constraints } from './constraints/constraints.js';
import type { Guard } from './guards/guard.js';
import type { Metric } from './metrics/metric.js';
import { EditState } from './state/edit-state.js';
import { Journal, type TrialRecords } from './state/journal.js';
import { slotsBelow } from './state/slots-below.js';

/** The label of ghost tets. Those of real tets are from 0 up. */
export const GHOST_LABEL = -1;

/** A label that no tet has. */
const NO_LABEL = -2;

/** Tets that only keep walls apart, and will be dropped at the end. */
export interface Filler {
  /** Their label. */
  label: number;
  /** Their ratings are multiplied by this, so that they may be so many times worse than the others. */
  lenience: number;
}

/** How an editor judges edits. It cannot be changed; {@link Editor.with} gives an editor that judges otherwise. */
export interface EditorPolicy {
  /** What a good shape and length are. */
  metric: Metric;
  /** What may not change. */
  guard: Guard;
  /** The tets that need not be good. Default: none. */
  filler?: Filler;
}

/** What an {@link Editor} is made of. The result of `openMesh` has all of it but the metric. */
export interface EditorSettings extends EditorPolicy {
  /** A tagged mesh, which is edited in place. */
  mesh: EditableMesh;
  /** The constraints on its vertices, edges and faces. Edits keep them up to date. */
  constraints: Constraints;
}

/**
 * A mesh that is being edited, with the rating of each tet, and the metric and guard that judge each edit.
 * `Splitter`, `Collapser`, `Flipper`, `CavityInserter` and `Mover` are its operations. As long as every new tet
 * is rated above 0, the mesh stays valid and each material keeps its topology.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { closeMesh, Editor, Flipper, openMesh, TetShape } from '@tetkit/editing';
 * import { sphere } from '@tetkit/fields';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const open = openMesh(stuff(sphere(1), { size: 0.5 }), { fixedBoundary: true });
 * const editor = new Editor({ ...open, metric: new TetShape() });
 * const flipper = new Flipper(editor);
 * const before = editor.worst();
 * for (const t of editor.tetsBelow(0.5)) if (editor.isSolid(t)) flipper.improve(t);
 * console.log(editor.worst() >= before, validate(closeMesh(open)).valid); // true true
 * ```
 */
export class Editor {
  /** The mesh. Read it freely, but change it only through the operations, or else call {@link rateAll}. */
  readonly mesh: EditableMesh;
  /** The constraints on it. */
  readonly constraints: Constraints;
  /** What a good shape and length are. */
  readonly metric: Metric;
  /** What may not change. */
  readonly guard: Guard;
  /** The label of the filler, or one that no tet has. */
  readonly fillerLabel: number;
  /** What the filler's ratings are multiplied by. */
  readonly lenience: number;
  /** @internal */
  readonly journal: Journal;
  private readonly state: EditState;
  private readonly generation: number;
  private readonly scratch = new IntList();

  /** @param previous - An editor of the same mesh, whose work this one goes on with. {@link with} passes it. */
  constructor({ mesh, constraints, metric, guard, filler }: EditorSettings, previous?: Editor) {
    this.mesh = mesh;
    this.constraints = constraints;
    this.metric = metric;
    this.guard = guard;
    this.fillerLabel = filler?.label ?? NO_LABEL;
    this.lenience = filler?.lenience ?? 1;
    this.state = previous?.state ?? new EditState(mesh, constraints);
    this.journal = previous?.journal ?? new Journal(this.state);

    const keepsRatings =
      previous?.generation === this.state.generation &&
      previous.metric === metric &&
      previous.fillerLabel === this.fillerLabel &&
      previous.lenience === this.lenience;
    if (!keepsRatings) this.state.generation++;
    this.generation = this.state.generation;
    if (!keepsRatings) this.rateAll();
  }

  /**
   * An editor of the same mesh with another guard, metric or filler, for the next stage of a schedule.
   * Another metric or filler rates all tets anew, and this editor can then make no more edits.
   */
  with(changes: Partial<EditorPolicy>): Editor {
    const { mesh, constraints, metric, guard } = this;
    const filler = { label: this.fillerLabel, lenience: this.lenience };
    return new Editor({ mesh, constraints, metric, guard, filler, ...changes }, this);
  }

  /** The rating of each slot's tet; Infinity for ghosts and free slots, so that they never count as bad. It is replaced when the mesh grows. */
  get ratings(): Float64Array {
    return this.state.ratings;
  }

  /** A count that goes up with every change. */
  get clock(): number {
    return this.state.clock;
  }

  /** When a tet at each vertex last changed, by the {@link clock}. It is replaced when the mesh grows. */
  get changedAt(): Int32Array {
    return this.state.changedAt;
  }

  /** The number of tets, without ghosts and filler. */
  get solidCount(): number {
    return this.state.solidCount;
  }

  /**
   * Whether some tet was flat or inverted when all were last rated. Positive tets then no longer prove an
   * edit sound, so the operations check the topology themselves.
   */
  get isTangled(): boolean {
    return this.state.isTangled;
  }

  /** The tets that the present trial, or the last one, has touched. */
  get trial(): TrialRecords {
    return this.journal;
  }

  /** The rating that a tet with these vertices and this label would have. */
  rate(a: number, b: number, c: number, d: number, label: number): number {
    if ((a | b | c | d) < 0) return Infinity;
    const rating = this.metric.rate(this.mesh.points, a, b, c, d);
    return label === this.fillerLabel ? rating * this.lenience : rating;
  }

  /** Works out the rating of the tet in a slot from its points as they now are. */
  rateTet(t: number): number {
    const { tets, labels } = this.mesh;
    return this.rate(tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3], labels[t]);
  }

  /** Rates every tet anew, and counts that as a change everywhere. Call it after writing to the mesh's points or labels. */
  rateAll(): void {
    this.requireCurrent();
    const { state } = this;
    state.solidCount = 0;
    state.isTangled = false;
    for (let t = 0; t < this.mesh.slots; t++) {
      state.ratings[t] = this.rateTet(t);
      if (this.isSolid(t)) state.solidCount++;
      if (state.ratings[t] <= 0) state.isTangled = true;
    }
    state.clock++;
    state.changedAt.fill(state.clock);
  }

  /** The square of an edge's length in the metric. */
  squaredLength(a: number, b: number): number {
    return this.metric.squaredLength(this.mesh.points, a, b);
  }

  /** Whether a slot holds a tet that is neither a ghost nor filler. */
  isSolid(t: number): boolean {
    return this.mesh.isSolid(t) && this.mesh.labels[t] !== this.fillerLabel;
  }

  /** The lowest rating of any tet but filler. */
  worst(): number {
    const { ratings, mesh } = this;
    let least = Infinity;
    for (let t = 0; t < mesh.slots; t++) {
      if (ratings[t] < least && mesh.labels[t] !== this.fillerLabel) least = ratings[t];
    }
    return least;
  }

  /** The tets, filler included, that are rated below a positive bar, worst first. */
  tetsBelow(bar: number): Int32Array {
    return slotsBelow(this.ratings.subarray(0, this.mesh.slots), bar);
  }

  /** When a tet, or one that shares a vertex with it, last changed. */
  lastChangeAt(t: number): number {
    const { changedAt } = this;
    const { tets } = this.mesh;
    return Math.max(
      changedAt[tets[4 * t]],
      changedAt[tets[4 * t + 1]],
      changedAt[tets[4 * t + 2]],
      changedAt[tets[4 * t + 3]],
    );
  }

  /** A tet or ghost that has both vertices, or -1. */
  findEdge(a: number, b: number): number {
    const { kinds } = this.constraints;
    // The star of a frozen vertex is not whole, so the search starts from the other end.
    if (kinds[a] === VertexKind.frozen && kinds[b] !== VertexKind.frozen) {
      return this.findEdge(b, a);
    }
    const star = this.mesh.star(a, this.scratch);
    for (let n = 0; n < star.length; n++) {
      const t = star.data[n] >> 2;
      if (this.mesh.cornerOf(t, b) >= 0) return t;
    }
    return -1;
  }

  /**
   * Starts a trial: any number of edits that {@link endTrial} may take back together. Trials do not nest.
   * @param subject - A tet that is to be the first of the {@link trial}'s records, whether or not it changes.
   */
  beginTrial(subject = -1): void {
    this.journal.begin();
    if (subject >= 0) this.journal.saveRating(subject);
  }

  /** Keeps or takes back all edits since {@link beginTrial}. Returns `keep`. */
  endTrial(keep: boolean): boolean {
    this.journal.end(keep);
    return keep;
  }

  /** Whether an edge between two vertices may have several rings, and may not be found. @internal */
  areBothFrozen(a: number, b: number): boolean {
    const { kinds } = this.constraints;
    return kinds[a] === VertexKind.frozen && kinds[b] === VertexKind.frozen;
  }

  /** Whether two vertices have an edge, or may have one that cannot be found. @internal */
  mayHaveEdge(a: number, b: number): boolean {
    return this.areBothFrozen(a, b) || this.findEdge(a, b) >= 0;
  }

  /** Whether the faces with a tag may not be split or flipped. @internal */
  areFacesFixed(tag: number): boolean {
    return this.guard.fixed || this.constraints.areFacesFixed(tag);
  }

  /** Whether a vertex is in the mesh, and may be moved or removed. @internal */
  isLoose(v: number): boolean {
    const kind = this.constraints.kinds[v];
    if (kind > VertexKind.onCurve || this.mesh.vertexTets[v] < 0) return false;
    return kind === VertexKind.inner || !this.guard.fixed;
  }

  /** Must come before each change. It gives the change its time. @internal */
  startChange(): void {
    this.requireCurrent();
    this.state.clock++;
  }

  /** Notes that a vertex or its star is about to change. @internal */
  touch(v: number): void {
    if (v < 0) return;
    if (this.journal.isRecording) this.journal.saveVertex(v);
    this.state.changedAt[v] = this.state.clock;
  }

  /** Notes that the tets in the link of a `Star` have changed, and stores their ratings, which are in step with it. @internal */
  touchLink(link: IntList, newRatings: Float64Array): void {
    const { journal } = this;
    const { changedAt, ratings, clock } = this.state;
    const { data, length } = link;
    for (let at = 0; at < length; at += 4) {
      for (let k = at; k < at + 3; k++) {
        if (data[k] < 0) continue;
        if (journal.isRecording) journal.saveTime(data[k]);
        changedAt[data[k]] = clock;
      }
      if (journal.isRecording) journal.saveRating(data[at + 3]);
      ratings[data[at + 3]] = newRatings[at];
    }
  }

  /** Adds a vertex that has no tet yet. @internal */
  addVertex(point: Float64Array, kind: number): void {
    const { state } = this;
    const v = this.mesh.addVertex(point[0], point[1], point[2]);
    if (v >= state.changedAt.length) state.changedAt = enlarged(state.changedAt, 2 * v);
    this.constraints.setKind(v, kind);
  }

  /** Replaces a cavity by new tets, each with a label, and tags the new `walls`. @internal */
  replace(cavity: IntList, fresh: IntList, labels: IntList, walls: IntList): void {
    const { mesh, state, journal } = this;
    mesh.reserve(labels.length);
    if (state.ratings.length < mesh.marks.length) {
      state.ratings = enlarged(state.ratings, mesh.marks.length);
    }
    if (journal.isRecording) journal.saveCavity(cavity, labels.length);

    for (let n = 0; n < cavity.length; n++) {
      const t = cavity.data[n];
      for (let k = 0; k < 4; k++) this.touch(mesh.tets[4 * t + k]);
      if (this.isSolid(t)) state.solidCount--;
      state.ratings[t] = Infinity;
    }
    for (let at = 0; at < fresh.length; at++) this.touch(fresh.data[at]);

    mesh.replace(cavity, fresh);
    const { created } = mesh;
    for (let n = 0; n < created.length; n++) {
      const t = created.data[n];
      mesh.labels[t] = labels.data[n];
      state.ratings[t] = this.rateTet(t);
      if (this.isSolid(t)) state.solidCount++;
    }
    for (let at = 0; at < walls.length; at += 4) {
      const face = mesh.findFace(created, walls.data[at], walls.data[at + 1], walls.data[at + 2]);
      mesh.setTag(face, walls.data[at + 3]);
    }
  }

  private requireCurrent(): void {
    if (this.generation === this.state.generation) return;
    throw new TetkitError(
      'bad-option',
      'an editor with another metric has taken over this mesh; make the edit with that one',
    );
  }
}
