import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';

/** A number, or a vector of three. */
export type Value = number | ArrayLike<number>;

/** A constant or a function of position. On a boundary the function also gets the outward unit normal. */
export type Given<T extends Value = number> =
  T | ((x: number, y: number, z: number, normal: ArrayLike<number>) => T);

/** One thing everywhere, or one for each material or patch, by name or number. */
export type ByLabel<T> = T | Readonly<Record<string | number, T>>;

export function isRecord<T extends Given<Value>>(given: ByLabel<T>): given is Record<string, T> {
  return (
    typeof given === 'object' &&
    !('length' in given && typeof given[0] === 'number' && given.length === 3)
  );
}

/** The labels that each of some keys stands for. Throws `bad-option` for a key that the mesh does not have. */
function labelsOf(
  mesh: HybridMesh,
  dimension: 2 | 3,
  keys: string[],
): { present: number[]; byKey: number[][] } {
  const names = (dimension === 3 ? mesh.materialNames : mesh.patchNames) ?? {};
  const found = new Set<number>();
  mesh.cellTypes.forEach(
    (type, cell) => cellShape(type).dimension === dimension && found.add(mesh.labels?.[cell] ?? 0),
  );
  const present = [...found].sort((a, b) => a - b);
  const byKey = keys.map((key) => {
    const named = present.filter((label) => names[label] === key);
    const labels = named.length > 0 ? named : present.filter((label) => String(label) === key);
    if (labels.length > 0) return labels;
    const choices = present
      .slice(0, 20)
      .map((label) => JSON.stringify(names[label] ?? label))
      .join(', ');
    throw new TetkitError(
      'bad-option',
      `the mesh has no ${dimension === 3 ? 'material' : 'patch'} ${JSON.stringify(key)}; it has ${choices || 'none'}`,
    );
  });
  return { present, byKey };
}

export function byPatch<T>(
  mesh: HybridMesh,
  record: Readonly<Record<string, T>>,
): Map<number | undefined, T> {
  const things = Object.values(record);
  return new Map(
    labelsOf(mesh, 2, Object.keys(record)).byKey.flatMap((labels, n) =>
      labels.map((label) => [label, things[n]]),
    ),
  );
}

/** What is given for each material. One that a record leaves out gets `fallback`, or without that, is an error. */
export function byMaterial<T extends Given<Value>>(
  mesh: HybridMesh,
  what: string,
  given: ByLabel<T>,
  fallback?: T,
): (label: number) => T {
  if (!isRecord(given)) return () => given;
  const { present, byKey } = labelsOf(mesh, 3, Object.keys(given));
  const things = Object.values(given);
  const chosen = new Map(
    present.map((label) => [
      label,
      things[byKey.findIndex((labels) => labels.includes(label))] ?? fallback,
    ]),
  );
  const missing = present.find((label) => chosen.get(label) === undefined);
  if (missing !== undefined) {
    throw new TetkitError(
      'bad-option',
      `${what} has no value for material ${JSON.stringify(mesh.materialNames?.[missing] ?? missing)}`,
    );
  }
  return (label) => chosen.get(label) as T;
}

const NO_NORMAL = [0, 0, 0];

/** `width` numbers at each of some points; the number 0 serves as a vector too. Throws `bad-field` where one is missing or not finite. */
export function sampleGiven(
  what: string,
  given: Given<Value>,
  width: number,
  points: Float64Array,
  normals?: Float64Array,
  out = new Float64Array((width * points.length) / 3),
): Float64Array {
  for (let at = 0, to = 0; at < points.length; at += 3) {
    const value =
      typeof given === 'function'
        ? given(
            points[at],
            points[at + 1],
            points[at + 2],
            normals?.subarray(at, at + 3) ?? NO_NORMAL,
          )
        : given;
    for (let k = 0; k < width; k++) {
      const number =
        typeof value === 'number'
          ? width === 1 || value === 0
            ? value
            : NaN
          : value?.length === width
            ? value[k]
            : NaN;
      if (!Number.isFinite(number)) {
        const place = Array.from(points.subarray(at, at + 3), (x) => Number(x.toPrecision(6))).join(
          ', ',
        );
        throw new TetkitError(
          'bad-field',
          `${what} is not ${width === 1 ? 'a finite number' : 'three finite numbers'} at (${place})`,
        );
      }
      out[to++] = number;
    }
  }
  return out;
}

/** Applies a function to a scalar coefficient, wherever it is given. */
export function mapCoefficient(
  given: ByLabel<Given>,
  change: (value: number) => number,
): ByLabel<Given> {
  const changeOne = (one: Given): Given =>
    typeof one === 'number' ? change(one) : (x, y, z, normal) => change(one(x, y, z, normal));
  return isRecord(given)
    ? Object.fromEntries(Object.entries(given).map(([key, one]) => [key, changeOne(one)]))
    : changeOne(given);
}

/** The least and the greatest value of a coefficient at the middles of the solids. Throws `bad-field` unless it is positive. */
export function positiveRange(
  mesh: HybridMesh,
  what: string,
  given: ByLabel<Given>,
): [number, number] {
  const { cells, cellOffsets, points, labels } = mesh;
  const inMaterial = byMaterial(mesh, what, given);
  const middle = new Float64Array(3);
  const value = new Float64Array(1);
  const range: [number, number] = [Infinity, 0];
  mesh.cellTypes.forEach((type, cell) => {
    const { dimension, corners } = cellShape(type);
    if (dimension < 3) return;
    middle.fill(0);
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) {
      for (let k = 0; k < 3; k++) middle[k] += points[3 * cells[at] + k] / corners;
    }
    if (sampleGiven(what, inMaterial(labels?.[cell] ?? 0), 1, middle, undefined, value)[0] <= 0) {
      throw new TetkitError(
        'bad-field',
        `${what} is ${value[0]} in cell ${cell}; it must be positive`,
      );
    }
    range[0] = Math.min(range[0], value[0]);
    range[1] = Math.max(range[1], value[0]);
  });
  return range;
}
