import { orient, type Box, type TaskOptions } from '@tetkit/core';
import {
  checkpoint,
  Growable,
  growWithin,
  holdsUnit,
  IntList,
  sin,
  toWorld,
  voxelVolume,
} from '@tetkit/core/internal';
import type { IndicatorSampler } from '@tetkit/fields';
import type { Draft } from '@tetkit/fields/internal';
import { TetShape } from '@tetkit/editing';
import type { Background } from './background.js';
import { globalIds } from './global-ids.js';
import type { InterfacePoints } from './interface-points.js';
import { Rank, snapAndWarp } from './snap-and-warp.js';
import { Stencil } from './stencil.js';

/** No dihedral angle is left nearer to 0° or 180° than this many degrees. */
export const LEAST_ANGLE = 6;
/** Each round of easing takes a bad stencil's points this share of the way to where they are safest. */
const EASING = 0.3;
/** After so many rounds the points have all but arrived, so a stencil that is still bad stays so. */
const MAX_ROUNDS = 40;

/** The layers of cubes that a piece keeps round its own. One gives its interfaces, and the rest let it close pinches as its neighbours do. */
const PIECE_MARGIN = 4;

/** One run of lattice cleaving. */
export class Cleaver {
  private readonly background: Background;
  private readonly sampler: IndicatorSampler;
  private readonly points: InterfacePoints;
  private readonly ranks: Uint8Array;
  private readonly stencil: Stencil;
  /** The vertices and then the interface points, in voxel coordinates. */
  private readonly local: Float64Array;
  /** The same in world coordinates. */
  private readonly world: Float64Array;
  /** For each vertex, whether it or a point at it has moved in this round. */
  private readonly dirty: Uint8Array;
  /** Whether the image's axes are left-handed, so that every tet must be turned round. */
  private readonly isMirrored: boolean;
  private readonly shape = new TetShape({ needleWeight: 1e3 });
  private readonly leastSine = sin((LEAST_ANGLE * Math.PI) / 180);
  private readonly centroid = new Float64Array(3);
  private readonly maxVolume: number | undefined;

  constructor(
    background: Background,
    sampler: IndicatorSampler,
    points: InterfacePoints,
    maxVolume?: number,
  ) {
    this.maxVolume = maxVolume;
    this.background = background;
    this.sampler = sampler;
    this.points = points;
    this.ranks = snapAndWarp(background, this.points);
    this.stencil = new Stencil(this.points, this.ranks);
    this.local = new Float64Array(3 * this.ranks.length);
    this.world = new Float64Array(3 * this.ranks.length);
    this.dirty = new Uint8Array(this.points.materials.length).fill(1);
    this.isMirrored = voxelVolume(sampler.indicators) < 0;
  }

  /** Whether a lattice tet is of one material and unwarped, and so is its own stencil. */
  private isPlain(t: number): boolean {
    const { tets } = this.background;
    const { ranks } = this;
    const { materials } = this.points;
    const a = tets[4 * t];
    const b = tets[4 * t + 1];
    const c = tets[4 * t + 2];
    const d = tets[4 * t + 3];
    return (
      Math.max(ranks[a], ranks[b], ranks[c], ranks[d]) === Rank.vertex &&
      materials[a] === materials[b] &&
      materials[a] === materials[c] &&
      materials[a] === materials[d]
    );
  }

  /** Brings the coordinates of the points that may have moved up to date. */
  private place(): void {
    const { points, local, world, dirty, ranks } = this;
    const { indicators } = this.sampler;
    const { simplices } = points;
    const first = dirty.length;
    local.set(points.vertices);
    for (let v = 0; v < first; v++) if (dirty[v]) toWorld(indicators, local, 3 * v, world);
    for (let point = 0; first + point < ranks.length; point++) {
      if (ranks[first + point] === Rank.snapped) continue;
      const isEndDirty = dirty[simplices[4 * point]] || dirty[simplices[4 * point + 1]];
      if (!isEndDirty && points.orderOf(point) === 2) continue;
      points.positionOf(point, local, 3 * (first + point));
      toWorld(indicators, local, 3 * (first + point), world);
    }
  }

  /**
   * The paper shows that angles are bounded, but not by what. So each stencil is measured, and a bad one is eased
   * towards the unwarped lattice cut in its middles, which is good and within `maxVolume`. Returns whether all then keep to the least angle.
   */
  ease(options: TaskOptions): boolean {
    const bad = new IntList();
    for (let round = 0; ; round++) {
      this.place();
      // Later rounds look at few tets, and report no progress.
      this.findBadStencils(bad, round === 0 ? options : {});
      if (bad.length === 0) return true;
      if (round === MAX_ROUNDS) return false;
      this.dirty.fill(0);
      for (let n = 0; n < bad.length; n++) this.easeStencil(bad.data[n]);
    }
  }

  /** Lists the lattice tets at dirty vertices whose stencils miss the least angle, or have too large a tet. */
  private findBadStencils(bad: IntList, options: TaskOptions): void {
    const { tets } = this.background;
    const { dirty } = this;
    bad.length = 0;
    for (let t = 0; 4 * t < tets.length; t++) {
      const h = 4 * t;
      if ((t & 0xfffff) === 0) checkpoint(options, 'checking', h / tets.length);
      const isDirty = dirty[tets[h]] | dirty[tets[h + 1]] | dirty[tets[h + 2]] | dirty[tets[h + 3]];
      if (isDirty && !this.isPlain(t) && !this.isGood(t)) bad.push(t);
    }
  }

  private isGood(t: number): boolean {
    const { shape, world, isMirrored, leastSine, maxVolume } = this;
    const { data, length } = this.stencil.fill(this.background.tets, t);
    for (let at = 0; at < length; at += 4) {
      const a = data[isMirrored ? at + 1 : at];
      const b = data[isMirrored ? at : at + 1];
      if (!(shape.rate(world, a, b, data[at + 2], data[at + 3]) > leastSine)) return false;
      if (maxVolume && orient(world, a, b, data[at + 2], data[at + 3]) > 6 * maxVolume) {
        return false;
      }
    }
    return true;
  }

  /** Snaps a stencil's triples and quadruple. If it has none, moves its vertices towards their homes and its cuts towards the middles of their edges. */
  private easeStencil(t: number): void {
    const { tets, homes } = this.background;
    const { vertices, weights } = this.points;
    const { ranks, dirty } = this;
    const first = dirty.length;
    const { data, length } = this.stencil.fill(tets, t);
    const used = [...new Set(data.subarray(0, length))];
    for (const p of used) if (p < first) dirty[p] = 1;
    const junctions = used.filter((p) => ranks[p] >= Rank.triple);
    for (const p of junctions) ranks[p] = Rank.snapped;
    if (junctions.length > 0) return;
    for (const p of used) {
      if (p < first) {
        for (let k = 3 * p; k < 3 * p + 3; k++) vertices[k] += EASING * (homes[k] - vertices[k]);
      } else {
        const at = 4 * (p - first);
        weights[at + 1] += EASING * (0.5 - weights[at + 1]);
        weights[at] = 1 - weights[at + 1];
      }
    }
  }

  /** The material of the stencil's tet at `data[at]`. It is that of its first point, unless that is warped onto an interface. */
  private materialOf(data: Int32Array, at: number): number {
    const { local, centroid } = this;
    if (this.ranks[data[at]] !== Rank.warped) return this.points.materials[data[at]];
    for (let k = 0; k < 3; k++) {
      centroid[k] =
        (local[3 * data[at] + k] +
          local[3 * data[at + 1] + k] +
          local[3 * data[at + 2] + k] +
          local[3 * data[at + 3] + k]) /
        4;
    }
    return this.sampler.load(centroid);
  }

  /** 1 for each point that may be on an interface or on the image's border. */
  private markWallPoints(): Uint8Array {
    const { lattice, extents } = this.background;
    const first = this.points.materials.length;
    const isOnBorder = (v: number): boolean =>
      lattice[3 * v] % extents[0] === 0 ||
      lattice[3 * v + 1] % extents[1] === 0 ||
      lattice[3 * v + 2] % extents[2] === 0;
    return this.ranks.map((rank, p) => Number(p >= first || rank === Rank.warped || isOnBorder(p)));
  }

  /** The stencils' tets; of the skipped material, only those at an interface. For a piece, those of its own cubes and of some layers round them. */
  emit(skipped: number, own?: Box): Draft {
    const { background, points, stencil, isMirrored } = this;
    const tets = new Growable(Int32Array, background.tets.length + 16 * points.count);
    const materials = new Growable(Int32Array, tets.data.length >> 2);
    const isOwn = new Growable(Uint8Array);
    const near = own && growWithin(own, PIECE_MARGIN, [0, 0, 0, ...background.extents]);
    const add = (data: Int32Array, at: number, material: number, owned: boolean): void => {
      tets.push(data[isMirrored ? at + 1 : at]);
      tets.push3(data[isMirrored ? at : at + 1], data[at + 2], data[at + 3]);
      materials.push(material);
      if (own) isOwn.push(Number(owned));
    };
    for (let t = 0; 4 * t < background.tets.length; t++) {
      if (near && !holdsTet(near, background, t)) continue;
      const owned = !own || holdsTet(own, background, t);
      if (this.isPlain(t)) {
        const material = points.materials[background.tets[4 * t]];
        if (material !== skipped) add(background.tets, 4 * t, material, owned);
        continue;
      }
      const { data, length } = stencil.fill(background.tets, t);
      for (let at = 0; at < length; at += 4) add(data, at, this.materialOf(data, at), owned);
    }
    return {
      points: this.world,
      tets: tets.data.subarray(0, tets.length),
      materials: materials.data.subarray(0, materials.length),
      onWalls: this.markWallPoints(),
      piece: own && { isOwn: isOwn.finish(), ids: globalIds(background, points.simplices) },
    };
  }
}

/** Whether a box of cubes holds a tet of a uniform grid, which starts at the centre of the cube that it belongs to. */
function holdsTet(box: Box, { lattice, tets }: Background, t: number): boolean {
  const at = 3 * tets[4 * t];
  return holdsUnit(box, lattice[at] >> 1, lattice[at + 1] >> 1, lattice[at + 2] >> 1);
}
