import { cellShape, CellType, TetkitError, type HybridMesh } from '@tetkit/core';
import { cellsWhere, NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { namer, warnCellsDropped, warnLosses } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import { cellsByType, foreignCell } from '../node-orders.js';
import type { WriteOptions } from '../write-options.js';

/** SU2 uses VTK's type numbers and node order, at first order only. */
const NAMES = ['line', 'triangle', 'quad', 'tet', 'hexahedron', 'prism', 'pyramid'] as const;

/** Higher point numbers are refused before they can overflow, once those of earlier zones are added. */
const MAX_POINTS = 2 ** 30;

/** Markers become patches, and the zones of a file with several become materials. */
export function readSu2(bytes: Uint8Array): HybridMesh {
  const text = new Scanner(toUtf8(bytes), { comment: '%', separators: '=' });
  const builder = new MeshBuilder();
  const types = new Set<number>(NAMES.map((name) => CellType[name]));
  let dimension = 0;
  let zone = 0;
  /** Each zone numbers its points from 0. */
  let firstPoint = 0;
  let marker = 0;
  let markersLeft = 0;

  function readCells(label: number): void {
    const count = text.count('elements', 3);
    for (let n = 0; n < count; n++) {
      text.skipLine();
      const type = text.integer();
      if (!types.has(type)) {
        throw new TetkitError(
          'unsupported',
          `line ${text.lineOf()}: cell ${builder.cellCount} has the type ${type}, which SU2 does not have`,
        );
      }
      for (let k = cellShape(type).corners; k > 0; k--) {
        const point = text.requireOnLine('a point').integer();
        if (point < 0 || point >= MAX_POINTS) text.fail(`there is no point ${point}`);
        builder.nodes.push(firstPoint + point);
      }
      builder.endCell(type, label);
    }
  }

  function readPoints(): void {
    for (let left = text.count('points', 2); left > 0; left--) {
      text.skipLine();
      text.more();
      for (let axis = 0; axis < 3; axis++) {
        builder.points.push(axis < dimension ? text.requireOnLine('a coordinate').finite() : 0);
      }
    }
  }

  // Other lines describe deformation boxes and periodic transforms, which are no part of the mesh.
  for (; text.more(); text.skipLine()) {
    if (text.accept('izone')) {
      zone = text.integer();
      firstPoint = builder.pointCount;
    } else if (text.accept('ndime')) dimension = text.integer();
    else if (text.accept('nzone')) continue;
    else if (dimension !== 2 && dimension !== 3) text.expected('NDIME= 2 or 3');
    else if (text.accept('nelem')) readCells(zone);
    else if (text.accept('npoin')) readPoints();
    else if (text.accept('nmark')) markersLeft = text.count('markers', 4);
    else if (text.accept('marker_tag')) {
      marker = builder.labelFor(dimension - 1, text.word('the name of a marker'));
    } else if (text.accept('marker_elems')) {
      markersLeft--;
      readCells(marker);
    }
  }
  if (markersLeft > 0) text.expected('another marker');
  if (builder.pointCount === 0 || builder.cellCount === 0) text.expected('NELEM and NPOIN');
  return builder.finish();
}

/** Warns of all that SU2 cannot hold. `body` has the cells of the mesh's own dimension. */
function warnOfLosses(
  mesh: HybridMesh,
  dimension: number,
  body: Int32Array,
  options: WriteOptions,
): void {
  const { labels } = mesh;
  const several = body.some((cell) => labels?.[cell] !== labels?.[body[0]]);
  warnLosses(
    { ...mesh, labels: several ? labels : undefined },
    'SU2',
    ['pointData', 'cellData', 'pointSets', 'cellSets', 'labels', NAMES_BY_DIMENSION[dimension]],
    options,
  );
  const lines = cellsWhere(mesh, (own) => own < dimension - 1);
  warnCellsDropped(mesh, lines, 'SU2 cannot hold them', options);
}

/** SU2 keeps this many characters of a marker's name, less room for the number that makes it distinct. */
const MAX_NAME_LENGTH = 190;

/** A marker called SEND_RECEIVE would be read as the border of a partition. */
function cleanName(name: string): string {
  return name
    .replace(/[^\w.-]/g, '_')
    .replace(/^SEND_RECEIVE$/, '$&_')
    .slice(0, MAX_NAME_LENGTH);
}

/** Patches become markers. Faces in the plane z = 0, with no solids, are written as a 2D mesh. */
export function* writeSu2(mesh: HybridMesh, options: WriteOptions): Chunks {
  const { points, cells, cellOffsets, cellTypes, labels } = mesh;
  const solids = cellsWhere(mesh, (dimension) => dimension === 3);
  const isPlanar = solids.length === 0 && points.every((value, at) => at % 3 < 2 || value === 0);
  const dimension = isPlanar ? 2 : 3;
  const body = isPlanar ? cellsWhere(mesh, (own) => own === 2) : solids;
  if (body.length === 0) {
    throw new TetkitError(
      'unsupported',
      'SU2 needs solid cells, or faces in the plane z = 0; mesh the surface first',
    );
  }
  // This refuses the cells that SU2 lacks; the others need no change of order.
  const held = NAMES.map((name) => foreignCell(name, name));
  cellsByType(mesh, held, 'SU2');
  warnOfLosses(mesh, dimension, body, options);

  const out = new Writer();
  const writeCell = (cell: number): Writer => {
    out.number(cellTypes[cell]);
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) out.number(cells[at]);
    return out;
  };
  out.line(`NDIME= ${dimension}\nNELEM= ${body.length}`);
  yield* out.rows(body.length, (row) => writeCell(body[row]).number(row));
  out.line(`NPOIN= ${points.length / 3}`);
  yield* out.rows(points.length / 3, (v) => {
    for (let axis = 0; axis < dimension; axis++) out.number(points[3 * v + axis]);
    out.number(v);
  });
  const markers = cellsByLabel(
    labels,
    cellsWhere(mesh, (own) => own === dimension - 1),
  );
  const wanted = Object.values(mesh[NAMES_BY_DIMENSION[dimension - 1]] ?? {});
  const fit = namer(cleanName, options, { wanted });
  out.line(`NMARK= ${markers.length}`);
  for (const { label, cells: faces } of markers) {
    const own = mesh[NAMES_BY_DIMENSION[dimension - 1]]?.[label];
    const name = own ? fit(own, { kind: 'patch' }) : fit(`patch${label}`, { madeUp: true });
    out.line(`MARKER_TAG= ${name}\nMARKER_ELEMS= ${faces.length}`);
    yield* out.rows(faces.length, (row) => writeCell(faces[row]));
  }
  yield out.take();
}
