import { cellShape, CellType, TetkitError, type WarningOptions } from '@tetkit/core';
import { Growable, TripleTable } from '@tetkit/core/internal';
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
  version = 0;
  /** How a binary file stores counts and tags. */
  sizeType: Scalar = 'UInt64';
  binary?: ByteReader;
  private readonly cells = new Map(gmshCells().map((cell) => [cell.key, cell]));
  private readonly nodes = new Int32Array(27);
  private readonly options: WarningOptions;
  private warned = false;

  constructor(bytes: Uint8Array, options: WarningOptions) {
    this.text = new Scanner(bytes);
    this.options = options;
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

  /** The cell of an element type, and the nodes that the file lists for it. */
  cellOf(key: number): { cell: ForeignCell<number>; listed: number } {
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
    { cell, listed }: ReturnType<MshFile['cellOf']>,
    entity: number,
    groups: readonly number[],
  ): void {
    const { builder, nodes } = this;
    for (let k = 0; k < listed; k++) {
      const node = source.read(type);
      if ((nodes[k] = this.nodeIds.find(node)) < 0) {
        source.fail(`element ${id} names node ${node}, which is not defined`);
      }
    }
    const last = builder.cellCount - 1;
    const repeats =
      this.version < 4 &&
      builder.types.data[last] === cell.type &&
      builder.labels.data[last] !== (groups[0] ?? 0) &&
      cell.fromFile.every(
        (from, k) => builder.nodes.data[builder.offsets.data[last] + k] === nodes[from],
      );
    if (!repeats) {
      for (let k = 0; k < cell.fromFile.length; k++) builder.nodes.push(nodes[cell.fromFile[k]]);
      builder.endCell(cell.type, groups[0] ?? 0);
      this.entityTags.push(entity);
    }
    this.elementIds.add(id, builder.cellCount - 1);
    for (let k = repeats ? 0 : 1; k < groups.length; k++) {
      this.extraGroups.push(builder.cellCount - 1);
      this.extraGroups.push(groups[k]);
    }
  }

  dimensionOf(cell: number): number {
    return cellShape(this.builder.types.data[cell]).dimension;
  }
}
