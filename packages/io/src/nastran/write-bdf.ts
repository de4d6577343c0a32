import {
  boundingBox,
  boxDiagonal,
  cellShape,
  CellType,
  TetkitError,
  type HybridMesh,
} from '@tetkit/core';
import { cellsWhere } from '@tetkit/core/internal';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { commentNames, encodeName, labelComments } from '../label-comments.js';
import { warnCellsDropped, warnLosses } from '../losses.js';
import { cellsByType, foreignCell } from '../node-orders.js';
import { MAX_GROUP_NUMBER } from '../solver-mesh.js';
import type { WriteOptions } from '../write-options.js';
import {
  FIELDS_PER_LINE,
  LARGE_FIELD,
  nastranCells,
  SET_MARK,
  SMALL_FIELD,
} from './nastran-cells.js';

/** Rounding may move a point by this share of the diagonal without a warning. */
const MAX_ROUNDING = 1e-7;

/** As many digits as fit a large field, with the decimal point that marks a real number. */
function realField(value: number): string {
  const withPoint = (text: string): string =>
    (text.includes('.') ? text : text.replace(/e|$/, '.$&')).toUpperCase();
  let text = withPoint(String(value));
  for (let digits = LARGE_FIELD - 1; text.length > LARGE_FIELD; digits--) {
    text = withPoint(value.toPrecision(digits));
    if (text.length > LARGE_FIELD) text = withPoint(value.toExponential(digits - 1));
  }
  return text.padEnd(LARGE_FIELD);
}

/** A card in small fields, on as many lines as it needs, without its last line end. */
function writeCard(out: Writer, name: string, fields: (number | string)[]): void {
  out.text(name.padEnd(SMALL_FIELD));
  for (let k = 0; k < fields.length; k++) {
    if (k > 0 && k % FIELDS_PER_LINE === 0) out.text(`+\n${'+'.padEnd(SMALL_FIELD)}`);
    out.text(String(fields[k]).padEnd(SMALL_FIELD));
  }
}

function* writeGrids(out: Writer, { points }: HybridMesh, options: WriteOptions): Chunks {
  let rounding = 0;
  const field = (at: number): string => {
    const text = realField(points[at]);
    rounding = Math.max(rounding, Math.abs(Number(text) - points[at]));
    return text;
  };
  yield* out.rows(points.length / 3, (v) => {
    // The field after the number is blank, which means the basic coordinate system.
    out.text('GRID*'.padEnd(SMALL_FIELD)).text(String(v + 1).padEnd(2 * LARGE_FIELD));
    out.line(`${field(3 * v)}${field(3 * v + 1)}*`);
    out.text('*'.padEnd(SMALL_FIELD)).text(field(3 * v + 2));
  });
  if (points.length > 3 && rounding > MAX_ROUNDING * boxDiagonal(boundingBox(points))) {
    options.onWarning?.({
      code: 'precision-lost',
      message: `Nastran's ${LARGE_FIELD} characters round a coordinate by up to ${rounding.toPrecision(2)}; move the mesh nearer to the origin`,
    });
  }
}

/** Sets are numbered from 1, and named in comments. */
function* writeSets(out: Writer, mesh: HybridMesh, options: WriteOptions): Chunks {
  const isElement = (cell: number): boolean => mesh.cellTypes[cell] !== CellType.vertex;
  const kinds = {
    GRID: mesh.pointSets ?? [],
    ELEM: (mesh.cellSets ?? []).map(({ name, indices }) => ({
      name,
      indices: indices.filter(isElement),
    })),
  };
  let number = 0;
  for (const [kind, all] of Object.entries(kinds)) {
    const sets = all.filter(({ indices }) => indices.length > 0);
    const names = commentNames(sets, options);
    yield* out.rows(sets.length, (n) => {
      number++;
      out.line(`$ ${SET_MARK} ${number} ${encodeName(names[n])}`);
      writeCard(out, 'SET3', [number, kind, ...sets[n].indices.map((index) => index + 1)]);
    });
  }
}

/** The property of each cell: its label, and for a face the offset too. */
function propertiesOf(mesh: HybridMesh, { patchOffset = 0 }: WriteOptions): Int32Array {
  if (!(Number.isInteger(patchOffset) && patchOffset >= 0)) {
    throw new TetkitError(
      'bad-option',
      `patchOffset must be a whole number from 0 up, not ${patchOffset}`,
    );
  }
  return Int32Array.from(mesh.cellTypes, (type, cell) => {
    const property =
      (mesh.labels?.[cell] ?? 0) + (cellShape(type).dimension === 2 ? patchOffset : 0);
    if (String(property).length <= SMALL_FIELD) return property;
    throw new TetkitError(
      'unsupported',
      `cell ${cell} has the number ${property}, and Nastran's end at ${MAX_GROUP_NUMBER}; give its group a lower one`,
    );
  });
}

/** The mesh with its labels as they are written. */
function withProperties(mesh: HybridMesh, options: WriteOptions): HybridMesh {
  const patchNames = Object.entries(mesh.patchNames ?? {}).map(
    ([label, name]): [number, string] => [Number(label) + (options.patchOffset ?? 0), name],
  );
  return {
    ...mesh,
    labels: propertiesOf(mesh, options),
    patchNames: Object.fromEntries(patchNames),
    vertexNames: {},
  };
}

const SHARED_PROPERTIES =
  '$ A patch has the number of a material. --patch-offset keeps them apart.';

/** Whether a face has the property of a solid. Numbers never change unasked, so the file only says so. */
function sharesProperties(mesh: HybridMesh): boolean {
  const [ofFaces, ofSolids] = [2, 3].map((own) =>
    cellsWhere(mesh, (dimension) => dimension === own).map((cell) => mesh.labels?.[cell] ?? 0),
  );
  const materials = new Set(ofSolids);
  return ofFaces.some((label) => materials.has(label));
}

function warnOfLosses(mesh: HybridMesh, options: WriteOptions): void {
  warnLosses(mesh, 'Nastran', ['pointData', 'cellData'], options);
  const vertices = cellsWhere(mesh, (dimension) => dimension === 0);
  warnCellsDropped(mesh, vertices, 'Nastran has no element for a bare point', options);
  const curved = cellsWhere(mesh, (_, type) => type === CellType.line3).length;
  if (curved === 0) return;
  options.onWarning?.({
    code: 'first-order',
    message: `${curved} three-node lines are written by their ends, since a CROD has no middle node`,
  });
}

/**
 * Bulk data. A label is a property number, and each material has a PSOLID that refers to the
 * material of the same number. Faces are shell elements and lines are rods. Names are comments.
 */
export function* writeBdf(given: HybridMesh, options: WriteOptions): Chunks {
  const reduced = [
    { ...foreignCell('CROD', 'line'), type: CellType.line3 },
    foreignCell('', 'vertex'),
  ];
  const byType = cellsByType(given, [...nastranCells(), ...reduced], 'Nastran');
  if (Math.max(given.points.length / 3, given.cellTypes.length) > MAX_GROUP_NUMBER) {
    throw new TetkitError(
      'limit-exceeded',
      `Nastran numbers at most ${MAX_GROUP_NUMBER} points or cells; write Exodus instead`,
    );
  }
  warnOfLosses(given, options);
  const mesh = withProperties(given, options);
  const { cells, cellOffsets, cellTypes, labels } = mesh;

  const out = new Writer();
  if (sharesProperties(mesh)) out.line(SHARED_PROPERTIES);
  out.line(`$ Bulk data from tetkit\n${labelComments('$', mesh, options)}BEGIN BULK`);
  const materials = cellsByLabel(
    labels,
    cellsWhere(mesh, (dimension) => dimension === 3),
  );
  yield* out.rows(materials.length, (n) =>
    writeCard(out, 'PSOLID', [materials[n].label, materials[n].label]),
  );
  yield* writeGrids(out, mesh, options);
  const elements = cellsWhere(mesh, (dimension) => dimension > 0);
  yield* out.rows(elements.length, (row) => {
    const cell = elements[row];
    const { key, toFile } = byType[cellTypes[cell]];
    const nodes = toFile.map((node) => cells[cellOffsets[cell] + node] + 1);
    writeCard(out, key, [cell + 1, labels?.[cell] ?? 0, ...nodes]);
  });
  yield* writeSets(out, mesh, options);
  yield out.line('ENDDATA').take();
}
