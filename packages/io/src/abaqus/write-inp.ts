import { cellShape, type HybridMesh } from '@tetkit/core';
import { cellsWhere, NAMES_BY_DIMENSION, sequence } from '@tetkit/core/internal';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { exactOr, labelComment } from '../label-comments.js';
import {
  fitLabel,
  fitNames,
  namedLabels,
  namer,
  warnDropped,
  warnLosses,
  type Namer,
} from '../losses.js';
import { cellsByType, groupByType, type ForeignCell } from '../node-orders.js';
import { pairedSets, takePairs } from '../periodic/for-writing.js';
import type { WriteOptions } from '../write-options.js';
import { findSolidFaces, type SolidFaces } from '../solid-faces.js';
import { abaqusCells, facesOfSides } from './abaqus-cells.js';

/** CalculiX reads only this many characters of a number. */
const NUMBER_WIDTH = 20;
/** Abaqus and CalculiX read only this many entries of a line. */
const ENTRIES = 16;
/** Both solvers allow 80 characters, which leaves room for the number that makes a name distinct. */
const MAX_NAME_LENGTH = 70;

/** As many digits as fit the width, with the decimal point that marks a real number in Fortran. */
function fitNumber(value: number): string {
  let text = String(value);
  for (let digits = 15; text.length > NUMBER_WIDTH; digits--) text = value.toExponential(digits);
  return /[.]/.test(text) ? text : text.replace(/e|$/, '.$&');
}

function cleanName(name: string): string {
  return name
    .replace(/[^\w-]/g, '_')
    .replace(/^(?![a-z_])/i, 'N')
    .slice(0, MAX_NAME_LENGTH);
}

/** Writes a keyword line and the numbers of some nodes or elements. */
function* writeList(out: Writer, header: string, indices: Int32Array): Chunks {
  out.line(header);
  yield* out.rows(Math.ceil(indices.length / ENTRIES), (row) => {
    const numbers = indices.slice(ENTRIES * row, ENTRIES * (row + 1)).map((index) => index + 1);
    out.text(numbers.join(', '));
  });
}

/** The distinct nodes of some cells, in order. */
function nodesOf({ cells, cellOffsets }: HybridMesh, chosen: Int32Array): Int32Array {
  const nodes = new Set<number>();
  for (const cell of chosen) {
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) nodes.add(cells[at]);
  }
  return Int32Array.from(nodes).sort();
}

class InpWriter {
  readonly out = new Writer();
  private readonly mesh: HybridMesh;
  private readonly options: WriteOptions;
  private readonly faceCells: Int32Array;
  private readonly onSolids: SolidFaces;
  /** 1 for each cell that is a side of a solid, and so is written as no element. */
  private readonly isSide: Uint8Array;
  private readonly fitLabelName: Namer;
  /** The name that the solver gets for each dimension and label. */
  private readonly labelNames = new Map<string, string>();

  constructor(mesh: HybridMesh, options: WriteOptions) {
    this.mesh = mesh;
    this.options = options;
    // CalculiX crashes on a load whose name is both a surface's and an element set's, so all share one namer.
    const wanted = namedLabels(mesh).map(({ name }) => name);
    this.fitLabelName = namer(cleanName, options, { ignoreCase: true, wanted });
    this.faceCells = cellsWhere(mesh, (dimension) => dimension === 2);
    this.onSolids = findSolidFaces(mesh, this.faceCells);
    this.isSide = new Uint8Array(mesh.cellTypes.length);
    this.faceCells.forEach((cell, n) => {
      if (this.onSolids.solids[n] >= 0) this.isSide[cell] = 1;
    });
  }

  /** Writes the comment that keeps a label's number and exact name, and returns the name for the solver. */
  private announce(dimension: number, label: number): string {
    const name = this.mesh[NAMES_BY_DIMENSION[dimension]]?.[label] ?? '';
    const key = `${dimension} ${label}`;
    const fitted =
      this.labelNames.get(key) ?? fitLabel(this.fitLabelName, this.mesh, dimension, label);
    this.labelNames.set(key, fitted);
    this.out.line(labelComment('**', { dimension, label, name: exactOr(name, fitted) }));
    return fitted;
  }

  *nodes(): Chunks {
    const { out } = this;
    const { points } = this.mesh;
    out.line('*NODE');
    yield* out.rows(points.length / 3, (v) =>
      out.text(
        `${v + 1}, ${fitNumber(points[3 * v])}, ${fitNumber(points[3 * v + 1])}, ${fitNumber(points[3 * v + 2])}`,
      ),
    );
  }

  /** A block for each label and type. */
  *elements(byType: ForeignCell<string>[]): Chunks {
    const { out, isSide } = this;
    const { cellTypes, labels } = this.mesh;
    const elements = sequence(cellTypes.length).filter((cell) => !isSide[cell]);
    for (const { label, cells } of cellsByLabel(labels, elements)) {
      const types = cells.map((cell) => cellTypes[cell]);
      for (const { cell, members } of groupByType(types, byType)) {
        const name = this.announce(cellShape(cell.type).dimension, label);
        out.line(`*ELEMENT, TYPE=${cell.key}, ELSET=${name}`);
        yield* out.rows(members.length, (row) => this.element(cells[members[row]], cell.toFile));
      }
    }
  }

  private element(cell: number, toFile: number[]): void {
    const { out } = this;
    const { cells, cellOffsets } = this.mesh;
    out.digits(cell + 1);
    for (let k = 0; k < toFile.length; k++) {
      out.text(k + 1 === ENTRIES ? ',\n' : ', ');
      out.digits(cells[cellOffsets[cell] + toFile[k]] + 1);
    }
  }

  /** A *SURFACE and a node set for each patch on solids. */
  *surfaces(): Chunks {
    const { out, mesh, faceCells } = this;
    const { solids, faces } = this.onSolids;
    const { cellTypes, labels } = mesh;
    const sides = sequence(faceCells.length).filter((n) => solids[n] >= 0);
    const faceLabels = labels && faceCells.map((cell) => labels[cell]);
    for (const { label, cells: patch } of cellsByLabel(faceLabels, sides)) {
      const name = this.announce(2, label);
      out.line(`*SURFACE, NAME=${name}, TYPE=ELEMENT`);
      yield* out.rows(patch.length, (row) => {
        const solid = solids[patch[row]];
        const side = facesOfSides(cellTypes[solid]).indexOf(faces[patch[row]]);
        out.text(`${solid + 1}, S${side + 1}`);
      });
      const patchCells = patch.map((n) => faceCells[n]);
      yield* writeList(out, `*NSET, NSET=${name}`, nodesOf(mesh, patchCells));
    }
  }

  /** Node sets and element sets have names of their own, but must not merge with those written for labels. */
  *sets(): Chunks {
    const { out, mesh, options, isSide } = this;
    const rules = { taken: [...this.labelNames.values()], ignoreCase: true };
    const { pointSets = [], cellSets = [] } = mesh;
    const nodeSetNames = fitNames(pointSets, cleanName, options, rules);
    for (const [n, { indices }] of pointSets.entries()) {
      yield* writeList(out, `*NSET, NSET=${nodeSetNames[n]}`, indices);
    }
    const elementSetNames = fitNames(cellSets, cleanName, options, rules);
    for (const [n, { name, indices }] of cellSets.entries()) {
      const elements = indices.filter((cell) => !isSide[cell]);
      if (elements.length < indices.length) {
        const reason = 'sides of solids are no elements in Abaqus input';
        warnDropped(options, 'the faces in the set', [name], reason);
      }
      if (elements.length === 0) continue;
      yield* writeList(out, `*ELSET, ELSET=${elementSetNames[n]}`, elements);
    }
  }
}

/**
 * Materials become element sets. A patch on solids becomes a *SURFACE and a node set of the same
 * name, since a solver would want a section for any face element; other faces become shells.
 */
export function* writeInp(given: HybridMesh, options: WriteOptions): Chunks {
  const { mesh, sides } = takePairs(given);
  const byType = cellsByType(mesh, abaqusCells(), 'Abaqus input');
  warnLosses(mesh, 'Abaqus input', ['pointData', 'cellData'], options);
  const writer = new InpWriter(mesh, options);
  yield* writer.nodes();
  yield* writer.elements(byType);
  yield* writer.surfaces();
  yield* writer.sets();
  // Abaqus sorts a set unless it is told not to.
  for (const { name, indices } of pairedSets(sides)) {
    yield* writeList(writer.out, `*NSET, NSET=${name}, UNSORTED`, indices);
  }
  yield writer.out.take();
}
