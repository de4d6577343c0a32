import type { Box, TaskOptions, Vec3 } from '@tetkit/core';
import { growWithin } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import type { MaterialMesher } from '@tetkit/fields/internal';
import { runJob } from '@tetkit/workers';
import { cubesInReach, makeBackground, type Background, type ImageGrid } from './background.js';
import { cleaveBackground } from './cleave-background.js';
import { finestCounts, withCubes, withRootsAt, type Grid } from './grid.js';
import { program } from './program.js';

/** A label is small if it has less volume than this many cubes. A larger one follows its bias smoothly, so whole drafts can correct it. */
const SMALL_CUBES = 64;
/** The boxes of the fitted labels may together have this share of the grid's cubes. Each is cleaved some twenty times. */
const BUDGET_SHARE = 1 / 128;
/** They may have this many cubes besides, so that a small image has room for a few. */
const BASE_BUDGET = 2500;
/** If the budget reaches less than this share of the small labels, as among thousands of grains, fitting those is not worth its time. */
const LEAST_REACHED = 0.1;

/** A small label, and the cubes round it. */
interface Site {
  material: number;
  box: Box;
  /** About how many cubes the box has, with the finer ones of a sizing. */
  cost: number;
}

function cubesIn(box: Box): number {
  return (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
}

/** For each of some materials, the box of its voxels. */
function boxesOf({ voxels, shape, labels }: Indicators, materials: number[]): number[][] {
  const boxes = materials.map(() => [...shape, 0, 0, 0]);
  const placeOf = new Int32Array(labels.length).fill(-1);
  for (const [n, material] of materials.entries()) placeOf[material] = n;
  for (let v = 0; v < voxels.length; v++) {
    if (placeOf[voxels[v]] < 0) continue;
    const box = boxes[placeOf[voxels[v]]];
    let rest = v;
    for (let axis = 0; axis < 3; axis++) {
      const index = rest % shape[axis];
      box[axis] = Math.min(box[axis], index);
      box[axis + 3] = Math.max(box[axis + 3], index + 1);
      rest = (rest - index) / shape[axis];
    }
  }
  return boxes;
}

/** The small labels with their boxes in a uniform grid: the cheapest, as far as the budget reaches. */
function findSites(mesher: MaterialMesher, counts: Vec3): Site[] {
  const { indicators } = mesher.sampler;
  const small = mesher.materialsUnder(SMALL_CUBES);
  if (!mesher.keepsVolumes || small.length === 0) return [];
  const whole: Box = [0, 0, 0, ...counts];
  const sites = boxesOf(indicators, small).map((voxels, n) => {
    // A bias moves an interface by under half a voxel, and a cube more holds the tets that it cuts.
    const sides = voxels.map((side, at) => {
      const perVoxel = counts[at % 3] / indicators.shape[at % 3];
      return at < 3 ? Math.floor((side - 0.5) * perVoxel) : Math.ceil((side + 0.5) * perVoxel);
    });
    const box = growWithin(sides as [...Box], 1, whole);
    return { material: small[n], box, cost: cubesIn(box) * mesher.densityOf(small[n]) };
  });
  sites.sort((a, b) => a.cost - b.cost);
  let left = BASE_BUDGET + BUDGET_SHARE * cubesIn(whole);
  const reached = sites.filter(({ cost }) => {
    left -= cost;
    return left >= 0;
  });
  return reached.length < LEAST_REACHED * sites.length ? [] : reached;
}

/**
 * Keeps the volumes of labels that have few tets. Such a volume jumps as the label's bias changes, so finding a good
 * bias takes more tries than whole drafts could pay for. Each try cleaves just the cubes round the label, which are cut
 * as they will be in the whole.
 */
export class SmallLabels {
  private readonly mesher: MaterialMesher;
  private readonly sites: Site[];
  private readonly task: TaskOptions & { maxVolume?: number };
  /** The grid's cubes of the size and under, without its grading. Interfaces lie in those. */
  private grid: Grid;

  constructor(
    mesher: MaterialMesher,
    grid: ImageGrid,
    { signal, maxVolume }: TaskOptions & { maxVolume?: number },
  ) {
    this.mesher = mesher;
    this.grid = withRootsAt(grid, grid.level);
    this.sites = findSites(mesher, this.grid.roots);
    this.task = { signal, maxVolume };
  }

  /** Sets the bias of each small label, for those that the others now have. Returns the materials that no bias suited. */
  fit(): number[] {
    const missed: number[] = [];
    for (const { material, box } of this.sites) {
      const background = makeBackground(this.mesher.sampler.indicators, this.grid, box);
      const isNear = this.mesher.fitAlone(material, () => this.volumeOf(material, background));
      if (!isNear) missed.push(material);
    }
    return missed;
  }

  /** The grid, which must not be graded, with cubes of half the width round the labels that no bias suits, if there are any. */
  refine(): Grid {
    const missed = this.fit();
    if (missed.length === 0) return this.grid;
    const { indicators, bias } = this.mesher.sampler;
    const counts = finestCounts({ ...this.grid, generations: [new Int32Array(0)] });
    const isMissed = new Uint8Array(bias.length);
    for (const material of missed) {
      isMissed[material] = 1;
      bias[material] = 0;
    }
    const { starts, materials } = indicators;
    const finest = cubesInReach(indicators, counts, (v) => {
      for (let at = starts[v]; at < starts[v + 1]; at++) if (isMissed[materials[at]]) return true;
      return false;
    });
    this.grid = withCubes(this.grid, [finest]);
    return this.grid;
  }

  private volumeOf(material: number, background: Background): number {
    const { mesher, task } = this;
    const { sampler } = mesher;
    const { cleaver } = runJob(
      program,
      {
        setup: sampler.indicators,
        steps: (scope) => cleaveBackground(background, sampler, scope, task),
      },
      task,
    );
    return mesher.volumesOf(cleaver.emit(mesher.skipped))[material];
  }
}
