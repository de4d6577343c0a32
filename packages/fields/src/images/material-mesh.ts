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
import type { FieldLike } from '../field.js';
import { closePinches } from './close-pinches.js';
import { IndicatorSampler } from './indicator-sampler.js';
import type { Indicators } from './indicators.js';
import { sizesOfMaterials } from './material-sizes.js';

/** Options that all meshers of images have. */
export interface MaterialOptions extends TaskOptions {
  /** The target edge length, in world units. Default: as the method says, in voxels. */
  size?: number;
  /** A smaller size at each point, in world coordinates. A narrow dip is only sure to be found if its slope is at most 0.75. Default: none. */
  sizing?: FieldLike;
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

/** Volumes are corrected while one is off by more than this share. Less would cost more drafts. */
const TOLERANCE = 0.025;
/** A label smaller than this many cubes of the size is not corrected, since its few tets cannot follow a small shift. */
const LEAST_CUBES = 8;
/** The most corrections. Each costs a whole draft. */
const CORRECTIONS = 4;
/** The first guess at the bias that moves a wall by a voxel. It is a little under the 2 of a flat interface. */
const FIRST_GAIN = 1.6;
/** The greatest bias, which moves an interface by about half as many voxels. */
const MAX_BIAS = 0.9;
/** A correction counts as having met at least this share of what was lacking, which bounds how fast a gain rises. */
const LEAST_MET = 0.7;
/** A correction counts as having met at most this multiple of what was lacking, which bounds how fast a gain falls. */
const MOST_MET = 2.5;
/** The most biases that are tried for one label on its own. Each halves the range that is left. */
const MOST_TRIES = 7;
/** A warning names at most this many labels, and counts the rest. */
const MOST_NAMED = 5;

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** For each material, its volume in voxels, and the number of voxel faces between it and others. */
function measureVoxels({ labels, voxels, starts, shape }: Indicators): {
  counts: Float64Array;
  areas: Float64Array;
} {
  const counts = new Float64Array(labels.length);
  const areas = new Float64Array(labels.length);
  const strides = [1, shape[0], shape[0] * shape[1]];
  for (let v = 0; v < voxels.length; v++) {
    counts[voxels[v]]++;
    const isBesideInterface = starts[v] < starts[v + 1];
    if (!isBesideInterface) continue;
    for (let axis = 0; axis < 3; axis++) {
      const isFirst = ((v / strides[axis]) | 0) % shape[axis] === 0;
      const before = v - strides[axis];
      if (isFirst || voxels[before] === voxels[v]) continue;
      areas[voxels[v]]++;
      areas[voxels[before]]++;
    }
  }
  return { counts, areas };
}

/** Each volume is rounded to this share of a voxel, which makes their sum exact, and so the same in any order. */
const VOLUME_STEPS = 2 ** 20;

/**
 * What meshers of images share. Any mesh loses some of what is thin or curved, so a mesher makes drafts from `sampler`
 * until `accepts` says yes to the `volumesOf` one, and then calls `finish`. Each no has biased the sampler's functions.
 */
export class MaterialMesher {
  readonly sampler: IndicatorSampler;
  /** The material that is left out, or -1. */
  readonly skipped: number;
  private readonly options: MaterialOptions;
  /** For each material, its volume in voxels. */
  private readonly counts: Float64Array;
  /** For each material, the number of voxel faces between it and others. */
  private readonly areas: Float64Array;
  private readonly size: number;
  /** For each material, the size at its interfaces. */
  private readonly sizes: Float64Array;
  private corrections = 0;
  /** 1 for each material whose bias is set by {@link fitAlone}, and not from whole drafts. */
  private readonly isAlone: Uint8Array;
  /** For each material, the bias that would move its walls by a voxel. */
  private readonly gains: Float64Array;
  /** For each material, the volume that the last draft lacked. */
  private lacks: Float64Array | undefined;

  constructor(indicators: Indicators, size: number, options: MaterialOptions) {
    this.sampler = new IndicatorSampler(indicators);
    this.skipped = options.background ? -1 : indicators.labels.indexOf(0);
    this.options = options;
    this.gains = new Float64Array(indicators.labels.length).fill(FIRST_GAIN);
    this.isAlone = new Uint8Array(indicators.labels.length);
    this.size = size;
    this.sizes = sizesOfMaterials(indicators, size, options.sizing);
    const { counts, areas } = measureVoxels(indicators);
    this.counts = indicators.counts ?? counts;
    this.areas = areas;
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
    const { counts } = this;
    const lacks = counts.map((count, material) =>
      this.isWanted(material) && this.cubesOf(material) >= LEAST_CUBES && !this.isAlone[material]
        ? count - volumes[material]
        : 0,
    );
    const isOff = lacks.some((lack, material) => Math.abs(lack) > TOLERANCE * counts[material]);
    if (isOff && this.keepsVolumes && this.corrections < CORRECTIONS) {
      this.correct(lacks);
      return false;
    }
    this.warnOfLosses(volumes);
    return true;
  }

  /** A material's volume in cubes of its own size. */
  private cubesOf(material: number): number {
    const cells = this.sizes[material] / voxelLength(this.sampler.indicators);
    return this.counts[material] / (cells * cells * cells);
  }

  /** The materials to be meshed that have less volume than some cubes of their own size. */
  materialsUnder(cubes: number): number[] {
    return [...this.counts.keys()].filter(
      (material) => this.isWanted(material) && this.cubesOf(material) < cubes,
    );
  }

  /** How many times as many tets the sizing gives round a material as the size alone would. */
  densityOf(material: number): number {
    const ratio = this.size / this.sizes[material];
    return ratio * ratio * ratio;
  }

  /**
   * Sets one material's bias by bisection, to the best that is found, and says whether its volume is then near enough.
   * @param measure - Gives its volume in voxels, with the sampler as it then is.
   */
  fitAlone(material: number, measure: () => number): boolean {
    const { bias } = this.sampler;
    const wanted = this.counts[material];
    let low = -MAX_BIAS;
    let high = MAX_BIAS;
    let best = bias[material];
    let leastError = Infinity;
    for (let tries = 0; tries < MOST_TRIES && leastError > TOLERANCE * wanted; tries++) {
      const lack = wanted - measure();
      if (Math.abs(lack) < leastError) {
        leastError = Math.abs(lack);
        best = bias[material];
      }
      if (lack > 0) low = bias[material];
      else high = bias[material];
      bias[material] = (low + high) / 2;
    }
    bias[material] = best;
    this.isAlone[material] = 1;
    return leastError <= TOLERANCE * wanted;
  }

  /** Biases each material so that its walls sweep the volume that it lacks. */
  private correct(lacks: Float64Array): void {
    const { areas, gains } = this;
    const { bias } = this.sampler;
    lacks.forEach((lack, material) => {
      // The secant rule, held back since a material's neighbours change too.
      const before = this.lacks?.[material] ?? 0;
      const met = before === 0 ? 1 : 1 - lack / before;
      gains[material] /= clamp(met, LEAST_MET, MOST_MET);
      const change = (gains[material] * lack) / (areas[material] || 1);
      bias[material] = clamp(bias[material] + change, -MAX_BIAS, MAX_BIAS);
    });
    this.lacks = lacks;
    this.corrections++;
  }

  /** A size that would keep a material, to two digits: its mean thickness, or half the present size if that is less. */
  private sizeToKeep(material: number): number {
    const thickness = (2 * this.counts[material]) / this.areas[material];
    const size = Math.min(
      this.sizes[material] / 2,
      thickness * voxelLength(this.sampler.indicators),
    );
    return Number(size.toPrecision(2));
  }

  /** Warns of labels that have lost over half their volume. Throws `no-volume` if nothing is left of any. */
  private warnOfLosses(volumes: Float64Array): void {
    const { counts } = this;
    const { labels } = this.sampler.indicators;
    const small = [...counts.keys()].filter(
      (material) => this.isWanted(material) && volumes[material] < counts[material] / 2,
    );
    if (small.length === 0) return;
    small.sort((a, b) => counts[b] - counts[a]);
    const advice = small
      .slice(0, MOST_NAMED)
      .map(
        (material) => `label ${labels[material]} (size ${this.sizeToKeep(material)} would keep it)`,
      );
    if (small.length > MOST_NAMED) advice.push(`and ${small.length - MOST_NAMED} more`);
    const message = `too small or thin for the size, and mostly lost: ${advice.join(', ')}`;
    if (!volumes.some((volume, material) => volume > 0 && this.isWanted(material))) {
      throw new TetkitError('no-volume', message);
    }
    this.options.onWarning?.({ code: 'small-labels', message });
  }

  /** Changes the materials of a few tets of an accepted draft, so that its boundary will have no edge with over two faces. */
  closePinches(draft: Draft): void {
    closePinches(draft, this.skipped);
  }

  /** Gives tets their labels, and names the interfaces. The draft is used up. */
  finish(draft: Draft): TetMesh {
    const { points, onWalls, piece } = draft;
    const { labels, labelNames } = this.sampler.indicators;
    const count = dropMaterial(draft, this.skipped);
    const tets = draft.tets.subarray(0, 4 * count);
    const materials = draft.materials.subarray(0, count);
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

/** Moves the tets of all other materials to the front of a draft's arrays, and returns how many they are. */
function dropMaterial({ tets, materials, piece }: Draft, dropped: number): number {
  let count = 0;
  for (let t = 0; t < materials.length; t++) {
    if (materials[t] === dropped) continue;
    if (count < t) {
      for (let k = 0; k < 4; k++) tets[4 * count + k] = tets[4 * t + k];
      materials[count] = materials[t];
      if (piece) piece.isOwn[count] = piece.isOwn[t];
    }
    count++;
  }
  return count;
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
  const patches = new Int32Array(inner.length);
  for (let n = 0; n < patches.length; n++) {
    // Pairs are numbered along the rows of a triangle. A material with nothing beyond it is paired with itself.
    const lesser = inner[n];
    const greater = Math.max(lesser, outer[n]);
    const patch = 1 + (greater * (greater + 1)) / 2 + lesser;
    const outerLabel = outer[n] < 0 ? 0 : labels[outer[n]];
    patches[n] = patch;
    patchNames[patch] ??= `${nameOf(labels[lesser])}-${nameOf(outerLabel)}`;
  }
  return { triangles, patches, patchNames };
}
