import {
  orient,
  TetkitError,
  type LabelNames,
  type TaggedTriangles,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import {
  extractOwn,
  globalIdField,
  voxelLength,
  voxelVolume,
  wallsOf,
  type Walls,
} from '@tetkit/core/internal';
import { IndicatorSampler } from './indicator-sampler.js';
import type { Indicators } from './indicators.js';

/** Options that all meshers of images have. */
export interface MaterialOptions extends TaskOptions {
  /** The target edge length, in world units. Default: as the method says, in voxels. */
  size?: number;
  /** Mesh label 0 too. Default: false. */
  background?: boolean;
  /** For a label map: shift interfaces by a part of a voxel until each label has about the volume of its voxels. It takes up to five times as long. Default: true. */
  keepVolumes?: boolean;
  /** A size that needs more tets than this is refused. Default: 100 million. */
  maxTets?: number;
}

/** Positive tets in world coordinates, with materials by their index. Points may be unused. */
export interface Draft {
  points: Float64Array;
  tets: Int32Array;
  materials: Int32Array;
  /** 1 for each point that may be on an interface or the boundary. */
  onWalls: Uint8Array;
  /** For a piece: 1 for each tet that is its own and not of its halo, and the global id of each point. */
  piece?: { isOwn: Uint8Array; ids: Float64Array };
}

/** Volumes are corrected while one is off by more than this share, for labels of at least this many cubes of the size. */
const TOLERANCE = 0.025;
const LEAST_CUBES = 8;
const CORRECTIONS = 4;
const FIRST_GAIN = 1.6;
/** The greatest bias, which moves an interface by about half as many voxels. */
const MAX_BIAS = 0.9;

/** For each material, its volume in voxels, and the number of voxel faces between it and others. */
function measureVoxels({ labels, voxels, starts, shape: [nx, ny, nz] }: Indicators): {
  counts: Float64Array;
  areas: Float64Array;
} {
  const counts = new Float64Array(labels.length);
  const areas = counts.slice();
  for (let v = 0; v < voxels.length; v++) {
    counts[voxels[v]]++;
    for (
      let axis = 0, step = 1, size = nx;
      axis < 3 && starts[v] < starts[v + 1];
      step *= size, size = axis++ === 0 ? ny : nz
    ) {
      if (((v / step) | 0) % size === 0 || voxels[v - step] === voxels[v]) continue;
      areas[voxels[v]]++;
      areas[voxels[v - step]]++;
    }
  }
  return { counts, areas };
}

/** Each volume is rounded to this share of a voxel, which makes their sum exact, and so the same in any order. */
const VOLUME_STEPS = 2 ** 20;

/** What meshers of images share: they run again with biased functions while volumes are off, since any mesh loses some of what is thin or curved. */
export class MaterialMesher {
  readonly sampler: IndicatorSampler;
  /** The material that is left out, or -1. */
  readonly skipped: number;
  private readonly options: MaterialOptions;
  private readonly counts: Float64Array;
  private readonly areas: Float64Array;
  /** The size, in voxels. */
  private readonly cells: number;
  private corrections = 0;
  /** For each material: the bias that would move its walls by a voxel, and the volume that the last draft lacked. */
  private readonly gains: Float64Array;
  private lacks: Float64Array | undefined;

  constructor(indicators: Indicators, size: number, options: MaterialOptions) {
    this.sampler = new IndicatorSampler(indicators);
    this.skipped = options.background ? -1 : indicators.labels.indexOf(0);
    this.options = options;
    this.gains = new Float64Array(indicators.labels.length).fill(FIRST_GAIN);
    this.cells = size / voxelLength(indicators);
    ({ counts: this.counts, areas: this.areas } = measureVoxels(indicators));
    if (!this.counts.some((_, material) => this.isWanted(material))) {
      throw new TetkitError('no-volume', 'the image is empty: all its voxels are 0');
    }
  }

  private isWanted(material: number): boolean {
    return this.counts[material] > 0 && material !== this.skipped;
  }

  /** Whether volumes are corrected at all. */
  get keepsVolumes(): boolean {
    return this.sampler.indicators.counted && this.options.keepVolumes !== false;
  }

  /** The volume of each material, in voxels; of a piece, that of its own tets. */
  volumesOf({ points, tets, materials, piece }: Draft): Float64Array {
    const { indicators } = this.sampler;
    const steps = new Float64Array(indicators.labels.length);
    const scale = VOLUME_STEPS / (6 * Math.abs(voxelVolume(indicators)));
    for (let t = 0; 4 * t < tets.length; t++) {
      if (piece?.isOwn[t] === 0) continue;
      const sixfold = orient(
        points,
        tets[4 * t],
        tets[4 * t + 1],
        tets[4 * t + 2],
        tets[4 * t + 3],
      );
      steps[materials[t]] += Math.floor(0.5 + scale * sixfold);
    }
    return steps.map((count) => count / VOLUME_STEPS);
  }

  /** Given the volumes of a draft, false if it should be made again, with the sampler as it now is. */
  accepts(volumes: Float64Array): boolean {
    const { counts, areas, cells, gains } = this;
    const { bias } = this.sampler;
    const lacks = counts.map((count, material) =>
      this.isWanted(material) && count >= LEAST_CUBES * cells * cells * cells
        ? count - volumes[material]
        : 0,
    );
    if (
      this.keepsVolumes &&
      this.corrections++ < CORRECTIONS &&
      lacks.some((lack, material) => Math.abs(lack) > TOLERANCE * counts[material])
    ) {
      lacks.forEach((lack, material) => {
        // The secant rule, held back since a material's neighbours change too.
        const before = this.lacks?.[material] ?? 0;
        const met = before === 0 ? 1 : 1 - lack / before;
        gains[material] /= Math.max(0.7, Math.min(2.5, met));
        bias[material] = Math.max(
          -MAX_BIAS,
          Math.min(MAX_BIAS, bias[material] + (gains[material] * lack) / (areas[material] || 1)),
        );
      });
      this.lacks = lacks;
      return false;
    }
    this.warnOfLosses(volumes);
    return true;
  }

  private warnOfLosses(volumes: Float64Array): void {
    const { counts, areas, cells } = this;
    const { indicators } = this.sampler;
    const small = [...counts.keys()].filter(
      (material) => this.isWanted(material) && volumes[material] < counts[material] / 2,
    );
    if (small.length === 0) return;
    const enough = (material: number): number =>
      Number(
        (
          Math.min(cells / 2, (2 * counts[material]) / areas[material]) * voxelLength(indicators)
        ).toPrecision(2),
      );
    const message = `too small or thin for the size, and mostly lost: ${small.map((material) => `label ${indicators.labels[material]} (size ${enough(material)} would keep it)`).join(', ')}`;
    if (!volumes.some((volume, material) => volume > 0 && this.isWanted(material))) {
      throw new TetkitError('no-volume', message);
    }
    this.options.onWarning?.({ code: 'small-labels', message });
  }

  /** Gives tets their labels, and names the interfaces. The draft is used up. */
  finish({ points, tets: all, materials: ofAll, onWalls, piece }: Draft): TetMesh {
    const { labels, labelNames } = this.sampler.indicators;
    let count = 0;
    for (let t = 0; t < ofAll.length; t++) {
      if (ofAll[t] === this.skipped) continue;
      for (let k = 0; k < 4 && count < t; k++) all[4 * count + k] = all[4 * t + k];
      if (piece) piece.isOwn[count] = piece.isOwn[t];
      ofAll[count++] = ofAll[t];
    }
    const tets = all.subarray(0, 4 * count);
    const materials = ofAll.subarray(0, count);
    const boundary = nameWalls(
      wallsOf(tets, onWalls, materials, piece?.isOwn),
      this.sampler.indicators,
    );
    for (let t = 0; t < count; t++) materials[t] = labels[materials[t]];
    const mesh = {
      points,
      tets,
      materials,
      ...(labelNames && { materialNames: labelNames }),
      boundary,
    };
    return extractOwn(
      piece ? { ...mesh, pointData: [globalIdField(piece.ids)] } : mesh,
      piece?.isOwn.subarray(0, count),
    );
  }
}

/**
 * Patches named by their two materials: `3-41`, or `3-0` where there is no tet beyond. Each pair has its number
 * whether or not it occurs, so that pieces agree.
 */
function nameWalls(
  { triangles, inner, outer }: Walls,
  { labels, labelNames = {} }: Indicators,
): TaggedTriangles {
  const patchNames: LabelNames = {};
  const nameOf = (label: number): string | number => labelNames[label] ?? label;
  const patches = inner.map((lesser, n) => {
    const greater = Math.max(lesser, outer[n]);
    const patch = 1 + (greater * (greater + 1)) / 2 + lesser;
    patchNames[patch] ??=
      `${nameOf(labels[lesser])}-${nameOf(outer[n] < 0 ? 0 : labels[outer[n]])}`;
    return patch;
  });
  return { triangles, patches, patchNames };
}
