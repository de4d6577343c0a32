import type { LabelNames, Surface } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { centroidOf, sixVolumesOf } from '../insertion/tet-geometry.js';
import type { Job } from '../soup/job.js';
import type { Sheet } from '../soup/parts.js';

/** The part of a job that gives the names. */
interface Named extends Pick<Job, 'sheets' | 'epsilon'> {
  parts: { surface: Surface }[];
}

/** What is known of the tets with one label. */
interface Region {
  label: number;
  volume: number;
  centre: Float64Array;
  /** For each name, the volume of the cone from the centre to the walls that have it. An inner shell's is negative. */
  cones: Map<string | undefined, number>;
}

/** A part that has a name of its own lends it to all its walls. */
function nameOfSheet({ parts }: Named, { part, patch }: Sheet): string | undefined {
  const { materialName, patchNames } = parts[part].surface;
  return materialName ?? patchNames?.[patch];
}

function measureRegions(editor: Editor): Map<number, Region> {
  const { labels, slots } = editor.mesh;
  const regions = new Map<number, Region>();
  const centroid = new Float64Array(3);
  for (let t = 0; t < slots; t++) {
    if (!editor.isSolid(t)) continue;
    const label = labels[t];
    const region: Region = regions.get(label) ?? {
      label,
      volume: 0,
      centre: new Float64Array(3),
      cones: new Map(),
    };
    regions.set(label, region);
    const volume = sixVolumesOf(editor, t);
    centroidOf(editor, t, centroid);
    region.volume += volume;
    for (let k = 0; k < 3; k++) region.centre[k] += volume * centroid[k];
  }
  for (const { centre, volume } of regions.values()) centre.set(centre.map((x) => x / volume));
  return regions;
}

/** Adds each wall's cone to the regions on its sides. */
function measureCones(
  editor: Editor,
  nameAt: (point: Float64Array) => string | undefined,
  regions: Map<number, Region>,
): void {
  const { mesh } = editor;
  const { points, labels, opposite } = mesh;
  const normal = new Float64Array(3);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    const region = editor.isSolid(h >> 2) && regions.get(labels[h >> 2]);
    if (!region || labels[opposite[h] >> 2] === region.label) continue;
    const [a, b, c] = [0, 1, 2].map((k) => mesh.faceVertex(h, k));
    crossOf(points, a, b, c, normal);
    const middle = normal.map(
      (_, k) => (points[3 * a + k] + points[3 * b + k] + points[3 * c + k]) / 3,
    );
    const cone = middle.reduce((sum, x, k) => sum + (x - region.centre[k]) * normal[k], 0);
    const name = nameAt(middle);
    region.cones.set(name, (region.cones.get(name) ?? 0) + cone);
  }
}

/** The name of the walls that enclose more than half of a region, if they have one. */
function nameOf({ cones }: Region): string | undefined {
  const enclosed = [...cones.values()].reduce((sum, cone) => sum + Math.max(0, cone), 0);
  return [...cones].find(([, cone]) => cone > enclosed / 2)?.[0];
}

/** Names for labels from 1. Regions that have the same name, or none, get a number after it. */
function madeUnique(names: (string | undefined)[]): LabelNames {
  const counts = new Map<string | undefined, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const lastSuffix = new Map<string, number>();
  const unique: LabelNames = {};
  for (const [n, name] of names.entries()) {
    if (name !== undefined && counts.get(name) === 1) {
      unique[n + 1] = name;
      continue;
    }
    const stem = name ?? 'region';
    let suffix = (lastSuffix.get(stem) ?? 0) + 1;
    while (counts.has(`${stem}-${suffix}`)) suffix++;
    lastSuffix.set(stem, suffix);
    unique[n + 1] = `${stem}-${suffix}`;
  }
  return unique;
}

/**
 * Numbers the regions from 1, and returns their names. They go by the order of their names in the input, and then
 * by their centres' z, y and x, so that the numbers do not depend on the size. The outside comes last.
 * @param sheetAt - The sheet of the soup that is nearest to a point.
 */
export function nameRegions(
  job: Named,
  editor: Editor,
  sheetAt: (point: Float64Array) => number,
  outside: number | undefined,
): LabelNames {
  const regions = measureRegions(editor);
  const names = job.sheets.map((sheet) => nameOfSheet(job, sheet));
  measureCones(editor, (point) => names[sheetAt(point)], regions);
  const places = new Map([...new Set(names)].map((name, place) => [name, place]));
  const rank = (region: Region): number =>
    region.label === outside ? Infinity : (places.get(nameOf(region)) ?? places.size);
  const byCentre = (one: Region, other: Region): number =>
    [2, 1, 0]
      .map((k) => one.centre[k] - other.centre[k])
      .find((gap) => Math.abs(gap) > job.epsilon) ?? other.volume - one.volume;
  const ordered = [...regions.values()].sort((a, b) => rank(a) - rank(b) || byCentre(a, b));

  const { labels, slots } = editor.mesh;
  const numbers = new Map(ordered.map(({ label }, n) => [label, n + 1]));
  for (let t = 0; t < slots; t++) if (editor.isSolid(t)) labels[t] = numbers.get(labels[t]) ?? 0;
  return madeUnique(
    ordered.map((region) => (region.label === outside ? 'outside' : nameOf(region))),
  );
}
