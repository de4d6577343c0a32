import { cellShape, TetkitError, type DataArray, type HybridMesh } from '@tetkit/core';
import { NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { quote } from './bytes/errors.js';
import { asInt32 } from './bytes/scalars.js';
import { listNames, warnDropped } from './losses.js';
import type { ReadOptions } from './options.js';

/** What meshers call the tags of their cells, as {@link plainName} spells it. On faces they are patches. */
const TAG_NAMES = [
  'cellentityid',
  'gmshphysical',
  'meditref',
  'tetgenref',
  'su2tag',
  'nastranref',
  'netgenindex',
  'ugridref',
  'avsucdmaterial',
  'celltag',
];

/** The arrays that may hold the materials of a solid. Of several, the earliest counts. */
const MATERIAL_NAMES = [
  'materialid',
  'material',
  'matid',
  ...TAG_NAMES,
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

/** Those for the patches of a surface. SimVascular's comes first. */
const PATCH_NAMES = ['modelfaceid', ...TAG_NAMES];

/** meshio's name for Gmsh's entities, which are the only regions of a model without physical groups. */
const ENTITY_NAME = 'gmshgeometrical';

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
 * Gives a mesh without labels those of a cell array with a usual name. The array stays a field too, which is how
 * it is written back under its own name: an edit takes each cell's fields from a cell with the same label.
 */
export function adoptUsualArray(mesh: HybridMesh): void {
  const { cellData } = mesh;
  if (mesh.labels || !cellData) return;
  const labelsNamed = (wanted: string): Int32Array | undefined => {
    const array = cellData.find(({ name }) => plainName(name) === wanted);
    return array && labelsIn(array);
  };
  const names = highestDimension(mesh) === 3 ? MATERIAL_NAMES : PATCH_NAMES;
  const found = [...names, ENTITY_NAME].flatMap((name) => labelsNamed(name) ?? []);
  // meshio writes its tags even where the source had none, as zeros.
  const labels = found.find((values) => values.some((label) => label !== 0)) ?? found.at(0);
  if (labels) mesh.labels = labels;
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
