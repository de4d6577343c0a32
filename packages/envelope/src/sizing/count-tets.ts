import { boxDiagonal, TetkitError, type Box, type Surface } from '@tetkit/core';
import { crossOf, dot3, seededRandom, sizeWithin, tooManyTets } from '@tetkit/core/internal';
import type { FieldFunction } from '@tetkit/fields';
import { describePoint } from './given-sizes.js';
import type { ShapeTest } from './survey.js';

/** A rough count of tets for each cubed target length of volume. Regular tets of just that length would give 8.5. */
const TETS_PER_VOLUME = 10;
/** A rough count of further tets for each squared target length of surface. It decides for thin shapes, which have little volume. */
const TETS_PER_AREA = 7;
/** A sizing is integrated over this many points of the volume, and as many of the surface. More are more exact, but delay the start. */
const SAMPLES = 4000;

/** A point that stands for some of a shape's volume or area. */
export interface SizeSample {
  point: Float64Array;
  size: number;
  volume: number;
  area: number;
}

/** The limit on tets, and what is needed to word a refusal in model units. */
interface Limit {
  maxTets: number;
  box: Box;
  scale: number;
}

function tetsFor({ area, volume }: { area: number; volume: number }, size: number): number {
  return (TETS_PER_VOLUME * volume) / (size * size * size) + (TETS_PER_AREA * area) / (size * size);
}

function areaAndVolume({ points, triangles }: Surface): { area: number; volume: number } {
  const normal = new Float64Array(3);
  const fromFirstPoint = new Float64Array(3);
  let area = 0;
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    area += crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
    for (let k = 0; k < 3; k++) fromFirstPoint[k] = points[3 * triangles[at] + k] - points[k];
    volume += dot3(normal, 0, fromFirstPoint, 0) / 6;
  }
  return { area, volume: Math.abs(volume) };
}

/** Samples the shape within some boxes. Each box gets as many points, so that small ones are not missed. */
export function sampleVolume(
  sizeAt: FieldFunction,
  cells: Float64Array,
  isNear: ShapeTest,
): SizeSample[] {
  const random = seededRandom(1);
  const cellsPerSample = cells.length / 6 / SAMPLES;
  const samples: SizeSample[] = [];
  for (let n = 0; n < SAMPLES && cells.length > 0; n++) {
    const at = 6 * Math.floor((n + random()) * cellsPerSample);
    const point = new Float64Array(3);
    let volume = cellsPerSample;
    for (let k = 0; k < 3; k++) {
      const side = cells[at + k + 3] - cells[at + k];
      point[k] = cells[at + k] + random() * side;
      volume *= side;
    }
    if (!isNear(point, 0)) continue;
    samples.push({ point, size: sizeAt(point[0], point[1], point[2]), volume, area: 0 });
  }
  return samples;
}

/** Samples a soup evenly. */
export function sampleArea(sizeAt: FieldFunction, soup: Surface): SizeSample[] {
  const { points, triangles } = soup;
  const random = seededRandom(1);
  const area = areaAndVolume(soup).area / SAMPLES;
  const normal = new Float64Array(3);
  const samples: SizeSample[] = [];
  let owed = area / 2;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    for (owed += crossOf(points, a, b, c, normal) / 2; owed > area; owed -= area) {
      const fromA = Math.sqrt(random());
      const towardsC = random();
      const point = points.slice(3 * a, 3 * a + 3).map((x, k) => {
        const opposite = points[3 * b + k] + towardsC * (points[3 * c + k] - points[3 * b + k]);
        return x + fromA * (opposite - x);
      });
      samples.push({ point, size: sizeAt(point[0], point[1], point[2]), volume: 0, area });
    }
  }
  return samples;
}

/** About how many tets a closed soup gets at one size throughout. */
export function estimateTets(size: number, soup: Surface): number {
  return tetsFor(areaAndVolume(soup), size);
}

/** Throws `limit-exceeded`, with a size that would do, if a closed soup would get too many tets at one size throughout. */
export function checkSize(size: number, soup: Surface, { maxTets, box, scale }: Limit): void {
  const whole = areaAndVolume(soup);
  const diagonal = boxDiagonal(box);
  const enough = sizeWithin(maxTets, (length) => tetsFor(whole, length), size, diagonal);
  if (enough === size) return;
  throw tooManyTets({
    maxTets,
    estimate: tetsFor(whole, size),
    enough: enough / scale,
    diagonal: diagonal / scale,
  });
}

/** Throws `limit-exceeded`, with a floor for the sizes that would do, if some samples stand for too many tets. */
export function checkSamples(samples: SizeSample[], { maxTets, box, scale }: Limit): void {
  const tetsAbove = (floor: number): number =>
    samples.reduce((sum, sample) => sum + tetsFor(sample, Math.max(sample.size, floor)), 0);
  const estimate = tetsAbove(0);
  if (estimate <= maxTets) return;
  const finest = samples.reduce((a, b) => (b.size < a.size ? b : a));
  const enough = sizeWithin(maxTets, tetsAbove, finest.size, boxDiagonal(box));
  const count = estimate.toLocaleString('en-US', { maximumSignificantDigits: 2 });
  const place = describePoint(finest.point.map((x) => x / scale));
  const figure = (size: number): number => Number((size / scale).toPrecision(2));
  // A tenth more, so that the figure is still enough once it is rounded.
  const floor = figure(1.1 * enough);
  throw new TetkitError(
    'limit-exceeded',
    `the sizing needs about ${count} tets, over the limit of ${maxTets.toLocaleString('en-US')}; it is ${figure(finest.size)} at ${place}; keep it at ${floor} or more, or raise the tet limit`,
  );
}
