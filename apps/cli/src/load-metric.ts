import { pathToFileURL } from 'node:url';
import { TetkitError, type HybridMesh, type PointAttributes } from '@tetkit/core';
import { readSol } from '@tetkit/io';
import { metricFit, type MetricFit, type MetricFunction, type MetricSource } from '@tetkit/remesh';
import { readWith } from './read-input.js';
import type { Run, Summary } from './run.js';

/** What `--metric` takes, for the help of each command that has it. */
export const METRIC_HELP =
  'a Medit .sol or .solb file, the name of a point field, or an .mjs module with a function of x, y and z';

async function loadFunction(path: string, run: Run): Promise<MetricFunction> {
  const blame = (thrown: unknown): never => {
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    throw new TetkitError('bad-field', `${path}: ${message}`, { cause: thrown });
  };
  const url = pathToFileURL(run.absolute(path)).href;
  const exported = (await import(url).catch(blame)) as { default?: unknown; metric?: unknown };
  const found = exported.default ?? exported.metric;
  if (typeof found !== 'function') {
    return blame('it must export a function of x, y and z, as default or as "metric"');
  }
  return (x, y, z) => {
    try {
      return (found as MetricFunction)(x, y, z);
    } catch (thrown) {
      return blame(thrown);
    }
  };
}

function readMetricFile(bytes: Uint8Array): MetricSource {
  const fields = readSol(bytes);
  if (fields.length === 1 && fields[0].components !== 3) return fields[0];
  const held = fields.length === 1 ? 'a vector' : `${fields.length} fields`;
  throw new TetkitError('bad-file', `it holds ${held}; a metric is one size or one tensor`);
}

/** The metric that `--metric` names. A field of the mesh comes before a file of the same name. */
export async function loadMetric(
  source: string,
  { pointData }: PointAttributes,
  run: Run,
): Promise<MetricSource> {
  if (pointData?.some(({ name }) => name === source)) return source;
  if (/\.solb?$/i.test(source)) return readWith(readMetricFile, source, {}, run);
  return /\.[cm]?js$/i.test(source) ? loadFunction(source, run) : source;
}

/** How well a mesh fits a metric. */
export function describeFit({ unitEdges, length, meanRatio }: MetricFit): Summary {
  const lengths = `lengths ${length.min.toFixed(2)} to ${length.max.toFixed(2)}`;
  const ratios = `mean ratio ${meanRatio.min.toFixed(3)} at least and ${meanRatio.mean.toFixed(3)} on average`;
  return {
    figures: { metric: { unitEdges, length, meanRatio } },
    lines: [`in the metric: ${(100 * unitEdges).toFixed(1)}% unit edges, ${lengths}, ${ratios}`],
  };
}

/** The summaries that `--metric` adds to `quality`: none without the flag. */
export async function measureFit(
  mesh: HybridMesh,
  source: string | undefined,
  run: Run,
): Promise<Summary[]> {
  if (source === undefined) return [];
  const metric = await loadMetric(source, mesh, run);
  return [describeFit(await run.stage('quality', () => metricFit(mesh, metric)))];
}
