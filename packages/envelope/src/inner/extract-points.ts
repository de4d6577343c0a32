import type { Curves, NamedSet, TaggedLines, TetMesh } from '@tetkit/core';
import { distanceBetween, sequence } from '@tetkit/core/internal';
import { editedCurves, type Editor } from '@tetkit/editing';
import { buildBvh, nearestTriangleWithin, segmentsOf } from '@tetkit/surface';
import { describePoint } from '../sizing/given-sizes.js';
import type { Job } from '../soup/job.js';
import { NO_VERTEX } from './point-placer.js';

/** The name of the point set of the given points. Editing keeps the members of a set where they are. */
const SET_NAME = 'vertices';
/** A polyline is in the mesh where a curve is within this many times `epsilon`. Both may be that far from a wall. */
const NEAR_EPSILONS = 2;
/** Each line is tried at this many points. */
const SAMPLES_PER_LINE = 16;

function placeOf({ scale }: Job, point: Float64Array): string {
  return describePoint(point.map((x) => x / scale));
}

function warnOfLostLines(
  job: Job,
  { points, lines, labels, lineNames }: Curves,
  kept: Curves,
): void {
  const bvh = buildBvh(segmentsOf(kept.points, kept.lines));
  const point = new Float64Array(3);
  let whole = 0;
  let lost = 0;
  let where: string | undefined;
  for (let line = 0; line < lines.length / 2; line++) {
    const [a, b] = lines.subarray(2 * line);
    const step = distanceBetween(points, a, b) / SAMPLES_PER_LINE;
    for (let n = 0; n < SAMPLES_PER_LINE; n++) {
      const share = (n + 0.5) / SAMPLES_PER_LINE;
      for (let k = 0; k < 3; k++) {
        point[k] = (1 - share) * points[3 * a + k] + share * points[3 * b + k];
      }
      whole += step;
      if (step === 0 || nearestTriangleWithin(bvh, point, 0, NEAR_EPSILONS * job.epsilon) >= 0) {
        continue;
      }
      lost += step;
      const name = lineNames?.[labels?.[line] ?? 0];
      where ??= placeOf(job, point) + (name ? ` on ${JSON.stringify(name)}` : '');
    }
  }
  if (!where) return;
  job.options.onWarning?.({
    code: 'curve-dropped',
    message: `${Number(((100 * lost) / whole).toPrecision(2))}% of the curves' length is not in the mesh, as at ${where}; a curve must lie in a solid or within --epsilon of it`,
  });
}

function closeCurves(job: Job, editor: Editor, given: Curves, renumbered: Int32Array): TaggedLines {
  const curves = editedCurves(editor, given.points, given);
  warnOfLostLines(job, given, { ...curves, points: editor.mesh.points });
  return { ...curves, lines: curves.lines.map((v) => renumbered[v]) };
}

function closeVertices(
  job: Job,
  { mesh }: Editor,
  given: Float64Array,
  vertexOfPoint: Int32Array,
  renumbered: Int32Array,
): NamedSet {
  const isThere = (n: number): boolean =>
    vertexOfPoint[n] !== NO_VERTEX &&
    renumbered[vertexOfPoint[n]] >= 0 &&
    [0, 1, 2].every(
      (k) => Math.abs(mesh.points[3 * vertexOfPoint[n] + k] - given[3 * n + k]) <= job.snap,
    );
  const all = sequence(vertexOfPoint.length);
  const missing = all.filter((n) => !isThere(n));
  if (missing.length > 0) {
    const place = placeOf(job, given.subarray(3 * missing[0], 3 * missing[0] + 3));
    job.options.onWarning?.({
      code: 'vertices-dropped',
      message: `${missing.length} of the ${all.length} given points are no vertices of the mesh, as ${place}; a point must lie in a solid or within --epsilon of it`,
    });
  }
  const members = new Set(all.filter(isThere).map((n) => renumbered[vertexOfPoint[n]]));
  return { name: SET_NAME, indices: Int32Array.from(members) };
}

/** The curves and the point set of a finished mesh. Warns of the given lines and points that it lacks. */
export function extractPoints(
  job: Job,
  editor: Editor,
  vertexOfPoint: Int32Array,
  renumbered: Int32Array,
): Pick<TetMesh, 'curves' | 'pointSets'> {
  const curves = job.curves && closeCurves(job, editor, job.curves, renumbered);
  const set = job.vertices && closeVertices(job, editor, job.vertices, vertexOfPoint, renumbered);
  return {
    ...(curves?.lines.length && { curves }),
    ...(set?.indices.length && { pointSets: [set] }),
  };
}
