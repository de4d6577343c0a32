import { enlarged, IntList, type EditableMesh } from '@tetkit/core/internal';

/** What a history restores. */
export interface Recorded {
  mesh: EditableMesh;
  quality: Float64Array;
  kinds: Uint8Array;
  changedAt: Int32Array;
  solids: number;
}

const TET_WIDTH = 14;

/** The earlier state of every tet and vertex that a trial has touched. */
export class History {
  active = false;
  /** A record for each tet: its slot, label, vertices, twins and tags. */
  private readonly tets = new IntList();
  private qualities = new Float64Array(64);
  private readonly vertices = new IntList();
  private positions = new Float64Array(256);
  /** The number of the last trial that saved each tet and vertex. */
  private tetTrials = new Int32Array(0);
  private vertexTrials = new Int32Array(0);
  private trial = 0;
  private readonly counts = new Int32Array(5);
  private readonly state: Recorded;

  constructor(state: Recorded) {
    this.state = state;
  }

  /** How many tets are saved. */
  get size(): number {
    return this.tets.length / TET_WIDTH;
  }

  slotOf(record: number): number {
    return this.tets.data[TET_WIDTH * record];
  }

  qualityOf(record: number): number {
    return this.qualities[record];
  }

  begin(): void {
    const { mesh, solids } = this.state;
    const { counts } = this;
    this.active = true;
    this.trial++;
    this.tets.length = this.vertices.length = 0;
    counts[0] = mesh.slots;
    counts[1] = mesh.liveCount;
    counts[2] = mesh.firstFree;
    counts[3] = mesh.vertexCount;
    counts[4] = solids;
  }

  saveTet(t: number): void {
    const { mesh, quality } = this.state;
    const { tets, opposite, tags } = mesh;
    const h = 4 * t;
    const record = this.size;
    if (t >= this.tetTrials.length) this.tetTrials = enlarged(this.tetTrials, mesh.marks.length);
    if (this.tetTrials[t] === this.trial) return;
    this.tetTrials[t] = this.trial;
    if (record === this.qualities.length) this.qualities = enlarged(this.qualities, 2 * record);
    this.qualities[record] = t < this.counts[0] ? quality[t] : Infinity;
    this.tets.push(t);
    this.tets.push(mesh.labels[t]);
    this.tets.push4(tets[h], tets[h + 1], tets[h + 2], tets[h + 3]);
    this.tets.push4(opposite[h], opposite[h + 1], opposite[h + 2], opposite[h + 3]);
    this.tets.push4(tags[h], tags[h + 1], tags[h + 2], tags[h + 3]);
  }

  saveVertex(v: number): void {
    const { mesh, kinds, changedAt } = this.state;
    const at = this.vertices.length;
    if (v >= this.vertexTrials.length) {
      this.vertexTrials = enlarged(this.vertexTrials, mesh.vertexTets.length);
    }
    if (this.vertexTrials[v] === this.trial) return;
    this.vertexTrials[v] = this.trial;
    if (at === this.positions.length) this.positions = enlarged(this.positions, 2 * at);
    this.vertices.push4(v, mesh.vertexTets[v], kinds[v], changedAt[v]);
    for (let k = 0; k < 3; k++) this.positions[at + k] = mesh.points[3 * v + k];
  }

  /** Saves all the tets that replacing a cavity by `count` tets will write to. */
  saveCavity(cavity: IntList, count: number): void {
    const { mesh } = this.state;
    for (let n = 0; n < cavity.length; n++) {
      this.saveTet(cavity.data[n]);
      for (let k = 0; k < 4; k++) this.saveTet(mesh.opposite[4 * cavity.data[n] + k] >> 2);
    }
    for (let n = cavity.length, free = mesh.firstFree, unused = mesh.slots; n < count; n++) {
      this.saveTet(free < 0 ? unused++ : free);
      if (free >= 0) free = mesh.opposite[4 * free];
    }
  }

  end(keep: boolean): void {
    this.active = false;
    if (keep) return;
    const { state, counts } = this;
    const { mesh } = state;
    const saved = this.tets.data;
    const vertices = this.vertices.data;
    for (let at = 0, record = 0; at < this.tets.length; at += TET_WIDTH, record++) {
      const t = saved[at];
      state.quality[t] = this.qualities[record];
      mesh.labels[t] = saved[at + 1];
      for (let k = 0; k < 4; k++) {
        mesh.tets[4 * t + k] = saved[at + 2 + k];
        mesh.opposite[4 * t + k] = saved[at + 6 + k];
        mesh.tags[4 * t + k] = saved[at + 10 + k];
      }
    }
    for (let at = 0; at < this.vertices.length; at += 4) {
      const v = vertices[at];
      mesh.vertexTets[v] = vertices[at + 1];
      state.kinds[v] = vertices[at + 2];
      state.changedAt[v] = vertices[at + 3];
      for (let k = 0; k < 3; k++) mesh.points[3 * v + k] = this.positions[at + k];
    }
    mesh.slots = counts[0];
    mesh.liveCount = counts[1];
    mesh.firstFree = counts[2];
    mesh.vertexCount = counts[3];
    state.solids = counts[4];
  }
}
