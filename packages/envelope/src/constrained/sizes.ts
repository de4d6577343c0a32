import { boxDiagonal, TetkitError, type LabelNames, type Surface } from '@tetkit/core';
import { crossOf, pickRows, requireTets, sequence } from '@tetkit/core/internal';
import { buildBvh, closestPoint, nearestTriangleWithin } from '@tetkit/surface';
import { Crossings } from '../insertion/crossings.js';
import { gradedSizing } from '../sizing/graded-sizing.js';
import type { ShapeTest } from '../sizing/survey.js';
import type { Settings } from '../soup/settings.js';
import { sheetsCalled, type Patches } from './names.js';
import type { FillOptions } from './options.js';
import { TETS_PER_CUBED_SIZE, TETS_PER_SQUARED_SIZE } from './schedule.js';
import type { Solids } from './survey-solids.js';

/** The target edge length at a point in a material, in the job's units. */
export type SizeAt = (x: number, y: number, z: number, material: number) => number;

/** What the sizes depend on, besides the options. */
export interface Sized {
  /** The surface in the job's units, with each triangle's sheet as its patch. */
  surface: Surface & { patches: Int32Array };
  patches: Patches;
  isKept: boolean[];
  materialNames: LabelNames;
  solids: Solids;
}

/** A size on some sheets, that grows with the distance from them. */
function sizeNear({ surface }: Sized, sheets: number[], size: number, grading: number): SizeAt {
  const chosen = sequence(surface.patches.length).filter((t) =>
    sheets.includes(surface.patches[t]),
  );
  const bvh = buildBvh({
    points: surface.points,
    triangles: pickRows(surface.triangles, 3, chosen),
  });
  return (x, y, z) => size + grading * closestPoint(bvh, x, y, z).distance;
}

function areaOf({ surface: { points, triangles, patches } }: Sized, sheets: number[]): number {
  const normal = new Float64Array(3);
  return patches.reduce((sum, sheet, t) => {
    if (!sheets.includes(sheet)) return sum;
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    return sum + crossOf(points, a, b, c, normal) / 2;
  }, 0);
}

/** The limits of the option `sizeOf`. A number is a material's if there is one, and otherwise a patch's. */
function sizesOfNames(
  sized: Sized,
  { scale, grading, maxTets }: Settings,
  options: FillOptions,
): SizeAt[] {
  return Object.entries(options.sizeOf ?? {}).flatMap(([key, length]) => {
    const size = scale * length;
    const materials = [...sized.solids.volumes.keys()].filter((n) =>
      [sized.materialNames[n], `${n}`].includes(key),
    );
    const isNumber = materials.some((n) => `${n}` === key);
    const sheets = isNumber ? [] : sheetsCalled(key, sized.patches);
    const free = sheets.filter((sheet) => !sized.isKept[sheet]);
    if (materials.length + free.length === 0) {
      const fault =
        sheets.length > 0 ? 'its triangles are kept' : 'no patch or material is so called';
      throw new TetkitError('bad-option', `${JSON.stringify(key)} cannot have a size: ${fault}`);
    }
    const volume = materials.reduce((sum, n) => sum + (sized.solids.volumes.get(n) ?? 0), 0);
    requireTets((TETS_PER_CUBED_SIZE * volume) / (size * size * size), maxTets, length);
    requireTets((TETS_PER_SQUARED_SIZE * areaOf(sized, free)) / (size * size), maxTets, length, 2);
    const within: SizeAt = (_x, _y, _z, label) => (materials.includes(label) ? size : Infinity);
    return free.length > 0 ? [within, sizeNear(sized, free, size, grading)] : [within];
  });
}

function shapeTestOf({ surface }: Solids, scale: number): ShapeTest {
  const scaled = { points: surface.points.map((x) => x * scale), triangles: surface.triangles };
  const bvh = buildBvh(scaled);
  const crossings = new Crossings(scaled, () => 0, 1);
  return (point, reach) =>
    crossings.count(point[0], point[1], point[2])[0] > 0 ||
    nearestTriangleWithin(bvh, point, 0, reach) >= 0;
}

/** The sizes that the options ask for, up to `most`. Those that the kept triangles call for are not among them. */
export function sizesOf(
  sized: Sized,
  most: number,
  settings: Settings,
  options: FillOptions,
): SizeAt {
  const limits = sizesOfNames(sized, settings, options);
  if (options.sizing) {
    const frame = {
      ...settings,
      isNear: shapeTestOf(sized.solids, settings.scale),
      onWarning: options.onWarning,
    };
    limits.push(
      gradedSizing(options.sizing, { ...frame, most: Math.min(most, boxDiagonal(settings.box)) })
        .at,
    );
  }
  return (x, y, z, material) => {
    let size = most;
    for (const limit of limits) size = Math.min(size, limit(x, y, z, material));
    return size;
  };
}
