import {
  TetkitError,
  type DataArray,
  type TaskOptions,
  type TetMesh,
  type TetMeshLike,
  type Warning,
  type WithLengths,
} from '@tetkit/core';
import { describePlace, requirePositive, standardArguments } from '@tetkit/core/internal';
import type { EditingRules } from '@tetkit/editing';
import { requireBounds, type MetricBounds } from './bounds.js';
import { errorMetric } from './error-metric.js';
import { metricFit, type MetricFit } from './fit.js';
import { remeshTo, type Fitted, type RemeshSettings } from './remesh-to.js';
import { tooFine } from './rounds.js';
import type { MetricSource } from './source.js';
import { ENTRY, TENSOR } from './tensor.js';

/** Options of {@link adapt}. Give either `metric`, or `errorOf` and `tets`. */
export interface AdaptOptions
  extends
    TaskOptions,
    MetricBounds,
    Pick<
      EditingRules,
      'epsilon' | 'fixedBoundary' | 'creaseAngle' | 'pinned' | 'field' | 'patches'
    > {
  /** The wanted edge lengths. Values at the points are interpolated in log space; a function is asked at every new place. */
  metric?: MetricSource;
  /** A point field, or its name. The metric is then its {@link errorMetric}. */
  errorOf?: string | DataArray;
  /** With `errorOf`: about how many tets to end with. */
  tets?: number;
  /** With `errorOf`: the p of the Lp norm in which the error is made least. Default: 2. */
  norm?: number;
  /** A metric that asks for more tets than this is refused. Default: 10,000,000. */
  maxTets?: number;
}

/** The defaults of {@link AdaptOptions}. */
export const ADAPT_DEFAULTS = { maxTets: 10_000_000 } as const;

/** The result of {@link adapt}. */
export interface Adapted {
  /** The new mesh, with the input's materials, patches, curves, sets and fields. */
  mesh: TetMesh;
  /** The metric at its points, within the bounds, as tensors in the order 11 12 22 13 23 33. */
  metric: DataArray;
  /** How well the mesh fits that. */
  fit: MetricFit;
}

/** With a smaller share of unit edges, the mesh is not the one that was asked for. */
const POOR_SHARE = 0.75;

/** A tet with a mean ratio below this in the metric may trouble a solver. */
const POOR_RATIO = 0.05;

/** An edge longer than this in the metric leaves its place far coarser than was asked for. */
const POOR_LENGTH = 4;

/** A count of tets that is off by more than this factor is tried for again. */
const COUNT_AIM = 1.1;

/** And one that is still off by more than this factor is warned of. */
const COUNT_LIMIT = 1.25;

/** Each try corrects the count by what the last one missed, so a third is seldom needed. */
const MAX_TRIES = 3;

function offBy({ mesh }: Fitted, wanted: number): number {
  const ratio = mesh.tets.length / 4 / wanted;
  return Math.max(ratio, 1 / ratio);
}

/** The count that a metric gives is known only roughly beforehand, above all where its lengths are near the size of the shape. */
function adaptToError(
  mesh: TetMesh,
  field: string | DataArray,
  wanted: number,
  options: AdaptOptions,
  settings: RemeshSettings,
): Fitted {
  if (wanted > settings.maxTets) throw tooFine('about', wanted, settings.maxTets);
  function attempt(tets: number): Fitted & { warnings: Warning[] } {
    const warnings: Warning[] = [];
    const onWarning = settings.onWarning && ((warning: Warning) => void warnings.push(warning));
    const metric = errorMetric(mesh, field, { ...options, tets });
    return { ...remeshTo(mesh, metric, {}, { ...settings, onWarning }), warnings };
  }
  let asked = wanted;
  let best = attempt(asked);
  for (let tries = 1; tries < MAX_TRIES && offBy(best, wanted) > COUNT_AIM; tries++) {
    asked *= wanted / (best.mesh.tets.length / 4);
    const next = attempt(asked);
    if (offBy(next, wanted) >= offBy(best, wanted)) break;
    best = next;
  }
  for (const warning of best.warnings) settings.onWarning?.(warning);
  if (offBy(best, wanted) > COUNT_LIMIT) {
    const [got, aim] = [best.mesh.tets.length / 4, wanted].map((n) => n.toLocaleString('en-US'));
    const remedy =
      best.mesh.tets.length / 4 > wanted
        ? 'a larger --max-size, --grading or --epsilon allows fewer'
        : 'a smaller --min-size allows more';
    const message = `the mesh has ${got} tets, not ${aim}; ${remedy}`;
    settings.onWarning?.({ code: 'tets-missed', message });
  }
  return best;
}

/** A field that is the metric is not interpolated linearly, as the others are. It keeps its form. */
function withMetricField({ mesh, metric }: Fitted, name: string): TetMesh {
  const pointData = mesh.pointData?.map((field) => {
    if (field.name !== name) return field;
    const { components } = field;
    if (components === TENSOR) return { ...metric, name };
    const values = Float64Array.from(field.values, (_, at) => {
      const entry = metric.values[TENSOR * Math.floor(at / components) + ENTRY[at % components]];
      return components === 1 ? 1 / Math.sqrt(entry) : entry;
    });
    return { name, components, values };
  });
  return { ...mesh, pointData };
}

/** What may help where walls are finer or coarser than the metric. */
function wallRemedy({ fixedBoundary, patches = {} }: AdaptOptions): string {
  if (fixedBoundary) return 'fixed faces must suit the metric, so try without --fixed-boundary';
  if (Object.values(patches).some(({ kind }) => kind === 'fixed')) {
    return 'fixed patches and the faces of layers must suit the metric, so adapt before you add layers';
  }
  return 'where the shape is finer than the metric, lower --max-size or raise --epsilon';
}

function missedWarning(mesh: TetMesh, fit: MetricFit, remedy: string): Warning | undefined {
  const { unitEdges, length, meanRatio, worstTet } = fit;
  const areLengthsGood = unitEdges >= POOR_SHARE && length.max <= POOR_LENGTH;
  if (areLengthsGood && meanRatio.min >= POOR_RATIO) return undefined;
  const place = describePlace(mesh.points, mesh.tets.subarray(4 * worstTet, 4 * worstTet + 4));
  return {
    code: 'metric-missed',
    message: `${(100 * unitEdges).toFixed(1)}% of the edges have unit length in the metric, the longest has ${length.max.toPrecision(3)}, and the least mean ratio is ${meanRatio.min.toPrecision(2)}, at ${place}; ${remedy}; where the metric changes fast, lower --grading or --max-stretch`,
  };
}

function adaptAsAsked(mesh: TetMesh, options: AdaptOptions, weld: boolean): Fitted {
  const { metric, errorOf, tets, norm, maxTets = ADAPT_DEFAULTS.maxTets } = options;
  const settings = { ...options, weld, maxTets: requirePositive('maxTets', maxTets) };
  requireBounds(options);
  if (metric === undefined && errorOf !== undefined && tets !== undefined) {
    return adaptToError(mesh, errorOf, requirePositive('tets', tets), options, settings);
  }
  if (metric === undefined || (errorOf ?? tets ?? norm) !== undefined) {
    throw new TetkitError('bad-option', 'give either a metric, or errorOf and a number of tets');
  }
  if (typeof metric === 'function' && options.grading !== undefined) {
    throw new TetkitError(
      'bad-option',
      'grading needs a metric with values at the points, not a function; grade the function itself, or give its values',
    );
  }
  const fitted = remeshTo(mesh, metric, options, settings);
  return typeof metric === 'string' ? { ...fitted, mesh: withMetricField(fitted, metric) } : fitted;
}

/** {@link adapt}, which also tells where each point came from, and need not weld the input's. */
export function adaptWithSources(
  mesh: TetMesh,
  options: AdaptOptions,
  weld: boolean,
): Adapted & Fitted {
  if (mesh.tets.length === 0) throw new TetkitError('no-volume', 'the mesh has no tets to adapt');
  const fitted = adaptAsAsked(mesh, options, weld);
  const fit = metricFit(fitted.mesh, fitted.metric);
  const warning = missedWarning(fitted.mesh, fit, wallRemedy(options));
  if (warning) options.onWarning?.(warning);
  return { ...fitted, fit };
}

/**
 * Remeshes until the edges have about unit length in a metric, and the tets are nearly regular in it. The boundary,
 * material interfaces, patches, sheets and curves keep their shape within the rules, and fields are interpolated.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { adapt } from '@tetkit/remesh';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * // Edges should be 0.5 long in x and y, and 0.2 in z. The tensor holds 1 / length².
 * const { fit } = adapt(mesh, { metric: () => [4, 0, 4, 0, 0, 25] });
 * console.log(fit.unitEdges > 0.75); // true
 * ```
 */
export function adapt(given: TetMeshLike, givenOptions: WithLengths<AdaptOptions>): Adapted {
  const [mesh, options] = standardArguments(given, givenOptions);
  const { mesh: adapted, metric, fit } = adaptWithSources(mesh, options, true);
  return { mesh: adapted, metric, fit };
}
