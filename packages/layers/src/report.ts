import type { Warning } from '@tetkit/core';
import { describePlace, dot3 } from '@tetkit/core/internal';
import { LIMITS, type Faults } from './cell-faults.js';
import { rounded, type Profile } from './options.js';
import type { Stacks } from './stacks.js';

/** What the layers have reached on one patch. */
export interface WallReport {
  /** The patch's name, or its number if it has none. */
  name: string;
  /** Its area. A face with layers on both sides counts twice. */
  area: number;
  /** The share of that area which is under a prism of every layer, from 0 to 1. */
  coverage: number;
  /** The median height of the first layer over the area that has one, along the wall's normal; 0 if none has. */
  firstHeight: number;
}

/** Less coverage than this is a warning. */
const LEAST_COVERAGE = 0.9;

/** So is a first layer under this share of the height that was asked for. */
const LEAST_HEIGHT_SHARE = 0.9;

/** A wall triangle, and what is over it. */
interface Sample {
  area: number;
  prisms: number;
  height: number;
  place: () => string;
}

function sample(stacks: Stacks, f: number): Sample {
  const { front, nodes, counts } = stacks;
  const columns = front.triangles.subarray(3 * f, 3 * f + 3);
  const rise = new Float64Array(3);
  for (const column of columns) {
    const foot = 3 * stacks.node(column, 0);
    for (let k = 0; k < 3; k++) rise[k] += (nodes[foot + 3 + k] - nodes[foot + k]) / 3;
  }
  return {
    area: front.areas[f],
    prisms: Math.min(...columns.map((column) => counts[column])),
    height: dot3(rise, 0, front.normals, 3 * f),
    place: () => describePlace(front.points, columns),
  };
}

const areaOf = (samples: Sample[]): number => samples.reduce((sum, { area }) => sum + area, 0);
const largest = (samples: Sample[]): Sample => samples.reduce((a, b) => (b.area > a.area ? b : a));

function medianHeight(samples: Sample[]): number {
  const layered = samples.filter(({ prisms }) => prisms > 0).sort((a, b) => a.height - b.height);
  let left = areaOf(layered) / 2;
  for (const { area, height } of layered) {
    left -= area;
    if (left <= 0) return height;
  }
  return 0;
}

function warningsOf(wall: WallReport, samples: Sample[], profile: Profile): Warning[] {
  const { layers, firstHeight: asked = 0 } = profile;
  const name = JSON.stringify(wall.name);
  const remedy = 'a lower first layer, fewer layers or a smaller size leaves them more room';
  const warnings: Warning[] = [];
  if (wall.coverage < LEAST_COVERAGE) {
    const place = largest(samples.filter(({ prisms }) => prisms < layers)).place();
    const percent = Math.floor(1000 * wall.coverage) / 10;
    const message = `only ${percent}% of the wall ${name} is under all ${layers} layers; they stop at ${place}, for one; ${remedy}`;
    warnings.push({ code: 'layer-coverage', message });
  }
  if (wall.firstHeight > 0 && wall.firstHeight < LEAST_HEIGHT_SHARE * asked) {
    const place = largest(samples.filter(({ height }) => height <= wall.firstHeight)).place();
    const message = `on half of the wall ${name} the first layer is at most ${rounded(wall.firstHeight)} high, not ${rounded(asked)}, as at ${place}; ${remedy}`;
    warnings.push({ code: 'layer-height', message });
  }
  return warnings;
}

/** What the layers have reached on each wall, and a warning for each that falls short. */
export function reportWalls(
  allStacks: Stacks[],
  profile: Profile,
): { walls: WallReport[]; warnings: Warning[] } {
  const samplesOf = new Map<string, Sample[]>();
  for (const stacks of allStacks) {
    stacks.front.faces.forEach(({ name }, f) => {
      if (!samplesOf.has(name)) samplesOf.set(name, []);
      samplesOf.get(name)?.push(sample(stacks, f));
    });
  }
  const walls: WallReport[] = [];
  const warnings: Warning[] = [];
  for (const [name, samples] of samplesOf) {
    const area = areaOf(samples);
    const coverage = areaOf(samples.filter(({ prisms }) => prisms === profile.layers)) / area;
    const wall = { name, area, coverage, firstHeight: medianHeight(samples) };
    walls.push(wall);
    warnings.push(...warningsOf(wall, samples, profile));
  }
  return { walls, warnings };
}

/** A warning for each limit of finite-volume solvers that cells of the layers are beyond. */
export function warnOfFailures({ front }: Stacks, { fails, isStretched }: Faults): Warning[] {
  function warning(code: string, flags: Uint8Array, fault: string, remedy: string): Warning[] {
    const count = flags.reduce((sum, flag) => sum + flag, 0);
    if (count === 0) return [];
    const place = describePlace(front.points, Int32Array.from(front.columnsOf(flags.indexOf(1))));
    const message = `over ${count} of the wall's triangles, as at ${place}, the layers have ${fault}, which fails OpenFOAM's checkMesh; ${remedy}`;
    return [{ code, message }];
  }
  const { skewness, cellAspectRatio, nonOrthogonality } = LIMITS;
  const skew = `a skewness over ${skewness} or a non-orthogonality of ${nonOrthogonality}°`;
  const stretched = `an aspect ratio over ${cellAspectRatio}`;
  return [
    ...warning('layer-quality', fails, skew, 'blunt the sharp edge there, or use a smaller size'),
    ...warning(
      'layer-aspect',
      isStretched,
      stretched,
      'use a smaller size or a higher first layer',
    ),
  ];
}
