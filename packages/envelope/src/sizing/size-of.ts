import { boundingBox, TetkitError, type LabelNames, type Surface } from '@tetkit/core';
import { distanceBetween, dot3, pickRows, sequence } from '@tetkit/core/internal';
import { wallsOf, type Editor } from '@tetkit/editing';
import type { FieldFunction } from '@tetkit/fields';
import { buildBvh, nearestTriangleWithin, segmentsOf } from '@tetkit/surface';
import { HULL } from '../insertion/background.js';
import { Crossings } from '../insertion/crossings.js';
import type { Labelling } from '../labelling.js';
import type { Job } from '../soup/job.js';
import type { Sizing } from '../soup/sizing.js';
import { checkSamples, sampleArea, sampleVolume, type SizeSample } from './count-tets.js';

/** A fine curve costs about as many tets as a fine strip of surface that is this many sizes wide. */
const STRIP_OF_CURVE = 15;
/** An error lists at most this many of the names that there are. */
const MOST_LISTED = 12;

/** The materials, the patches or the curves of a mesh. */
interface Kind {
  dimension: 1 | 2 | 3;
  numbers: Set<number>;
  names: LabelNames;
  /** The triangles of one. Those of a material are its closed boundary, and those of a curve are flat. */
  surfaceOf: (label: number) => Surface;
}

/** A material, a patch or a curve that is to be fine. */
interface Source {
  dimension: number;
  surface: Surface;
  size: number;
}

function kindsOf({ curves }: Job, editor: Editor, labelling: Labelling): Kind[] {
  const { labels, opposite } = editor.mesh;
  const { points, triangles, patches: tags, halfFaces } = wallsOf(editor.mesh);
  const walls = sequence(tags.length).filter((wall) => tags[wall] !== HULL);
  const behind = (wall: number): number => labels[halfFaces[wall] >> 2];
  const inFront = (wall: number): number => labels[opposite[halfFaces[wall]] >> 2];
  const patchOf = (wall: number): number => labelling.patchOfTag[tags[wall]];
  const cornersWhere = (passes: (wall: number) => boolean): Int32Array =>
    pickRows(triangles, 3, walls.filter(passes));
  const materials: Kind = {
    dimension: 3,
    numbers: new Set([...walls.map(behind), ...walls.map(inFront).filter((label) => label > 0)]),
    names: labelling.materialNames,
    surfaceOf(label) {
      const outward = cornersWhere((wall) => behind(wall) === label && inFront(wall) !== label);
      const inward = cornersWhere((wall) => inFront(wall) === label && behind(wall) !== label);
      return { points, triangles: Int32Array.from([...outward, ...inward.reverse()]) };
    },
  };
  const patches: Kind = {
    dimension: 2,
    numbers: new Set(walls.map(patchOf)),
    names: { 0: 'boundary', ...labelling.patchNames },
    surfaceOf: (label) => ({ points, triangles: cornersWhere((wall) => patchOf(wall) === label) }),
  };
  if (!curves) return [materials, patches];
  const linesOf = (label: number): Int32Array =>
    curves.lines.filter((_, at) => curves.labels?.[at >> 1] === label);
  const lines: Kind = {
    dimension: 1,
    numbers: new Set(curves.labels),
    names: curves.lineNames ?? {},
    surfaceOf: (label) => segmentsOf(curves.points, linesOf(label)),
  };
  return [materials, patches, lines];
}

/** All that has a name, or else the first that has it as its number. Throws `bad-option` if there is none. */
function findNamed(kinds: Kind[], key: string): { kind: Kind; label: number }[] {
  const all = kinds.flatMap((kind) => [...kind.numbers].map((label) => ({ kind, label })));
  const named = all.filter(({ kind, label }) => kind.names[label] === key);
  const numbered = all.filter(({ label }) => String(label) === key).slice(0, 1);
  if (named.length + numbered.length > 0) return named.length > 0 ? named : numbered;
  const known = [
    ...new Set(all.map(({ kind, label }) => JSON.stringify(kind.names[label] ?? label))),
  ];
  const listed = [...known.slice(0, MOST_LISTED), ...(known.length > MOST_LISTED ? ['…'] : [])];
  throw new TetkitError(
    'bad-option',
    `there is no patch, material or curve ${JSON.stringify(key)} to give a size; the mesh has ${listed.join(', ')}`,
  );
}

/** The size that a source asks for at each point. It holds for one layer of tets round it, and then grows by the grading. */
function sizesRound(job: Job, { dimension, surface, size }: Source): FieldFunction {
  const bvh = buildBvh(surface);
  const inside = dimension === 3 ? new Crossings(surface, () => 0, 1) : undefined;
  const reach = size + (job.sizing.most - size) / job.grading;
  const point = new Float64Array(3);
  const offset = new Float64Array(3);
  return (x, y, z) => {
    if (inside && inside.count(x, y, z)[0] > 0) return size;
    point[0] = x;
    point[1] = y;
    point[2] = z;
    if (nearestTriangleWithin(bvh, point, 0, reach, -1, offset) < 0) return Infinity;
    return size + job.grading * Math.max(0, Math.sqrt(dot3(offset, 0, offset, 0)) - size);
  };
}

/** Samples that stand for the tets at a source. */
function samplesOf({ dimension, surface, size }: Source, sizeAt: FieldFunction): SizeSample[] {
  const { points, triangles } = surface;
  if (dimension === 1) {
    return Array.from({ length: triangles.length / 3 }, (_, t) => {
      const [a, b] = triangles.subarray(3 * t);
      const area = STRIP_OF_CURVE * size * distanceBetween(points, a, b);
      return { point: points.subarray(3 * a, 3 * a + 3), size, volume: 0, area };
    });
  }
  const box = Float64Array.from(boundingBox(points, triangles));
  const isFine = ([x, y, z]: Float64Array): boolean => sizeAt(x, y, z) === size;
  const within = dimension === 3 ? sampleVolume(() => size, box, isFine) : [];
  return [...within, ...sampleArea(() => size, surface)];
}

/**
 * The job's sizing, made finer as the option `sizeOf` asks. It is found from the labelled mesh, since only that has
 * the regions, and the parts of patches that bound something. Throws `limit-exceeded` if it needs too many tets.
 */
export function withSizesOfNames(job: Job, editor: Editor, labelling: Labelling): Sizing {
  const { sizing, scale, options } = job;
  const entries = Object.entries(options.sizeOf ?? {});
  if (entries.length === 0) return sizing;
  const kinds = kindsOf(job, editor, labelling);
  const sources = entries
    .flatMap(([key, length]) =>
      findNamed(kinds, key).map((found) => ({ ...found, size: length * scale })),
    )
    .filter(({ size }) => size < sizing.most)
    .map(({ kind, label, size }) => ({
      dimension: kind.dimension,
      surface: kind.surfaceOf(label),
      size,
    }));

  const limits = sources.map((source) => sizesRound(job, source));
  checkSamples(
    sources.flatMap((source, n) => samplesOf(source, limits[n])),
    job,
  );
  const at: FieldFunction = (x, y, z) => {
    let size = sizing.at?.(x, y, z) ?? sizing.most;
    for (const limit of limits) size = Math.min(size, limit(x, y, z));
    return size;
  };
  return { most: sizing.most, at };
}
