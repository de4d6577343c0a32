import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';

/** A number, or a vector of three. */
export type Value = number | ArrayLike<number>;

/** A constant or a function of position. On a boundary the function also gets the outward unit normal. */
export type Given<T extends Value = number> =
  T | ((x: number, y: number, z: number, normal: ArrayLike<number>) => T);

/** One thing everywhere, or one for each material or patch, by name or number. */
export type ByLabel<T> = T | Readonly<Record<string | number, T>>;

/** The most labels that a message lists, which keeps it to a line or two. */
const MAX_LISTED = 20;

/** Whether something is given label by label. A vector is an object too, but is one thing. */
export function isRecord<T extends Given<Value>>(given: ByLabel<T>): given is Record<string, T> {
  if (typeof given !== 'object') return false;
  const isVector = 'length' in given && typeof given[0] === 'number' && given.length === 3;
  return !isVector;
}

/** The labels of the cells of a dimension, rising: the patches or the materials. */
function labelsPresent({ cellTypes, labels }: HybridMesh, dimension: 2 | 3): number[] {
  const found = new Set<number>();
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cellShape(cellTypes[cell]).dimension === dimension) found.add(labels?.[cell] ?? 0);
  }
  return [...found].sort((a, b) => a - b);
}

/** Those of the labels `present` that a key names, or else numbers. Throws `bad-option` if there are none. */
function labelsOfKey(
  mesh: HybridMesh,
  kind: 'material' | 'patch',
  present: number[],
  key: string,
): number[] {
  const names = (kind === 'material' ? mesh.materialNames : mesh.patchNames) ?? {};
  const named = present.filter((label) => names[label] === key);
  if (named.length > 0) return named;
  const numbered = present.filter((label) => String(label) === key);
  if (numbered.length > 0) return numbered;
  const choices = present
    .slice(0, MAX_LISTED)
    .map((label) => JSON.stringify(names[label] ?? label));
  throw new TetkitError(
    'bad-option',
    `the mesh has no ${kind} ${JSON.stringify(key)}; it has ${choices.join(', ') || 'none'}`,
  );
}

/** A patch's name, or else its number, for a message. */
export function patchName(mesh: HybridMesh, patch: number): string {
  return JSON.stringify(mesh.patchNames?.[patch] ?? patch);
}

/** What a record gives for each patch that it names. */
export function byPatch<T>(
  mesh: HybridMesh,
  record: Readonly<Record<string, T>>,
): Map<number | undefined, T> {
  const present = labelsPresent(mesh, 2);
  const chosen = new Map<number | undefined, T>();
  for (const [key, thing] of Object.entries(record)) {
    for (const patch of labelsOfKey(mesh, 'patch', present, key)) chosen.set(patch, thing);
  }
  return chosen;
}

/** What is given for each material. One that a record leaves out gets `fallback`, or without that, is an error. */
export function byMaterial<T extends Given<Value>>(
  mesh: HybridMesh,
  what: string,
  given: ByLabel<T>,
  fallback?: T,
): (label: number) => T {
  if (!isRecord(given)) return () => given;
  const present = labelsPresent(mesh, 3);
  const entries = Object.entries(given).map(([key, thing]) => ({
    labels: labelsOfKey(mesh, 'material', present, key),
    thing,
  }));
  const chosen = new Map<number, T>();
  for (const label of present) {
    const thing = entries.find(({ labels }) => labels.includes(label))?.thing ?? fallback;
    if (thing === undefined) {
      throw new TetkitError(
        'bad-option',
        `${what} has no value for material ${JSON.stringify(mesh.materialNames?.[label] ?? label)}`,
      );
    }
    chosen.set(label, thing);
  }
  return (label) => chosen.get(label) as T;
}

/** The point at `points[at]`, for a message. */
export function formatPoint(points: Float64Array, at: number): string {
  return Array.from(points.subarray(at, at + 3), (x) => Number(x.toPrecision(6))).join(', ');
}

/** What a function gets as its normal away from the boundary. */
const NO_NORMAL = [0, 0, 0];

/** Component `k` of a value that should have `width` of them; NaN if it has not. */
function componentOf(value: Value | undefined, width: number, k: number): number {
  if (typeof value === 'number') return width === 1 || value === 0 ? value : NaN;
  return value?.length === width ? value[k] : NaN;
}

/** `width` numbers at each of some points; the number 0 serves as a vector too. Throws `bad-field` where one is missing or not finite. */
export function sampleGiven(
  what: string,
  given: Given<Value>,
  width: number,
  points: Float64Array,
  normals?: Float64Array,
  out = new Float64Array((width * points.length) / 3),
): Float64Array {
  let to = 0;
  for (let at = 0; at < points.length; at += 3) {
    let value = given;
    if (typeof value === 'function') {
      const normal = normals?.subarray(at, at + 3) ?? NO_NORMAL;
      value = value(points[at], points[at + 1], points[at + 2], normal);
    }
    for (let k = 0; k < width; k++) {
      const component = componentOf(value, width, k);
      if (!Number.isFinite(component)) {
        const wanted = width === 1 ? 'a finite number' : 'three finite numbers';
        throw new TetkitError(
          'bad-field',
          `${what} is not ${wanted} at (${formatPoint(points, at)})`,
        );
      }
      out[to++] = component;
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
export function requirePositiveCoefficient(
  mesh: HybridMesh,
  what: string,
  given: ByLabel<Given>,
): { least: number; greatest: number } {
  const { cells, cellOffsets, cellTypes, points, labels } = mesh;
  const inMaterial = byMaterial(mesh, what, given);
  const middle = new Float64Array(3);
  const sample = new Float64Array(1);
  let least = Infinity;
  let greatest = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const { dimension, corners } = cellShape(cellTypes[cell]);
    if (dimension < 3) continue;
    middle.fill(0);
    for (let at = cellOffsets[cell]; at < cellOffsets[cell] + corners; at++) {
      for (let k = 0; k < 3; k++) middle[k] += points[3 * cells[at] + k] / corners;
    }
    sampleGiven(what, inMaterial(labels?.[cell] ?? 0), 1, middle, undefined, sample);
    const value = sample[0];
    if (value <= 0) {
      throw new TetkitError(
        'bad-field',
        `${what} is ${value} in cell ${cell}; it must be positive`,
      );
    }
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return { least, greatest };
}
