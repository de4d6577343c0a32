import { TetkitError, type Surface, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, sequence } from '@tetkit/core/internal';
import { SurfaceEnvelope } from '@tetkit/surface';
import { Bisection } from './bisection.js';
import type { Chart } from './chart.js';
import type { Frame } from './frame.js';
import type { Gap } from './gaps.js';
import { Mapper, type Image } from './image.js';
import { MisfitFinder } from './misfits.js';
import { placeInWords } from './words.js';
import { relaxAll, relaxInside, type Relaxed } from './relax.js';

/** How closely to fit, and at what cost. Lengths are in model units. */
export interface Limits {
  epsilon: number;
  size: number;
  maxTets: number;
}

/** A valid mesh, and where it misses the tolerance most, if it does. */
export interface Filled {
  mesh: TetMesh & { parameters: Float64Array };
  gap?: Gap;
}

/** All tets are first bisected this often. Three halve every edge, so this cuts each cell into 4 × 4 × 4. */
const FIRST_BISECTIONS = 6;
/** Bisection fits to this share of the tolerance. The rest is room for boundary nodes to slide in. */
const FIT_SHARE = 0.7;
/** Sweeps over the inner vertices between rounds of bisection. They are few, since they only give later vertices a better start. */
const SWEEPS = 12;
/** Sweeps once the boundary fits. They are more, since they leave less to the costlier untangling that follows. */
const LAST_SWEEPS = 40;
/** Between rounds, the inside is relaxed again only when the mesh has grown by this factor. Late rounds add few tets, and are not worth it. */
const GROWTH_TO_RELAX = 1.02;
/** Relaxing is tried at most this often, with more vertices at its faults each time. Each try relaxes the whole mesh. */
const TRIES = 4;
/** A tangle of more nodes than this is in a pit or a fin that the map does not suit. Refining only makes it larger. */
const LARGEST_TANGLE = 100;
/** The number of rounds is not known beforehand. Progress is reported as half after this many. */
const HALFWAY_ROUND = 20;

/** A meccano that is bisected until its image follows a surface. */
class Fitter {
  private readonly bisection: Bisection;
  private readonly mapper: Mapper;
  private readonly misfits: MisfitFinder;
  private readonly maxTets: number;
  private round = 0;
  private tetsWhenRelaxed = 0;

  constructor(surface: Surface, frame: Frame, chart: Chart, { epsilon, size, maxTets }: Limits) {
    const bisection = new Bisection(frame);
    for (let n = 0; n < FIRST_BISECTIONS; n++) bisection.refine(sequence(bisection.tetCount));
    this.bisection = bisection;
    this.mapper = new Mapper(chart, bisection);
    this.misfits = new MisfitFinder(chart, new SurfaceEnvelope(surface, FIT_SHARE * epsilon), size);
    this.maxTets = maxTets;
  }

  /** Bisects until the boundary fits, or cannot be bisected further. The inside follows it, but may be tangled. */
  fit(options: TaskOptions): Image {
    const { bisection } = this;
    for (; ; this.round++) {
      checkpoint(options, 'bisecting', 1 - HALFWAY_ROUND / (HALFWAY_ROUND + this.round));
      const image = this.mapper.update();
      const { points, tets } = image;
      const marked = this.misfits.find(image, (t) => bisection.canBisect(t));
      if (marked.size === 0) {
        relaxInside({ points, tets }, LAST_SWEEPS);
        return { ...image, points: points.slice() };
      }
      if (this.round % 2 === 0 && bisection.tetCount > GROWTH_TO_RELAX * this.tetsWhenRelaxed) {
        relaxInside({ points, tets }, SWEEPS);
        this.tetsWhenRelaxed = bisection.tetCount;
      }
      this.refine(marked);
    }
  }

  /** Bisects the tets at some nodes of the last image. */
  refineAt({ tets }: Image, nodes: number[]): void {
    const isChosen = new Set(nodes);
    const isAtNode = (t: number): boolean =>
      tets.subarray(4 * t, 4 * t + 4).some((v) => isChosen.has(v));
    this.refine(
      sequence(tets.length / 4).filter((t) => isAtNode(t) && this.bisection.canBisect(t)),
    );
  }

  private refine(marked: Iterable<number>): void {
    this.bisection.refine(marked);
    if (this.bisection.tetCount <= this.maxTets) return;
    throw new TetkitError(
      'limit-exceeded',
      `the mesh would pass the limit of ${this.maxTets.toLocaleString('en-US')} tets; use a larger epsilon or size`,
    );
  }
}

/** Whether one result is nearer to a valid mesh within the tolerance than another. */
function isBetter(a: Relaxed, b: Relaxed): boolean {
  if (a.tangled.length !== b.tangled.length) return a.tangled.length < b.tangled.length;
  return (a.gap?.distance ?? 0) < (b.gap?.distance ?? 0);
}

/** Bisects the frame until its image fits the surface, and untangles that. Throws `not-converged` if it stays tangled. */
export function fill(
  surface: Surface,
  frame: Frame,
  chart: Chart,
  limits: Limits,
  options: TaskOptions,
): Filled {
  const fitter = new Fitter(surface, frame, chart, limits);
  const target = { surface, samples: chart.surface.points, epsilon: limits.epsilon };
  const relax = ({ points, tets }: Image, mayStray: boolean): Relaxed =>
    relaxAll({ points, tets }, target, mayStray, options);

  let image = fitter.fit(options);
  let relaxed = relax(image, false);
  for (let tries = 1; tries < TRIES; tries++) {
    // A tangle that will not come out, or a gap that will not close, has too few vertices.
    const faults = [...relaxed.tangled, ...relaxed.astray];
    if (faults.length === 0 || relaxed.tangled.length > LARGEST_TANGLE) break;
    fitter.refineAt(image, faults);
    const finer = fitter.fit(options);
    const next = relax(finer, false);
    if (!isBetter(next, relaxed)) break;
    image = finer;
    relaxed = next;
  }
  if (relaxed.tangled.length > 0) relaxed = relax(image, true);
  const { points, tangled, gap } = relaxed;
  if (tangled.length === 0) {
    return { mesh: { points, tets: image.tets, parameters: image.parameters }, gap };
  }
  const place = placeInWords(points.subarray(3 * tangled[0], 3 * tangled[0] + 3), limits.epsilon);
  throw new TetkitError(
    'not-converged',
    `the mesh stays tangled at ${tangled.length} nodes, as at ${place}; give cuboids that follow the solid's limbs and hollows, or use the envelope method`,
  );
}
