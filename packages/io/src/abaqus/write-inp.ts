import { cellShape, type HybridMesh } from '@tetkit/core';
import { cellsWhere, groupBy, NAMES_BY_DIMENSION, sequence } from '@tetkit/core/internal';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { labelComment } from '../label-comments.js';
import { namer, warnDropped, warnLosses } from '../losses.js';
import { cellsByType } from '../node-orders.js';
import type { WriteOptions } from '../options.js';
import { findSolidFaces } from '../solid-faces.js';
import { abaqusCells, facesOfSides } from './abaqus-cells.js';

/** CalculiX reads 20 characters of a number, and both solvers 16 entries of a line. */
const NUMBER_WIDTH = 20;
const ENTRIES = 16;
const DEFAULT_NAMES = ['vertices', 'lines', 'patch', 'material'];

function fitNumber(value: number): string {
  let text = String(value);
  for (let digits = 15; text.length > NUMBER_WIDTH; digits--) text = value.toExponential(digits);
  return /[.]/.test(text) ? text : text.replace(/e|$/, '.$&');
}

function cleanName(name: string): string {
  return name
    .replace(/[^\w-]/g, '_')
    .replace(/^(?![a-z_])/i, 'N')
    .slice(0, 70);
}

/**
 * Materials become element sets. A patch on solids becomes a *SURFACE and a node set of the same
 * name, since a solver would want a section for any face element; other faces become shells.
 */
export function* writeInp(mesh: HybridMesh, options: WriteOptions): Chunks {
  const { points, cells, cellOffsets, cellTypes, labels } = mesh;
  const byType = cellsByType(mesh, abaqusCells(), 'Abaqus input');
  warnLosses(mesh, 'Abaqus input', ['pointData', 'cellData'], options);
  const faces = cellsWhere(mesh, (dimension) => dimension === 2);
  const found = findSolidFaces(mesh, faces);
  const isSide = new Uint8Array(cellTypes.length);
  faces.forEach((cell, n) => (isSide[cell] = found.solids[n] >= 0 ? 1 : 0));

  const out = new Writer();
  const fit = namer(cleanName, options, (name) => name.toUpperCase());
  /** Writes the comment that keeps a label's number and exact name, and returns the name for the solver. */
  const namesUsed = new Map<string, string>();
  function announce(dimension: number, label: number): string {
    const name = mesh[NAMES_BY_DIMENSION[dimension]]?.[label] ?? '';
    out.line(labelComment('**', { dimension, label, name }));
    const key = `${dimension} ${label}`;
    if (!namesUsed.has(key)) namesUsed.set(key, fit(name || `${DEFAULT_NAMES[dimension]}${label}`));
    return namesUsed.get(key) as string;
  }
  function* list(header: string, members: Int32Array): Chunks {
    out.line(header);
    yield* out.rows(Math.ceil(members.length / ENTRIES), (row) =>
      out.text(
        members
          .slice(ENTRIES * row, ENTRIES * (row + 1))
          .map((index) => index + 1)
          .join(', '),
      ),
    );
  }

  out.line('*NODE');
  yield* out.rows(points.length / 3, (v) =>
    out.text(
      `${v + 1}, ${fitNumber(points[3 * v])}, ${fitNumber(points[3 * v + 1])}, ${fitNumber(points[3 * v + 2])}`,
    ),
  );
  for (const { label, cells: labelled } of cellsByLabel(
    labels,
    sequence(cellTypes.length).filter((cell) => !isSide[cell]),
  )) {
    const { starts, members } = groupBy(
      labelled.map((cell) => cellTypes[cell]),
      256,
    );
    for (const { key, type, toFile } of byType.filter(
      (cell) => starts[cell.type + 1] > starts[cell.type],
    )) {
      const name = announce(cellShape(type).dimension, label);
      out.line(`*ELEMENT, TYPE=${key}, ELSET=${name}`);
      yield* out.rows(starts[type + 1] - starts[type], (row) => {
        const cell = labelled[members[starts[type] + row]];
        out.digits(cell + 1);
        for (let k = 0; k < toFile.length; k++) {
          out
            .text(k + 1 === ENTRIES ? ',\n' : ', ')
            .digits(cells[cellOffsets[cell] + toFile[k]] + 1);
        }
      });
    }
  }

  const sides: number[][] = [];
  for (const { label, cells: chosen } of cellsByLabel(
    labels && faces.map((cell) => labels[cell]),
    sequence(faces.length).filter((n) => isSide[faces[n]]),
  )) {
    const name = announce(2, label);
    out.line(`*SURFACE, NAME=${name}, TYPE=ELEMENT`);
    yield* out.rows(chosen.length, (row) => {
      const solid = found.solids[chosen[row]];
      const type = cellTypes[solid];
      out.text(
        `${solid + 1}, S${1 + (sides[type] ??= facesOfSides(type)).indexOf(found.faces[chosen[row]])}`,
      );
    });
    const nodes = new Set<number>();
    for (const n of chosen) {
      for (let at = cellOffsets[faces[n]]; at < cellOffsets[faces[n] + 1]; at++) {
        nodes.add(cells[at]);
      }
    }
    yield* list(`*NSET, NSET=${name}`, Int32Array.from(nodes).sort());
  }

  // Node sets and element sets have names of their own, but must not merge with those written above.
  const reserved = (): ((name: string) => string) => {
    const quiet = { onWarning: undefined as WriteOptions['onWarning'] };
    const fitSet = namer(cleanName, quiet, (name) => name.toUpperCase());
    for (const name of namesUsed.values()) fitSet(name);
    quiet.onWarning = options.onWarning;
    return fitSet;
  };
  const [fitNodeSet, fitElementSet] = [reserved(), reserved()];
  for (const { name, indices } of mesh.pointSets ?? []) {
    yield* list(`*NSET, NSET=${fitNodeSet(name)}`, indices);
  }
  for (const { name, indices } of mesh.cellSets ?? []) {
    const elements = indices.filter((cell) => !isSide[cell]);
    if (elements.length < indices.length) {
      warnDropped(
        options,
        'the faces in the set',
        [name],
        'sides of solids are no elements in Abaqus input',
      );
    }
    if (elements.length > 0) yield* list(`*ELSET, ELSET=${fitElementSet(name)}`, elements);
  }
  yield out.take();
}
