import { cellShape, TetkitError, type DataArray, type HybridMesh } from '@tetkit/core';
import { NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { quote } from './bytes/errors.js';
import { asInt32 } from './bytes/scalars.js';
import { listNames, warnDropped } from './losses.js';
import type { ReadOptions } from './options.js';

/** What other programs call the array of materials, as {@link plainName} spells it. Of several, the earliest counts. */
const USUAL_NAMES = [
  'materialid',
  'material',
  'matid',
  'cellentityid',
  'gmshphysical',
  'meditref',
  'tetgenref',
  'modelregionid',
  'regionid',
  'region',
  'subdomainid',
  'subdomain',
  'blockid',
  'elemtag',
  'attribute',
  'label',
];

/** A name in lower case, without punctuation or a plural's `s`. */
function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]|s$/g, '');
}

/** A copy of an array's values, if it has one whole number for each cell. */
function labelsIn({ components, values }: DataArray): Int32Array | undefined {
  return components === 1 ? asInt32(values)?.slice() : undefined;
}

function highestDimension({ cellTypes }: HybridMesh): number {
  return cellTypes.reduce((most, type) => Math.max(most, cellShape(type).dimension), 0);
}

/**
 * Gives a solid mesh without labels those of a cell array with a usual name. The array stays a field too, which is how
 * it is written back under its own name: an edit takes each cell's fields from a cell with the same label.
 */
export function adoptUsualArray(mesh: HybridMesh): void {
  if (mesh.labels || !mesh.cellData || highestDimension(mesh) < 3) return;
  for (const wanted of USUAL_NAMES) {
    const array = mesh.cellData.find(({ name }) => plainName(name) === wanted);
    const labels = array && labelsIn(array);
    if (!labels) continue;
    mesh.labels = labels;
    return;
  }
}

function requireLabels({ cellData = [] }: HybridMesh, name: string): Int32Array {
  const array = cellData.find((other) => other.name === name);
  if (!array) {
    const known = listNames(cellData.map((other) => other.name));
    throw new TetkitError(
      'bad-option',
      `there is no cell array ${quote(name)} to take materials from; the file has ${known || 'none'}`,
    );
  }
  const labels = labelsIn(array);
  if (labels) return labels;
  throw new TetkitError(
    'bad-option',
    `the cell array ${quote(name)} cannot give materials, since it is not one whole number for each cell`,
  );
}

/** Takes the labels from the cell array that the user has named. If the mesh has labels already, its patches keep theirs. */
export function adoptNamedArray(mesh: HybridMesh, name: string, options: ReadOptions): void {
  const labels = requireLabels(mesh, name);
  const own = mesh.labels;
  mesh.labels = labels;
  if (!own) return;

  const dimension = highestDimension(mesh);
  for (let cell = 0; cell < labels.length; cell++) {
    if (cellShape(mesh.cellTypes[cell]).dimension < dimension) labels[cell] = own[cell];
  }
  if (labels.every((label, cell) => label === own[cell])) return;
  const key = NAMES_BY_DIMENSION[dimension];
  const names = Object.values(mesh[key] ?? {});
  warnDropped(options, "the file's own labels", names, `${quote(name)} takes their place`);
  if (mesh[key]) mesh[key] = {};
}
