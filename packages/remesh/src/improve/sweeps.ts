import { Stamps, tetsBelow, type Toolbox } from './toolbox.js';

/** Passes of single operations over the bad tets. Each skips what has not changed since it last failed there. */
export class Sweeps {
  private readonly tools: Toolbox;
  private readonly flipped = new Stamps();
  private readonly smoothed = new Stamps();
  private readonly collapsed = new Stamps();

  constructor(tools: Toolbox) {
    this.tools = tools;
  }

  /** Each pass returns how many changes it made. */
  flip(bar: number): number {
    const { work, flipper } = this.tools;
    let changes = 0;
    for (const t of tetsBelow(work, bar)) {
      if (
        work.quality[t] < bar &&
        this.flipped.takeTurn(t, work.lastChangeAt(t), work.clock) &&
        flipper.improve(t)
      ) {
        changes++;
      }
    }
    return changes;
  }

  /** Good tets may get worse for the sake of bad ones, but not below `floor`. */
  smooth(bar: number, floor: number): number {
    const { mover, fine } = this.tools;
    return this.visitVertices(bar, this.smoothed, (v) => mover.smooth(v, fine, floor));
  }

  collapse(bar: number): number {
    const { collapser, allowsCollapse, work, minTets } = this.tools;
    return this.visitVertices(
      bar,
      this.collapsed,
      (v) => work.solids > minTets && collapser.remove(v, undefined, allowsCollapse) >= 0,
    );
  }

  private visitVertices(bar: number, stamps: Stamps, change: (v: number) => boolean): number {
    const { work } = this.tools;
    const { mesh } = work;
    const visited = new Uint8Array(mesh.vertexCount);
    let changes = 0;
    for (const t of tetsBelow(work, bar)) {
      for (let k = 0; k < 4 && work.quality[t] < bar; k++) {
        const v = mesh.tets[4 * t + k];
        if (visited[v] === 0 && stamps.takeTurn(v, work.changedAt[v], work.clock) && change(v)) {
          changes++;
        }
        visited[v] = 1;
      }
    }
    return changes;
  }
}
