import type { EditableMesh } from '@tetkit/core';
import { crossOf, IntList, TripleTable } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { trianglesWithin, type SurfaceEnvelope } from '@tetkit/surface';
import type { Job, Sheets } from '../soup/job.js';
import { insideByWindings } from '../soup/materials.js';
import { shellsOf } from '../soup/shells.js';
import { FILLER } from './background.js';
import type { Crossings } from './crossings.js';
import { Filling } from './filling.js';
import type { Leeway } from './leeway.js';
import { centroidOf, sixVolumesOf, thicknessOf, twiceAreaOf } from './tet-geometry.js';

/** A gap between two shells is closed if its mean width is under this many tolerances. Wider ones are meant, and can be kept with good tets. */
const MEAN_WIDTH = 0.4;
/** It is then closed as far as it is under this many wide. The margin keeps a gap of about the limit from being closed in stripes. */
const GREATEST_WIDTH = 0.7;
/** Closing must take away this many times the wall that it adds. Less is a groove or a corner, and no gap. */
const LEAST_AREA_RATIO = 2;
/** A filling is chosen anew at most this often for walls that would leave the envelope. After that the gap stays open. */
const MAX_CHOICES = 8;

/** What closing gaps works on. */
export interface GapSetting {
  job: Job;
  editor: Editor;
  /** The inserted soup, an envelope of it, and its winding numbers. */
  soup: Sheets;
  near: SurfaceEnvelope;
  crossings: Crossings;
  leeway: Leeway;
}

/** Splits some tets into the groups that are joined through faces. `isLeft` is 1 for just those tets, and ends as 0. */
function connectedGroups(
  { opposite }: EditableMesh,
  tets: Iterable<number>,
  isLeft: Uint8Array,
): number[][] {
  const groups: number[][] = [];
  for (const first of tets) {
    if (!isLeft[first]) continue;
    isLeft[first] = 0;
    const group = [first];
    for (const t of group) {
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (isLeft[opposite[h] >> 2]) group.push(opposite[h] >> 2);
        isLeft[opposite[h] >> 2] = 0;
      }
    }
    groups.push(group);
  }
  return groups;
}

/**
 * Of the thin filler beside the soup, fills what leaves the least wall, with a price on volume that makes a slab of the
 * greatest width break even. Since that is decided for a whole gap at once, no islands or holes are left in it.
 */
class GapCloser {
  private readonly setting: GapSetting;
  private readonly mesh: EditableMesh;
  private readonly shells: Int32Array;
  /** For each slot: a flag that each step leaves 0, and the place in the present group, or -1. */
  private readonly flags: Uint8Array;
  private readonly places: Int32Array;
  private readonly nearby = new IntList();
  private readonly centroid = new Float64Array(3);
  private readonly normal = new Float64Array(3);

  constructor(setting: GapSetting, shells: Int32Array) {
    this.setting = setting;
    this.mesh = setting.editor.mesh;
    this.shells = shells;
    this.flags = new Uint8Array(this.mesh.slots);
    this.places = new Int32Array(this.mesh.slots).fill(-1);
  }

  /** `isPinched` is 1 for the vertices at which walls touch. */
  closeAll(isPinched: Uint8Array): void {
    const { mesh, flags } = this;
    const touches = (t: number): boolean =>
      mesh.tets.subarray(4 * t, 4 * t + 4).some((v) => isPinched[v]);
    const isBetweenShells = (t: number): boolean => this.isBetweenShells(t);

    for (const group of connectedGroups(mesh, this.flagCandidates(), flags)) {
      const chosen = this.chooseIn(group);
      for (const t of chosen) flags[t] = 1;
      for (const gap of connectedGroups(mesh, chosen, flags)) {
        const { areaRatio, width } = this.measure(gap);
        if (areaRatio < LEAST_AREA_RATIO) continue;
        // Where the walls touch already, keeping the gap would not be clean either.
        if (gap.some(touches) || (width < MEAN_WIDTH && gap.some(isBetweenShells))) this.fill(gap);
      }
    }
  }

  /** The tolerance at a tet. It leaves the tet's centroid in `centroid`. */
  private toleranceAt(t: number): number {
    centroidOf(this.setting.editor, t, this.centroid);
    return this.setting.job.tolerances.at(this.centroid, 0);
  }

  /** The filler that could be in a gap. A tet's least altitude is at most twice the width of a slab that holds it. */
  private flagCandidates(): number[] {
    const { editor, near, job } = this.setting;
    const { mesh } = this;
    const candidates: number[] = [];
    for (let t = 0; t < mesh.slots; t++) {
      if (!mesh.isSolid(t) || mesh.labels[t] !== FILLER) continue;
      if (thicknessOf(editor, t) > 2 * GREATEST_WIDTH * job.tolerances.most) continue;
      const reach = GREATEST_WIDTH * this.toleranceAt(t);
      if (near.nearest(this.centroid, reach) < 0) continue;
      candidates.push(t);
      this.flags[t] = 1;
    }
    return candidates;
  }

  /** The problem of filling a group whose tets have their `places`. Areas are doubled throughout. */
  private fillingOf(group: number[]): Filling {
    const { editor } = this.setting;
    const { opposite, labels } = this.mesh;
    const filling = new Filling(group.length);
    for (const [place, t] of group.entries()) {
      const width = GREATEST_WIDTH * this.toleranceAt(t);
      let gain = (-2 * sixVolumesOf(editor, t)) / (3 * width);
      for (let k = 0; k < 4; k++) {
        const twin = opposite[4 * t + k];
        const area = twiceAreaOf(editor, 4 * t + k);
        if (this.places[twin >> 2] < 0) {
          gain += labels[twin >> 2] > FILLER ? area : -area;
          continue;
        }
        filling.twins[4 * place + k] = 4 * this.places[twin >> 2] + (twin & 3);
        filling.capacities[4 * place + k] = area;
      }
      filling.gains[place] = gain;
    }
    return filling;
  }

  /** The tets of a group that are best filled. */
  private chooseIn(group: number[]): number[] {
    const { places, flags } = this;
    for (const [place, t] of group.entries()) places[t] = place;
    const filling = this.fillingOf(group);
    let result: number[] = [];
    for (let choices = 0; choices < MAX_CHOICES; choices++) {
      const chosen = Array.from(filling.choose(), (place) => group[place]);
      for (const t of chosen) flags[t] = 1;
      const straying = chosen.filter((t) => this.wouldStray(t));
      for (const t of chosen) flags[t] = 0;
      if (straying.length === 0) {
        result = chosen;
        break;
      }
      for (const t of straying) filling.gains[places[t]] = -Infinity;
    }
    for (const t of group) places[t] = -1;
    return result;
  }

  /** Whether filling the flagged tets would give one of them a wall outside the envelope. */
  private wouldStray(t: number): boolean {
    const { mesh, flags } = this;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const other = mesh.opposite[h] >> 2;
      const isNewWall = !flags[other] && mesh.labels[other] <= FILLER;
      if (isNewWall && !this.setting.leeway.admits(mesh, h)) return true;
    }
    return false;
  }

  /** The area of wall that filling a gap takes away over what it adds, and the gap's mean width in tolerances. */
  private measure(gap: number[]): { areaRatio: number; width: number } {
    const { editor } = this.setting;
    const { opposite, labels } = this.mesh;
    const { flags } = this;
    let removed = 0;
    let added = 0;
    let volume = 0;
    for (const t of gap) flags[t] = 1;
    for (const t of gap) {
      volume += sixVolumesOf(editor, t) / 6 / this.toleranceAt(t);
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        const other = opposite[h] >> 2;
        if (labels[other] > FILLER) removed += twiceAreaOf(editor, h) / 2;
        else if (!flags[other]) added += twiceAreaOf(editor, h) / 2;
      }
    }
    for (const t of gap) flags[t] = 0;
    return { areaRatio: removed / added, width: (2 * volume) / removed };
  }

  private isBetweenShells(t: number): boolean {
    const { shells, nearby } = this;
    const { bvh } = this.setting.near;
    const reach = GREATEST_WIDTH * this.toleranceAt(t);
    trianglesWithin(bvh, this.centroid, 0, reach, nearby);
    for (let n = 1; n < nearby.length; n++) {
      if (shells[bvh.order[nearby.data[n]]] !== shells[bvh.order[nearby.data[0]]]) return true;
    }
    return false;
  }

  /** A gap between two materials goes to the first, so that their interface is one of its smooth sides. */
  private fill(gap: number[]): void {
    const { opposite, labels } = this.mesh;
    const around = new Set<number>();
    for (const t of gap) {
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (labels[opposite[h] >> 2] > FILLER) around.add(labels[opposite[h] >> 2]);
      }
    }
    const first = Math.min(...around);
    // Winding numbers do not tell regions apart.
    const isLocal = around.size > 2 && !this.setting.job.options.regions;
    for (const t of gap) labels[t] = isLocal ? this.firstMaterialBeside(t, first) : first;
  }

  /** The first of the materials on the two sides of the gap at a tet, or `otherwise` if neither has one. */
  private firstMaterialBeside(t: number, otherwise: number): number {
    const { job, soup, near, crossings } = this.setting;
    const { centroid, normal } = this;
    const { points, triangles } = soup;
    const reach = GREATEST_WIDTH * this.toleranceAt(t);
    const at = 3 * near.nearest(centroid);
    const length = crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    let first = Infinity;
    for (const step of [-reach / length, reach / length]) {
      const [x, y, z] = centroid.map((coordinate, k) => coordinate + step * normal[k]);
      const material = job.materialOf(insideByWindings(crossings.count(x, y, z)));
      if (material !== FILLER) first = Math.min(first, material);
    }
    return first < Infinity ? first : otherwise;
  }
}

/**
 * Fills the hairline gaps between separate shells, such as a shaft and its bore that were given different
 * triangles, so that parts that touch are joined. A slit in one shell is filled only if its walls touch.
 * @param pinchedEdges - The two ends of each edge along which walls touch.
 */
export function closeGaps(setting: GapSetting, pinchedEdges: number[]): void {
  const { job, soup } = setting;
  // Inputs that share a vertex, as the parts of an assembly often do, are still separate shells.
  const kinds = new TripleTable();
  const shells = shellsOf(soup).map((shell, t) =>
    kinds.add(shell, job.sheets[soup.patches[t]].part, 0),
  );
  if (pinchedEdges.length === 0 && shells.every((shell) => shell === shells[0])) return;
  const isPinched = new Uint8Array(setting.editor.mesh.vertexCount);
  for (const v of pinchedEdges) isPinched[v] = 1;
  new GapCloser(setting, shells).closeAll(isPinched);
}
