import type { DataArray, HybridMesh, NamedSet } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import type { Chunks } from '../bytes/writer.js';
import {
  fitNames,
  namedLabels,
  namer,
  printable,
  shorten,
  warnDropped,
  type Namer,
} from '../losses.js';
import type { WriteOptions } from '../write-options.js';
import { componentSuffixes, LABEL_PROPERTY } from './exodus-cells.js';
import { blocksOf, sideSetsOf, type Block, type SideSet } from './exodus-groups.js';
import { NetcdfFile } from './write-netcdf.js';

/* The names of dimensions and variables are those of appendix A of the Exodus II manual. */

/** The first version of the library that knows names of more than 32 bytes is 5.0. */
const VERSION = 5.22;
/** The bytes of a name that every reader expects room for. */
const USUAL_NAME_BYTES = 32;
/** The library allows 255, which leaves room for a component's ending and the number that makes a name distinct. */
const MAX_NAME_BYTES = 230;
const TIME = 'time_step';
const NAME = 'len_name';

/** The library strips the spaces around a name. */
function cleanName(name: string): string {
  return shorten(printable(name), MAX_NAME_BYTES).trim();
}

/** One component of a field. */
interface Column {
  name: string;
  field: DataArray;
  component: number;
}

function columnsOf(fields: DataArray[], options: WriteOptions): Column[] {
  const columns = fields.flatMap((field) =>
    componentSuffixes(field.components).map((suffix, component) => ({
      name: field.name + suffix,
      field,
      component,
    })),
  );
  const names = fitNames(columns, cleanName, options, { ignoreCase: true });
  return columns.map((column, n) => ({ ...column, name: names[n] }));
}

function valuesOf({ field, component }: Column, rows: Int32Array): Float64Array {
  return new Float64Array(rows.length).map(
    (_, n) => field.values[field.components * rows[n] + component],
  );
}

class ExodusWriter {
  private readonly file = new NetcdfFile(TIME);
  private readonly mesh: HybridMesh;
  /** The element number of each cell, from 1, or 0 for a side of a solid. */
  readonly elementOf: Int32Array;
  private readonly nameLists: { variable: string; dimension: string; names: string[] }[] = [];

  constructor(mesh: HybridMesh) {
    this.mesh = mesh;
    this.elementOf = new Int32Array(mesh.cellTypes.length);
  }

  points(): void {
    const { file } = this;
    const { points } = this.mesh;
    this.nameLists.push({
      variable: 'coor_names',
      dimension: file.dimension('num_dim', 3),
      names: ['x', 'y', 'z'],
    });
    if (points.length === 0) return;
    const nodes = file.dimension('num_nodes', points.length / 3);
    for (const [axis, letter] of ['x', 'y', 'z'].entries()) {
      file.variable(
        `coord${letter}`,
        [nodes],
        new Float64Array(points.length / 3).map((_, v) => points[3 * v + axis]),
      );
    }
  }

  /** The count, ids, names and status of all blocks, or all sets of one kind. */
  private declare(prefix: string, counter: string, groups: { id: number; name: string }[]): void {
    if (groups.length === 0) return;
    const { file } = this;
    const dimension = file.dimension(counter, groups.length);
    file.variable(`${prefix}_status`, [dimension], new Int32Array(groups.length).fill(1));
    file.variable(
      `${prefix}_prop1`,
      [dimension],
      Int32Array.from(groups, ({ id }) => id),
      { name: 'ID' },
    );
    this.nameLists.push({
      variable: `${prefix}_names`,
      dimension,
      names: groups.map(({ name }) => name),
    });
  }

  blocks(blocks: Block[]): void {
    const { file } = this;
    const { cells, cellOffsets } = this.mesh;
    this.declare('eb', 'num_el_blk', blocks);
    if (blocks.some(({ id, label }) => id !== label)) {
      const labels = Int32Array.from(blocks, ({ label }) => label);
      file.variable('eb_prop2', ['num_el_blk'], labels, { name: LABEL_PROPERTY });
    }
    let count = 0;
    for (const [n, { cell, members }] of blocks.entries()) {
      const width = cell.toFile.length;
      const nodes = new Int32Array(width * members.length);
      for (let row = 0; row < members.length; row++) {
        this.elementOf[members[row]] = ++count;
        const start = cellOffsets[members[row]];
        for (let k = 0; k < width; k++) nodes[width * row + k] = cells[start + cell.toFile[k]] + 1;
      }
      const shape = [
        file.dimension(`num_el_in_blk${n + 1}`, members.length),
        file.dimension(`num_nod_per_el${n + 1}`, width),
      ];
      file.variable(`connect${n + 1}`, shape, nodes, { elem_type: cell.key });
    }
    if (count > 0) file.dimension('num_elem', count);
  }

  sideSets(sets: SideSet[]): void {
    const { file } = this;
    this.declare('ss', 'num_side_sets', sets);
    for (const [n, { solids, sides }] of sets.entries()) {
      const length = file.dimension(`num_side_ss${n + 1}`, sides.length);
      file.variable(
        `elem_ss${n + 1}`,
        [length],
        solids.map((cell) => this.elementOf[cell]),
      );
      file.variable(`side_ss${n + 1}`, [length], sides);
    }
  }

  /** Sets whose members are numbered from 1 already. */
  sets(kind: 'node' | 'element', all: NamedSet[], firstId: number, fit: Namer): void {
    const [prefix, counter, length, members] =
      kind === 'node'
        ? ['ns', 'num_node_sets', 'num_nod_ns', 'node_ns']
        : ['els', 'num_elem_sets', 'num_ele_els', 'elem_els'];
    const sets = all.filter(({ indices }) => indices.length > 0);
    this.declare(
      prefix,
      counter,
      sets.map(({ name }, n) => ({ id: firstId + n, name: fit(name, { kind: 'set' }) })),
    );
    for (const [n, { indices }] of sets.entries()) {
      this.file.variable(
        `${members}${n + 1}`,
        [this.file.dimension(`${length}${n + 1}`, indices.length)],
        indices,
      );
    }
  }

  private declareFields(kind: string, columns: Column[]): void {
    if (columns.length === 0) return;
    const dimension = this.file.dimension(`num_${kind}_var`, columns.length);
    this.nameLists.push({
      variable: `name_${kind}_var`,
      dimension,
      names: columns.map(({ name }) => name),
    });
  }

  /** Fields are the results of one time step, at time 0. */
  fields(ofPoints: Column[], ofCells: Column[], blocks: Block[]): void {
    const { file } = this;
    file.variable(
      'time_whole',
      [TIME],
      new Float64Array(ofPoints.length + ofCells.length > 0 ? 1 : 0),
    );
    this.declareFields('nod', ofPoints);
    for (const [n, column] of ofPoints.entries()) {
      file.variable(
        `vals_nod_var${n + 1}`,
        [TIME, 'num_nodes'],
        valuesOf(column, sequence(this.mesh.points.length / 3)),
      );
    }
    if (ofCells.length === 0) return;
    this.declareFields('elem', ofCells);
    const isOnBlock = new Int32Array(blocks.length * ofCells.length).fill(1);
    file.variable('elem_var_tab', ['num_el_blk', 'num_elem_var'], isOnBlock);
    for (const [n, column] of ofCells.entries()) {
      for (const [block, { members }] of blocks.entries()) {
        const shape = [TIME, `num_el_in_blk${block + 1}`];
        file.variable(`vals_elem_var${n + 1}eb${block + 1}`, shape, valuesOf(column, members));
      }
    }
  }

  /** Adds the names, whose longest sets the width of all, and gives the file. */
  finish(): Chunks {
    const { file, nameLists } = this;
    const encoded = nameLists.map(({ names }) =>
      names.map((name) => new TextEncoder().encode(name)),
    );
    const longest = encoded
      .flat()
      .reduce((most, { length }) => Math.max(most, length), USUAL_NAME_BYTES);
    file.dimension('len_string', USUAL_NAME_BYTES + 1);
    file.dimension('len_line', 81);
    file.dimension('four', 4);
    file.dimension(NAME, longest + 1);
    for (const [n, { variable, dimension }] of nameLists.entries()) {
      const table = new Uint8Array((longest + 1) * encoded[n].length);
      encoded[n].forEach((name, row) => table.set(name, (longest + 1) * row));
      file.variable(variable, [dimension, NAME], table);
    }
    Object.assign(file.attributes, {
      api_version: Float32Array.of(VERSION),
      version: Float32Array.of(VERSION),
      floating_point_word_size: Int32Array.of(8),
      // This says that each coordinate, and each field, is a variable of its own.
      file_size: Int32Array.of(1),
      maximum_name_length: Int32Array.of(longest),
      int64_status: Int32Array.of(0),
      title: 'tetkit',
    });
    return file.write();
  }
}

/** A side of a solid is no element, so it is in no element set and has no values. */
function warnOfSides(
  { cellSets = [], cellData = [] }: HybridMesh,
  elementOf: Int32Array,
  options: WriteOptions,
): void {
  const reason = 'sides of solids are no elements in Exodus';
  const sets = cellSets.filter(({ indices }) => indices.some((cell) => !elementOf[cell]));
  if (sets.length > 0) {
    warnDropped(
      options,
      'the faces in the sets',
      sets.map(({ name }) => name),
      reason,
    );
  }
  const fields = cellData.filter(({ components, values }) =>
    values.some((value, at) => value !== 0 && !elementOf[Math.floor(at / components)]),
  );
  if (fields.length > 0) {
    warnDropped(
      options,
      'the values on faces of the fields',
      fields.map(({ name }) => name),
      reason,
    );
  }
}

/** Materials become element blocks and patches on solids side sets. Other faces, lines and vertices are blocks too. */
export function* writeExodus(mesh: HybridMesh, options: WriteOptions): Chunks {
  const { pointSets = [], cellSets = [], pointData = [], cellData = [] } = mesh;
  // IOSS, through which many programs read Exodus, refuses two blocks or sets of one name, in any case.
  const wanted = [...namedLabels(mesh), ...pointSets, ...cellSets].map(({ name }) => name);
  const fit = namer(cleanName, options, { ignoreCase: true, wanted });
  const { sideSets, elements } = sideSetsOf(mesh);
  const blocks = blocksOf(mesh, elements, fit, options);

  const writer = new ExodusWriter(mesh);
  const { elementOf } = writer;
  writer.points();
  writer.blocks(blocks);
  writer.sideSets(
    sideSets.map((set) => ({ ...set, name: set.name && fit(set.name, { kind: 'patch' }) })),
  );
  warnOfSides(mesh, elementOf, options);
  // libMesh and MOOSE take a node set and a side set of one id for the same boundary.
  const firstId = sideSets.reduce((next, { id }) => Math.max(next, id + 1), 1);
  const nodeSets = pointSets.map(({ name, indices }) => ({
    name,
    indices: indices.map((v) => v + 1),
  }));
  writer.sets('node', nodeSets, firstId, fit);
  const elementSets = cellSets.map(({ name, indices }) => ({
    name,
    indices: indices.map((cell) => elementOf[cell]).filter((element) => element > 0),
  }));
  writer.sets('element', elementSets, 1, fit);
  writer.fields(
    columnsOf(mesh.points.length > 0 ? pointData : [], options),
    columnsOf(blocks.length > 0 ? cellData : [], options),
    blocks,
  );
  yield* writer.finish();
}
