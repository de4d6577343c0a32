import { cellShape, CellType, TetkitError, type WarningOptions } from '@tetkit/core';
import { Growable, MAX_CELL_NODES, TripleTable } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { binarySource, textSource, type NumberSource } from '../bytes/number-source.js';
import type { Scalar } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { IdMap } from '../id-map.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ForeignCell } from '../node-orders.js';
import { gmshCells } from './gmsh-cells.js';

/** Gmsh's complete second-order pyramid, whose last node VTK's has no place for. */
const PYRAMID_14 = 14;

/** What an element type stands for. */
export interface ElementKind {
  cell: ForeignCell<number>;
  /** How many nodes the file lists for it. */
  listed: number;
}

/** The state of reading one MSH file, shared by the versions of its sections. */
export class MshFile {
  readonly text: Scanner;
  readonly builder = new MeshBuilder();
  readonly nodeIds = new IdMap();
  readonly elementIds = new IdMap();
  /** The geometric entity of each cell. */
  readonly entityTags = new Growable(Int32Array);
  /** The physical groups of each entity, by dimension and tag. */
  readonly entities = new TripleTable();
  readonly entityGroups: number[][] = [];
  /** Pairs of a cell and a group that it is in besides its label. */
  readonly extraGroups = new Growable(Int32Array);
  /** Whether any entity lists those that bound it, as in a file that Gmsh made from a geometry. */
  hasGeometry = false;
  version = 0;
  /** How a binary file stores counts and tags. */
  sizeType: Scalar = 'UInt64';
  /** What reads the numbers, if the file is binary. */
  binary?: ByteReader;
  private readonly cells = new Map(gmshCells().map((cell) => [cell.key, cell]));
  private readonly nodes = new Int32Array(MAX_CELL_NODES);
  private readonly options: WarningOptions;
  private warned = false;

  constructor(bytes: Uint8Array, options: WarningOptions) {
    this.text = new Scanner(bytes);
    this.options = options;
  }

  /** Reads $MeshFormat, which says how the sections after it are stored. */
  readFormat(): void {
    const { text } = this;
    const version = text.number();
    const isBinary = text.integer() !== 0;
    const sizeBytes = text.integer();
    const major = Math.floor(version);
    if (major !== 2 && major !== 4) {
      throw new TetkitError(
        'unsupported',
        `MSH version ${version} is not supported; save the mesh as version 2.2 or 4.1`,
      );
    }
    this.version = version;
    this.sizeType = isBinary && sizeBytes === 4 ? 'UInt32' : 'UInt64';
    if (!isBinary) return;
    // The number 1 follows, to show the byte order.
    text.skipLine();
    const probe = new ByteReader(text.bytes, true, text.at);
    const littleEndian = probe.read('Int32') === 1;
    text.at = probe.at;
    this.binary = new ByteReader(text.bytes, littleEndian);
  }

  /** Reads the numbers that start on the next line. */
  numbers(read: (source: NumberSource) => void): void {
    const { text, binary } = this;
    if (!binary) return read(textSource(text));
    text.skipLine();
    binary.at = text.at;
    read(binarySource(binary));
    text.at = binary.at;
  }

  nameNode(source: NumberSource, id: number, index: number): void {
    if (!this.nodeIds.add(id, index)) source.fail(`node ${id} is defined twice`);
  }

  kindOf(key: number): ElementKind {
    const cell =
      key === PYRAMID_14
        ? [...this.cells.values()].find(({ type }) => type === CellType.pyramid13)
        : this.cells.get(key);
    if (!cell) {
      throw new TetkitError(
        'unsupported',
        `cell ${this.builder.cellCount} has the Gmsh element type ${key}, which is not supported; save the mesh at order 1 or 2`,
      );
    }
    if (key === PYRAMID_14 && !this.warned) {
      this.warned = true;
      this.options.onWarning?.({
        code: 'data-dropped',
        message: 'the base centres of 14-node pyramids were left out of their cells',
      });
    }
    return { cell, listed: cell.toFile.length + (key === PYRAMID_14 ? 1 : 0) };
  }

  /** Reads the nodes of an element and adds it. Version 2 repeats an element for each of its groups. */
  addElement(
    source: NumberSource,
    type: Scalar,
    id: number,
    { cell, listed }: ElementKind,
    entity: number,
    groups: readonly number[],
  ): void {
    const { builder, nodes } = this;
    for (let k = 0; k < listed; k++) {
      const node = source.read(type);
      nodes[k] = this.nodeIds.find(node);
      if (nodes[k] < 0) source.fail(`element ${id} names node ${node}, which is not defined`);
    }
    const label = groups[0] ?? 0;
    const repeats = this.version < 4 && this.repeatsLastCell(cell, label);
    if (!repeats) {
      for (let k = 0; k < cell.fromFile.length; k++) builder.nodes.push(nodes[cell.fromFile[k]]);
      builder.endCell(cell.type, label);
      this.entityTags.push(entity);
    }
    this.elementIds.add(id, builder.cellCount - 1);
    for (let k = repeats ? 0 : 1; k < groups.length; k++) {
      this.extraGroups.push(builder.cellCount - 1);
      this.extraGroups.push(groups[k]);
    }
  }

  /** Whether the nodes just read are those of the last cell, now in another group. */
  private repeatsLastCell({ type, fromFile }: ForeignCell<number>, label: number): boolean {
    const { types, labels, offsets, nodes } = this.builder;
    const last = this.builder.cellCount - 1;
    if (types.data[last] !== type || labels.data[last] === label) return false;
    return fromFile.every((from, k) => nodes.data[offsets.data[last] + k] === this.nodes[from]);
  }

  dimensionOf(cell: number): number {
    return cellShape(this.builder.types.data[cell]).dimension;
  }
}
