import type { Box, TaskOptions } from '@tetkit/core';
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
import { TetShape } from '@tetkit/smoothing/internal';
import type { Background } from './background.js';
import { globalIds } from './global-ids.js';
import type { InterfacePoints } from './interface-points.js';
import { Rank, snapAndWarp } from './snap-and-warp.js';
import { Stencil } from './stencil.js';

/** No dihedral angle is left nearer to 0° or 180° than this many degrees. */
export const LEAST_ANGLE = 6;
/** Each round of easing takes a bad stencil's points this share of the way to where they are safest. */
const EASING = 0.3;
const MAX_ROUNDS = 40;

/** One run of lattice cleaving. */
export class Cleaver {
  private readonly background: Background;
  private readonly sampler: IndicatorSampler;
  private readonly points: InterfacePoints;
  private readonly ranks: Uint8Array;
  private readonly stencil: Stencil;
  /** The vertices and then the interface points, in voxel and in world coordinates. */
  private readonly local: Float64Array;
  private readonly world: Float64Array;
  /** For each vertex, whether it or a point at it has moved in this round. */
  private dirty: Uint8Array;
  private readonly isMirrored: boolean;

  constructor(background: Background, sampler: IndicatorSampler, points: InterfacePoints) {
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

  private place(): void {
    const { points, local, world, dirty, ranks } = this;
    const first = dirty.length;
    const corners = points.simplices;
    local.set(points.vertices);
    for (let p = 0; p < ranks.length; p++) {
      const at = 4 * (p - first);
      if (
        ranks[p] === Rank.snapped ||
        (p < first
          ? !dirty[p]
          : !(dirty[corners[at]] || dirty[corners[at + 1]] || points.orderOf(p - first) > 2))
      ) {
        continue;
      }
      if (p >= first) points.positionOf(p - first, local, 3 * p);
      toWorld(this.sampler.indicators, local, 3 * p, world);
    }
  }

  /**
   * The paper shows that angles are bounded, but not by what. So each stencil is measured, and a bad one is eased
   * towards the unwarped lattice cut in its middles, which is good. Returns whether all then keep to the least angle.
   */
  ease(options: TaskOptions): boolean {
    const { tets } = this.background;
    const { stencil, world, isMirrored } = this;
    const shape = new TetShape(true, 1e3);
    const least = sin((LEAST_ANGLE * Math.PI) / 180);
    const bad = new IntList();
    for (let round = 0; ; round++) {
      const { dirty } = this;
      this.place();
      bad.length = 0;
      for (let t = 0; 4 * t < tets.length; t++) {
        if (round === 0 && (t & 0xfffff) === 0) {
          checkpoint(options, 'checking', (4 * t) / tets.length);
        }
        if (
          (dirty[tets[4 * t]] |
            dirty[tets[4 * t + 1]] |
            dirty[tets[4 * t + 2]] |
            dirty[tets[4 * t + 3]]) ===
            0 ||
          this.isPlain(t)
        ) {
          continue;
        }
        const { data, length } = stencil.fill(tets, t);
        let at = 0;
        while (
          at < length &&
          shape.of(
            world,
            data[at + (isMirrored ? 1 : 0)],
            data[at + (isMirrored ? 0 : 1)],
            data[at + 2],
            data[at + 3],
          ) > least
        ) {
          at += 4;
        }
        if (at < length) bad.push(t);
      }
      if (bad.length === 0 || round === MAX_ROUNDS) return bad.length === 0;
      this.dirty = new Uint8Array(dirty.length);
      for (let n = 0; n < bad.length; n++) this.easeTet(bad.data[n]);
    }
  }

  private easeTet(t: number): void {
    const {
      background: { tets, homes },
      points,
      ranks,
      dirty,
    } = this;
    const first = dirty.length;
    const weights = points.weights;
    const { data, length } = this.stencil.fill(tets, t);
    const used = [...new Set(data.subarray(0, length))];
    const junctions = used.filter((p) => ranks[p] >= Rank.triple);
    for (const p of junctions) ranks[p] = Rank.snapped;
    for (const p of used) {
      if (p < first) dirty[p] = 1;
      if (junctions.length > 0) continue;
      if (p < first) {
        for (let k = 3 * p; k < 3 * p + 3; k++) {
          points.vertices[k] += EASING * (homes[k] - points.vertices[k]);
        }
      } else {
        weights[4 * (p - first)] =
          1 - (weights[4 * (p - first) + 1] += EASING * (0.5 - weights[4 * (p - first) + 1]));
      }
    }
  }

  /** The stencils' tets, without those of one material. For a piece, those of its own cubes and of one layer round them. */
  emit(skipped: number, own?: Box): Draft {
    const {
      background: { tets: lattice, lattice: places, extents },
      points,
      ranks,
      local,
      stencil,
      isMirrored,
    } = this;
    const first = points.materials.length;
    const tets = new Growable(Int32Array, lattice.length + 16 * points.count);
    const materials = new Growable(Int32Array, tets.data.length >> 2);
    const middle = new Float64Array(3);
    const isOwn = new Growable(Uint8Array);
    const near = own && growWithin(own, 1, [0, 0, 0, ...extents]);
    let owned = 1;
    const add = (data: Int32Array, at: number, material: number): void => {
      if (material === skipped) return;
      tets.push(data[at + (isMirrored ? 1 : 0)]);
      tets.push3(data[at + (isMirrored ? 0 : 1)], data[at + 2], data[at + 3]);
      materials.push(material);
      if (own) isOwn.push(owned);
    };
    for (let t = 0; 4 * t < lattice.length; t++) {
      if (own && near) {
        // A lattice tet starts at the centre of the cube that it belongs to.
        const at = 3 * lattice[4 * t];
        const i = places[at] >> 1;
        const j = places[at + 1] >> 1;
        const k = places[at + 2] >> 1;
        if (!holdsUnit(near, i, j, k)) continue;
        owned = Number(holdsUnit(own, i, j, k));
      }
      if (this.isPlain(t)) {
        add(lattice, 4 * t, points.materials[lattice[4 * t]]);
        continue;
      }
      const { data, length } = stencil.fill(lattice, t);
      for (let at = 0; at < length; at += 4) {
        // A warped vertex is on an interface, and so says nothing of its tet.
        const isUnknown = ranks[data[at]] === Rank.warped;
        for (let k = 0; k < 3 && isUnknown; k++) {
          middle[k] =
            (local[3 * data[at] + k] +
              local[3 * data[at + 1] + k] +
              local[3 * data[at + 2] + k] +
              local[3 * data[at + 3] + k]) /
            4;
        }
        add(data, at, isUnknown ? this.sampler.load(middle) : points.materials[data[at]]);
      }
    }
    const isOnBorder = (v: number): boolean =>
      places[3 * v] % extents[0] === 0 ||
      places[3 * v + 1] % extents[1] === 0 ||
      places[3 * v + 2] % extents[2] === 0;
    return {
      points: this.world,
      tets: tets.data.subarray(0, tets.length),
      materials: materials.data.subarray(0, materials.length),
      onWalls: ranks.map((rank, p) => Number(p >= first || rank === Rank.warped || isOnBorder(p))),
      piece: own && { isOwn: isOwn.finish(), ids: globalIds(this.background, points.simplices) },
    };
  }
}
