import {
  boundingBox,
  boxDiagonal,
  type DataArray,
  type Surface,
  type TaggedLines,
} from '@tetkit/core';
import { areaNormal, pickRows, sequence } from '@tetkit/core/internal';
import { scalarOf, type Scalar } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { encodeName, fitLabels } from '../label-comments.js';
import { namer, shorten, warnLosses } from '../losses.js';
import type { WriteOptions } from '../write-options.js';
import { PLY_TYPES, PLY_VECTORS } from './ply-header.js';
import { HEADER_BYTES } from './read-stl.js';

const SETS = ['pointSets', 'cellSets'] as const;

/** Readers take a line into a buffer of 256 bytes, and the rest of a longer one for data. */
const MAX_NAME_BYTES = 230;

function cleanWord(name: string): string {
  return shorten(name.replace(/[\s\p{C}#\\]/gu, '_'), MAX_NAME_BYTES);
}

/** The patches in the order of their numbers, each with a name that is one word. */
function namedPatches(
  { triangles, patches, patchNames }: Surface,
  options: WriteOptions,
): { name: string; cells: Int32Array }[] {
  const fit = namer(cleanWord, options, { wanted: Object.values(patchNames ?? {}) });
  return cellsByLabel(patches, sequence(triangles.length / 3)).map(({ label, cells }) => ({
    cells,
    name: patches
      ? fit(patchNames?.[label] || `patch${label}`, { madeUp: !patchNames?.[label], kind: 'patch' })
      : '',
  }));
}

/** Rounding may move a point by this share of the diagonal: more than it does near the origin, and too little to see. */
const MAX_ROUNDING = 1e-6;

/** Whether 32-bit coordinates would distort the surface. */
function needsDoubles({ points }: Surface): boolean {
  const limit = MAX_ROUNDING * boxDiagonal(boundingBox(points));
  return points.some((value) => !(Math.abs(Math.fround(value) - value) <= limit));
}

/** Binary STL has no names and only 32-bit numbers, so by default text is written where either would lose something. */
export function* writeStl(surface: Surface, options: WriteOptions): Chunks {
  const imprecise = needsDoubles(surface);
  const binary = options.encoding ? options.encoding !== 'ascii' : !surface.patches && !imprecise;
  warnLosses(
    { ...surface, labels: surface.patches },
    binary ? 'binary STL' : 'STL',
    ['pointData', 'cellData', ...SETS, ...(binary ? (['labels', 'patchNames'] as const) : [])],
    options,
  );
  if (binary && imprecise) {
    options.onWarning?.({
      code: 'precision-lost',
      message: 'binary STL has 32-bit coordinates, which distort this surface; write it as text',
    });
  }
  const out = new Writer(binary);
  const corners = pickRows(surface.points, 3, surface.triangles);
  const normal = new Float64Array(3);
  function writeFacet(t: number): void {
    const area = areaNormal(corners, 9 * t, normal) || 1;
    for (let k = 0; k < 3; k++) normal[k] /= area;
    if (binary) {
      out.row(normal, 0, 3, 'Float32').row(corners, t, 9, 'Float32').number(0, 'UInt16');
      return;
    }
    out.text('facet normal ').row(normal, 0, 3, 'Float32').endRow().line(' outer loop');
    for (let k = 3 * t; k < 3 * t + 3; k++) {
      out.text('  vertex ').row(corners, k, 3, 'Float64').endRow();
    }
    out.text(' endloop\nendfacet');
  }
  if (binary) {
    out.text('tetkit'.padEnd(HEADER_BYTES)).number(corners.length / 9, 'UInt32');
    yield* out.rows(corners.length / 9, writeFacet);
  } else {
    // Even a file with no facets has one solid.
    const solids = corners.length > 0 ? namedPatches(surface, options) : [{ name: '', cells: [] }];
    for (const { name, cells } of solids) {
      out.line(`solid ${name}`.trimEnd());
      yield* out.rows(cells.length, (row) => writeFacet(cells[row]));
      out.line(`endsolid ${name}`.trimEnd());
    }
  }
  yield out.take();
}

function* writePolylines(
  out: Writer,
  { lines, labels, lineNames = {} }: TaggedLines,
  options: WriteOptions,
): Chunks {
  const fit = namer(cleanWord, options, { wanted: Object.values(lineNames) });
  for (const { label, cells } of cellsByLabel(labels, sequence(lines.length / 2))) {
    const name = lineNames[label];
    out.line(`g ${fit(name || `lines${label}`, { madeUp: !name, kind: 'curve' })}`);
    yield* out.rows(cells.length, (row) =>
      out.text(`l ${lines[2 * cells[row]] + 1} ${lines[2 * cells[row] + 1] + 1}`),
    );
  }
}

/** Patches become groups, and so do `curves` over the same points. The point fields `normal` and `color` are kept. */
export function* writeObj(surface: Surface, options: WriteOptions, curves?: TaggedLines): Chunks {
  const { points, triangles, pointData = [] } = surface;
  const [normal, color] = ['normal', 'color'].map((wanted) =>
    pointData.find(({ name, components }) => name === wanted && components === 3),
  );
  warnLosses(
    { ...surface, pointData: pointData.filter((field) => field !== normal && field !== color) },
    'OBJ',
    ['pointData', 'cellData', ...SETS],
    options,
  );
  const shades =
    color?.values instanceof Uint8Array
      ? Float64Array.from(color.values, (byte) => byte / 255)
      : color?.values;
  const out = new Writer();
  yield* out.rows(points.length / 3, (v) => {
    out.text('v ').row(points, v, 3, 'Float64');
    if (shades) out.row(shades, v, 3, 'Float64');
  });
  if (normal) {
    yield* out.rows(points.length / 3, (v) => out.text('vn ').row(normal.values, v, 3, 'Float64'));
  }
  for (const { name, cells } of namedPatches(surface, options)) {
    if (name) out.line(`g ${name}`);
    yield* out.rows(cells.length, (row) => {
      out.text('f');
      for (let at = 3 * cells[row]; at < 3 * cells[row] + 3; at++) {
        out.text(' ').digits(triangles[at] + 1);
        if (normal) out.text('//').digits(triangles[at] + 1);
      }
    });
  }
  if (curves) yield* writePolylines(out, curves, options);
  yield out.take();
}

/** Declares a property for each component of the fields, and returns what writes a row of them. */
function declareProperties(
  out: Writer,
  fields: DataArray[],
  taken: string[],
  options: WriteOptions,
): (row: number) => void {
  const clean = (name: string): string =>
    name
      .replace(/[^\w.:-]/g, '_')
      .replace(/(end)_(header)/gi, '$1-$2')
      .slice(0, MAX_NAME_BYTES);
  const fit = namer(clean, options, { taken, wanted: fields.map(({ name }) => name) });
  const types: Scalar[] = fields.map(({ values }) => scalarOf(values));
  fields.forEach(({ name, components }, n) => {
    const parts = Object.hasOwn(PLY_VECTORS, name) && components >= 3 ? PLY_VECTORS[name] : [];
    for (let k = 0; k < components; k++) {
      const numbered = components > 1 ? `${name}_${k}` : name;
      out.line(`property ${PLY_TYPES[types[n]]} ${fit(parts[k] ?? numbered)}`);
    }
  });
  return (row) =>
    fields.forEach(({ values, components }, n) => out.row(values, row, components, types[n]));
}

/** Fields become properties. Patches are the face property `patch`, named in comments. */
export function* writePly(surface: Surface, options: WriteOptions): Chunks {
  const { points, triangles, patches, patchNames = {}, pointData = [], cellData = [] } = surface;
  warnLosses(surface, 'PLY', SETS, options);
  const out = new Writer(options.encoding !== 'ascii');
  out.line(`ply\nformat ${out.binary ? 'binary_little_endian' : 'ascii'} 1.0`);
  const named = Object.entries(patchNames).map(([label, name]) => ({ label, name }));
  for (const { label, name } of fitLabels(named, options)) {
    out.line(
      `comment patch ${label} ${encodeName(name).replace(/end_header/gi, (word) => word.replace('_', '%5F'))}`,
    );
  }
  out.line(
    `element vertex ${points.length / 3}\nproperty double x\nproperty double y\nproperty double z`,
  );
  const writePointData = declareProperties(out, pointData, ['x', 'y', 'z'], options);
  out.line(`element face ${triangles.length / 3}\nproperty list uchar int vertex_indices`);
  const writeCellData = declareProperties(
    out,
    [...(patches ? [{ name: 'patch', components: 1, values: patches }] : []), ...cellData],
    ['vertex_indices'],
    options,
  );
  out.line('end_header');
  yield* out.rows(points.length / 3, (v) => {
    out.row(points, v, 3, 'Float64');
    writePointData(v);
  });
  yield* out.rows(triangles.length / 3, (t) => {
    out.number(3, 'UInt8').row(triangles, t, 3, 'Int32');
    writeCellData(t);
  });
  yield out.take();
}
