import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget, type Spend } from '../bytes/inflate.js';
import { IdMap } from '../id-map.js';
import { decodeName, parseLabelComment } from '../label-comments.js';
import { listNames } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ForeignCell } from '../node-orders.js';
import type { ReadOptions } from '../options.js';
import { atCard, cardsOf, integerField, realField, type Card } from './cards.js';
import { nastranCells, SET_MARK } from './nastran-cells.js';

/** Other elements that list their points as one of ours does. */
const ALIASES: Record<string, string> = {
  CPYRA: 'CPYRAM',
  CTRIAR: 'CTRIA3',
  CQUADR: 'CQUAD4',
  CSHEAR: 'CQUAD4',
  CBAR: 'CROD',
  CBEAM: 'CROD',
  CTUBE: 'CROD',
};
/** Elements start with C, and so do coordinate systems and a few cards that are no part of a mesh. */
const OTHER_ELEMENT = /^(C(?!ORD|END|LOAD|SET|REEP|ONV|YJOIN|YAX|YSYM)|RB(E|AR)|RROD)\w*$/;
const SET_COMMENT = /* @__PURE__ */ new RegExp(
  `${SET_MARK.replace(' ', '\\s+')}\\s+(\\d+)\\s+(\\S+)`,
  'i',
);

/** For each card that is read, its cell without mid-edge points, and its richest. */
function cellsByCard(): Map<string, [linear: ForeignCell<string>, richest: ForeignCell<string>]> {
  const cells = nastranCells();
  const cards = new Map<string, [ForeignCell<string>, ForeignCell<string>]>();
  for (const cell of cells) {
    const linear = cells.find(({ type }) => type === cellShape(cell.type).linearType) ?? cell;
    const aliases = Object.keys(ALIASES).filter((alias) => ALIASES[alias] === cell.key);
    for (const name of [cell.key, ...aliases]) cards.set(name, [linear, cell]);
  }
  return cards;
}

class BulkReader {
  private readonly builder = new MeshBuilder();
  private readonly cellsByCard = cellsByCard();
  private readonly grids = new IdMap();
  private readonly elements = new IdMap();
  private readonly elementIds = new Growable(Int32Array);
  private readonly sets: Card[] = [];
  private readonly setNames = new Map<string, string>();
  /** How many elements were left out, by card. */
  private readonly skipped = new Map<string, number>();
  /** The coordinate system of the points that name none. */
  private defaultSystem = 0;
  private isDefaultSystemUsed = false;

  read(card: Card): void {
    const { name, fields } = card;
    const kinds = this.cellsByCard.get(name);
    if (name === '$') this.readComment(fields[0]);
    else if (name === 'GRID') this.readGrid(fields);
    else if (kinds) this.readElement(card, kinds);
    // What comes before the bulk data is no element, whatever it is called.
    else if (name === 'BEGIN' && this.builder.pointCount === 0) this.skipped.clear();
    else if (name === 'GRDSET') this.defaultSystem = Number(fields[1]);
    else if (name === 'SET3') this.sets.push(card);
    else if (OTHER_ELEMENT.test(name)) this.skipped.set(name, (this.skipped.get(name) ?? 0) + 1);
    else if (name.startsWith('=')) {
      throw new TetkitError(
        'unsupported',
        'cards that repeat with "=" are not supported; write them out',
      );
    } else if (/^(GRID|C[A-Z\d]+)\s+\d/.test(name)) {
      throw badFile(
        `${quote(name)} is no card; fields must be 8 columns wide, or be parted by commas`,
      );
    }
  }

  private readComment(line: string): void {
    const label = parseLabelComment(line);
    if (label?.name) this.builder.nameLabel(label.dimension, label.label, label.name);
    const set = SET_COMMENT.exec(line);
    if (set) this.setNames.set(set[1], decodeName(set[2]));
  }

  private readGrid([id, system, x, y, z]: string[]): void {
    const number = integerField(id, 'the number of a point');
    if (!this.grids.add(number, this.builder.pointCount)) {
      throw badFile(`point ${id} is defined twice`);
    }
    if (system) requireBasicSystem(integerField(system, 'a coordinate system'));
    else this.isDefaultSystemUsed = true;
    this.builder.points.push3(realField(x), realField(y), realField(z));
  }

  /** Points may be defined later, so their numbers are kept until the end. */
  private readElement({ name, fields }: Card, [linear, richest]: ForeignCell<string>[]): void {
    const { builder } = this;
    const id = integerField(fields[0], 'the number of an element');
    if (!this.elements.add(id, builder.cellCount)) throw badFile(`element ${id} is defined twice`);
    const corners = linear.toFile.length;
    const middles = fields
      .slice(2 + corners, 2 + richest.toFile.length)
      .filter((field) => Number(field) !== 0);
    if (middles.length > 0 && middles.length < richest.toFile.length - corners) {
      throw new TetkitError(
        'unsupported',
        `${name} ${id} has only some of its mid-edge points; give it all or none`,
      );
    }
    const cell = middles.length > 0 ? richest : linear;
    for (const k of cell.fromFile) {
      builder.nodes.push(integerField(fields[2 + k], 'the number of a point'));
    }
    // A blank property is the element's own number, by the manual; a mesh without any has no labels.
    builder.endCell(cell.type, fields[1] ? integerField(fields[1], 'a property') : 0);
    this.elementIds.push(id);
  }

  private resolvePoints(): void {
    const { nodes, offsets, cellCount } = this.builder;
    for (let cell = 0; cell < cellCount; cell++) {
      for (let at = offsets.data[cell]; at < offsets.data[cell + 1]; at++) {
        const index = this.grids.find(nodes.data[at]);
        if (index < 0) {
          throw badFile(
            `element ${this.elementIds.data[cell]} names point ${nodes.data[at]}, which is not defined`,
          );
        }
        nodes.data[at] = index;
      }
    }
  }

  /** A set of points or elements. Members that the mesh does not have, as a range may span, are passed over. */
  private readSet([id, kind, ...rest]: string[], spend: Spend): void {
    const isOfPoints = /^GRID$/i.test(kind);
    if (!isOfPoints && !/^ELEM$/i.test(kind)) return;
    const ids = isOfPoints ? this.grids : this.elements;
    const words = rest.filter(Boolean);
    const members = new Growable(Int32Array);
    for (let k = 0; k < words.length; k++) {
      const first = integerField(words[k], 'a member');
      const isRange = /^THRU$/i.test(words[k + 1] ?? '');
      const last = isRange ? integerField(words[k + 2], 'the end of a range') : first;
      if (isRange) k += 2;
      spend(Int32Array.BYTES_PER_ELEMENT * Math.max(0, last - first));
      for (let member = first; member <= last; member++) {
        if (ids.find(member) >= 0) members.push(ids.find(member));
      }
    }
    const sets = isOfPoints ? this.builder.pointSets : this.builder.cellSets;
    sets.push({ name: this.setNames.get(id) ?? `set${id}`, indices: members.finish() });
  }

  finish(options: ReadOptions, spend: Spend): HybridMesh {
    if (this.builder.pointCount === 0) {
      throw badFile('the file has no GRID; is it really Nastran bulk data?');
    }
    if (this.isDefaultSystemUsed) requireBasicSystem(this.defaultSystem);
    this.resolvePoints();
    for (const card of this.sets) atCard(card, () => this.readSet(card.fields, spend));
    if (this.skipped.size > 0) {
      const count = [...this.skipped.values()].reduce((sum, own) => sum + own);
      options.onWarning?.({
        code: 'cells-dropped',
        message: `${count} elements of the types ${listNames([...this.skipped.keys()])} were left out: a mesh has no such cells`,
      });
    }
    return this.builder.finish();
  }
}

function requireBasicSystem(system: number): void {
  if (system === 0) return;
  throw new TetkitError(
    'unsupported',
    `points are given in the coordinate system ${system}; export them in the basic one`,
  );
}

/** Reads the points, elements and SET3 cards of bulk data. An element's property becomes its label. */
export function readBdf(file: Uint8Array, options: ReadOptions): HybridMesh {
  const reader = new BulkReader();
  let isOpen = false;
  for (const card of cardsOf(file, options)) {
    if (card.name === 'BEGIN' || card.name === 'ENDDATA') isOpen = card.name === 'BEGIN';
    atCard(card, () => reader.read(card));
  }
  if (isOpen) throw badFile('BEGIN BULK has no ENDDATA; the file may be truncated');
  return reader.finish(options, expansionBudget(file, options));
}
