import { dot3, normalize3 } from '@tetkit/core/internal';
import { intersectSegment, type Bvh } from '@tetkit/surface';
import { Ledger, type Entry } from './ledger.js';
import { EMPTY, type Line } from './line.js';
import { normalOf, placeAt, type Scatter } from './samples.js';
import type { ShelledSkin } from './shells.js';
import { NOTHING } from './skin.js';

/** What a survey looks at. */
export interface Scene {
  line: Line;
  /** The shell of each triangle of the solid. */
  shellOf: Int32Array;
  /** Points on those shells. */
  scatter: Scatter;
  skin: ShelledSkin;
  skinBvh: Bvh;
}

/**
 * Compares a solid with its mesh along lines through random points of the solid's surface.
 *
 * Each point answers for the stretch of its line that is nearer to it than to any other crossing. With directions
 * weighted by their cosine to the normal, that stretch stands for a volume of its length times half the point's share of
 * the area (Cauchy's formula). Only where the two differ is anything summed, so the error shrinks with the difference.
 */
export class Survey {
  readonly ledger = new Ledger();
  private readonly scene: Scene;
  private readonly direction = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private readonly hits = { count: 0, fractions: [] as number[], triangles: [] as number[] };

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** Casts so many lines through one shell of the solid. */
  sample(shell: number, count: number): void {
    const { line, scatter, skinBvh } = this.scene;
    const weight = (line.length * scatter.areas[shell]) / (2 * count);
    scatter.visit(shell, count, (triangle) => {
      this.chooseDirection();
      line.cast(scatter.point, this.direction);
      const own = line.triangles.indexOf(triangle);
      // A line along a sliver can miss it, and one through an edge counts that twice.
      if (own < 0 || own >= line.count || line.materials[line.count] !== EMPTY) return;
      intersectSegment(skinBvh, line.start, line.end, this.hits);
      this.countSides(shell, own);
      this.linkAcross(own, -1);
      this.linkAcross(own, 1);
      this.compareStretch(own, 0, weight);
      this.compareStretch(own, 1, weight);
    });
  }

  /** The normal plus a random unit vector is weighted by its cosine. It leaves the shell, so the back of the point comes first. */
  private chooseDirection(): void {
    const { direction } = this;
    const { random, normal } = this.scene.scatter;
    do {
      for (let axis = 0; axis < 3; axis++) direction[axis] = 2 * random() - 1;
    } while (dot3(direction, 0, direction, 0) > 1);
    normalize3(direction);
    for (let axis = 0; axis < 3; axis++) direction[axis] += normal[axis];
    normalize3(direction);
  }

  private inputEntry(crossing: number, material: number): Entry {
    const { shellOf, line } = this.scene;
    return this.ledger.entryOf(true, shellOf[line.triangles[crossing]], material);
  }

  private countSides(shell: number, own: number): void {
    const { materials } = this.scene.line;
    const behind = materials[own];
    const inFront = materials[own + 1];
    if (behind === inFront) return;
    if (behind !== EMPTY) this.ledger.entryOf(true, shell, behind).behind++;
    if (inFront !== EMPTY) this.ledger.entryOf(true, shell, inFront).inFront++;
  }

  /** All shells that are met in one direction before the material ends are of one solid. */
  private linkAcross(own: number, step: 1 | -1): void {
    const { materials, count } = this.scene.line;
    const beyond = step > 0 ? 1 : 0;
    const material = materials[own + beyond];
    if (material === EMPTY) return;
    const entry = this.inputEntry(own, material);
    for (let n = own + step; n >= 0 && n < count; n += step) {
      this.ledger.link(entry, this.inputEntry(n, material));
      if (materials[n + beyond] !== material) return;
    }
  }

  /** The entry of the mesh's shell that the line is in after a hit on the skin, if it is in the mesh. */
  private meshEntryAfter(hit: number): Entry | undefined {
    if (hit < 0) return undefined;
    const { skin } = this.scene;
    const face = this.hits.triangles[hit];
    normalOf(skin, face, this.normal);
    const isToFront = dot3(this.normal, 0, this.direction, 0) > 0;
    const material = isToFront ? skin.outer[face] : skin.inner[face];
    if (material === NOTHING) return undefined;
    const shell = isToFront ? skin.outerShell[face] : skin.innerShell[face];
    return this.ledger.entryOf(false, shell, material);
  }

  /** Compares the half of a point's stretch that is behind it (`side` 0) or in front of it (1). */
  private compareStretch(own: number, side: 0 | 1, weight: number): void {
    const { fractions, materials, count } = this.scene.line;
    const { hits } = this;
    const neighbour = own + 2 * side - 1;
    const hasNeighbour = neighbour >= 0 && neighbour < count;
    const limit = hasNeighbour ? (fractions[own] + fractions[neighbour]) / 2 : side;
    const low = Math.min(fractions[own], limit);
    const high = Math.max(fractions[own], limit);
    const material = materials[own + side];
    const wanted = material === EMPTY ? undefined : this.inputEntry(own, material);
    for (let hit = -1; hit < hits.count; hit++) {
      const from = hit < 0 ? low : Math.max(low, hits.fractions[hit]);
      const to = hit + 1 < hits.count ? Math.min(high, hits.fractions[hit + 1]) : high;
      if (to <= from) continue;
      const found = this.meshEntryAfter(hit);
      if (wanted && found?.material === material) {
        this.ledger.link(wanted, found);
        continue;
      }
      if (wanted) this.addLack(wanted, weight * (to - from));
      if (found) this.addLack(found, -weight * (to - from));
    }
  }

  private addLack(entry: Entry, volume: number): void {
    entry.lack += volume;
    entry.variance += volume * volume;
    if (Math.abs(volume) <= entry.worst) return;
    entry.worst = Math.abs(volume);
    entry.place = placeAt(this.scene.scatter.point);
  }
}
