import {
  TetkitError,
  type DataArray,
  type TaskOptions,
  type TetMesh,
  type Warning,
} from '@tetkit/core';
import { checkpoint, compact, describePlace, pickRows, sequence } from '@tetkit/core/internal';
import {
  closeMesh,
  combineGuards,
  Editor,
  openMesh,
  RULE_DEFAULTS,
  type EditingRules,
} from '@tetkit/editing';
import { changedExtentsWarning, measureExtents } from '../inner-structure.js';
import { selfCrossingWarning, wallsCross } from '../self-crossing.js';
import { Background } from './background.js';
import { Clamp, type MetricBounds } from './bounds.js';
import { countForField, countForTensors } from './estimate.js';
import { FacingGuard } from './facing-guard.js';
import { grade } from './gradation.js';
import { intersectPairs } from './intersect.js';
import { runRounds, tooFine } from './rounds.js';
import { ADAPTING } from './schedule.js';
import { sampleFunction, tensorsAt, toField, type MetricSource } from './source.js';
import { TENSOR } from './tensor.js';
import { Tools } from './tools.js';
import { adjacencyOf, toUnitMesh, type UnitMesh } from './unit-mesh.js';
import { VertexMetric, type MetricField } from './vertex-metric.js';

/** Where the vertices follow a function, samples between them give the same count of tets to well within this factor. */
const UNSEEN_EXCESS = 1.5;

/** The settings of {@link remeshTo}. */
export interface RemeshSettings extends TaskOptions, EditingRules {
  maxTets: number;
  weld: boolean;
}

/** The result of {@link remeshTo}. */
export interface Fitted {
  mesh: TetMesh;
  metric: DataArray;
  /** The number that each point had in the input, or a higher one if it is new. */
  sources: Int32Array;
}

/** A metric within its bounds, in the coordinates of a {@link UnitMesh}. */
interface Bounded {
  tensors: Float64Array;
  /** The metric between the vertices, if it is a function. */
  field?: MetricField;
  estimate: number;
}

function bounded(
  mesh: TetMesh,
  unit: UnitMesh,
  source: MetricSource,
  bounds: MetricBounds,
): Bounded {
  const { scale } = unit;
  const clamp = new Clamp(bounds, scale);
  const tensors = clamp.applyToAll(tensorsAt(mesh, source, scale));
  if (typeof source === 'function') {
    const field: MetricField = {
      evaluate(points, v, out) {
        sampleFunction(source, scale, points, v, out);
        clamp.apply(out, TENSOR * v);
      },
    };
    return { tensors, field, estimate: countForField(unit, field) };
  }
  intersectPairs(mesh, tensors);
  if (bounds.grading !== undefined) {
    grade(unit.points, adjacencyOf(mesh), tensors, bounds.grading);
    clamp.applyToAll(tensors);
  }
  return { tensors, estimate: countForTensors(unit, tensors) };
}

/** The input is what the metric is read from, so it cannot be untangled on the way. */
function requireUntangled(editor: Editor, { points, tets }: TetMesh): void {
  if (!editor.isTangled) return;
  const bad = sequence(tets.length / 4).filter((t) => editor.ratings[t] <= 0);
  const place = describePlace(points, tets.subarray(4 * bad[0], 4 * bad[0] + 4));
  throw new TetkitError(
    'bad-mesh',
    `${bad.length.toLocaleString('en-US')} tets are flat or inverted, as at ${place}; untangle the mesh with improve first`,
  );
}

/** The warning `metric-missed`, for a function that is far finer between the result's vertices than at them. */
function unseenWarning(
  result: UnitMesh,
  tensors: Float64Array,
  field: MetricField,
): Warning | undefined {
  const excess = countForField(result, field) / countForTensors(result, tensors);
  if (!(excess > UNSEEN_EXCESS)) return undefined;
  return {
    code: 'metric-missed',
    message: `between the vertices the metric asks for ${excess.toPrecision(2)} times the tets that it does at them, so a fine place was missed; let its sizes grow gradually from there, or lower --max-size`,
  };
}

/** Remeshes to a metric, and returns the mesh with the metric at its points. */
export function remeshTo(
  given: TetMesh,
  source: MetricSource,
  bounds: MetricBounds,
  settings: RemeshSettings,
): Fitted {
  const { maxTets, onWarning } = settings;
  checkpoint(settings, 'preparing', 0);
  const unit = toUnitMesh(given);
  const { tensors, field, estimate } = bounded(given, unit, source, bounds);
  if (estimate > maxTets) throw tooFine('about', estimate, maxTets);

  const open = openMesh(given, { ...settings, normalize: true });
  const { input, scale } = open;
  // Leaving out collapsed tets can shrink the box, and so change the scale that the tensors are for.
  if (scale !== unit.scale) return remeshTo(input, source, bounds, settings);
  const reach = RULE_DEFAULTS.epsilon * unit.diagonal;
  const between = field ?? new Background(open.mesh, input.tets.length / 4, tensors, reach);
  const metric = new VertexMetric(open.mesh.points, tensors, between, open.periodic !== undefined);
  const guard = combineGuards(open.guard, new FacingGuard(open.mesh));
  const editor = new Editor({ ...open, metric, guard });
  requireUntangled(editor, input);
  const extents = onWarning && measureExtents(open, input);

  const rounds = field ? ADAPTING.fittingRoundsForFunction : ADAPTING.fittingRounds;
  runRounds(new Tools(editor, metric), rounds, maxTets, settings);

  const mesh = closeMesh(open);
  const { points, tets, vertices } = compact(open.mesh);
  const atPoints = pickRows(metric.tensorsNow(open.mesh.points, vertices), TENSOR, vertices);
  if (extents) {
    const crossing = wallsCross(editor) && selfCrossingWarning(mesh, input);
    const changed = changedExtentsWarning(input, extents, measureExtents(open, mesh));
    const unseen = field && unseenWarning({ ...unit, points, tets }, atPoints, field);
    for (const warning of [crossing, changed, unseen]) if (warning) onWarning(warning);
  }
  return { mesh, metric: toField(atPoints, scale), sources: vertices };
}
