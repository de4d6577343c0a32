import {
  cellShape,
  TetkitError,
  type DataArray,
  type HybridMesh,
  type NamedSet,
  type NumericArray,
} from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget, type Spend } from '../bytes/inflate.js';
import { asInt32 } from '../bytes/scalars.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ForeignCell } from '../node-orders.js';
import type { ReadOptions } from '../options.js';
import { faceCell } from '../solid-faces.js';
import { unusedNumbers } from '../solver-mesh.js';
import { componentSuffixes, exodusCells, facesOfSides, LABEL_PROPERTY } from './exodus-cells.js';
import { readNetcdf, textOf, type Netcdf, type NetcdfVariable } from './read-netcdf.js';

/** An element type is known by its first letters and its number of nodes. These are the first of ours for each family. */
const FAMILIES: [RegExp, string][] = [
  [/^TET/, 'TETRA'],
  [/^PYR/, 'PYRAMID'],
  [/^WED/, 'WEDGE'],
  [/^HEX/, 'HEX'],
  [/^(TRI|SHELL[36]$)/, 'TRI'],
  [/^(QUA|SHE)/, 'SHELL'],
  [/^(BEA|BAR|TRU|EDG|ROD|SHELL2$)/, 'BEAM'],
  [/^(SPH|CIR)/, 'SPHERE'],
];

function cellOf(type: string, nodes: number): ForeignCell<string> | undefined {
  const families = FAMILIES.filter(([pattern]) => pattern.test(type.toUpperCase()));
  return exodusCells().find(
    ({ key, toFile }) =>
      toFile.length === nodes && families.some(([, start]) => key.startsWith(start)),
  );
}

/** How many names, from `first` on, are those of the components of the field `stem`; 1 if they are not. */
function countComponents(names: string[], first: number, stem: string): number {
  const has = (suffix: string, k: number): boolean =>
    names[first + k]?.toLowerCase() === (stem + suffix).toLowerCase();
  if (componentSuffixes(3).every(has)) return 3;
  let count = 0;
  while (has(`_${count + 1}`, count)) count++;
  return Math.max(1, count);
}

/** Joins the scalars that stand for the components of one field. */
function joinColumns(names: string[], columns: NumericArray[]): DataArray[] {
  const fields: DataArray[] = [];
  for (let first = 0; first < names.length; first += fields[fields.length - 1].components) {
    const stem = names[first].replace(/_(x|1)$/i, '');
    const components = countComponents(names, first, stem);
    const values = new Float64Array(components * columns[first].length).map(
      (_, at) => columns[first + (at % components)][Math.floor(at / components)],
    );
    fields.push({ name: components > 1 ? stem : names[first], components, values });
  }
  return fields;
}

class ExodusReader {
  readonly builder = new MeshBuilder();
  private readonly variables: Map<string, NetcdfVariable>;
  private readonly options: ReadOptions;
  private readonly spend: Spend;
  /** The first cell of each block, and then the number of elements. */
  private readonly blockStarts = [0];

  constructor(variables: Map<string, NetcdfVariable>, options: ReadOptions, spend: Spend) {
    this.variables = variables;
    this.options = options;
    this.spend = spend;
  }

  /** An array that is absent is empty, as those of an empty block or set are. */
  private integers(name: string): Int32Array {
    const values = asInt32(this.variables.get(name)?.read() ?? new Int32Array(0));
    if (!values) throw badFile(`the array ${name} is not all whole numbers below 2^31`);
    return values;
  }

  private names(name: string): string[] {
    const variable = this.variables.get(name);
    if (variable?.shape.length !== 2 || variable.shape[1] === 0) return [];
    const [count, width] = variable.shape;
    const table = variable.read();
    return Array.from({ length: count }, (_, row) =>
      textOf(table.subarray(width * row, width * (row + 1))),
    );
  }

  /** Older files have one array of all coordinates. */
  points(): void {
    const whole = this.variables.get('coord');
    const joined = whole?.read();
    const count = whole?.shape[1] ?? 0;
    const axes = ['x', 'y', 'z'].map(
      (letter, axis) =>
        this.variables.get(`coord${letter}`)?.read() ??
        joined?.subarray(count * axis, count * (axis + 1)),
    );
    const [x, y, z] = axes;
    if (!x?.length) throw badFile('the file has no coordinates; is it really Exodus?');
    if (axes.some((axis) => axis?.length && axis.length !== x.length)) {
      throw badFile('the arrays of coordinates differ in length');
    }
    for (let v = 0; v < x.length; v++) this.builder.points.push3(x[v], y?.[v] ?? 0, z?.[v] ?? 0);
  }

  blocks(): void {
    const { builder } = this;
    const ids = this.integers('eb_prop1');
    const hasLabels = this.variables.get('eb_prop2')?.attributes.get('name') === LABEL_PROPERTY;
    const labels = hasLabels ? this.integers('eb_prop2') : ids;
    const names = this.names('eb_names');
    const named = new Set<string>();
    for (let block = 0; block < ids.length || this.variables.has(`connect${block + 1}`); block++) {
      const label = labels[block] ?? block + 1;
      const cell = this.block(block, label);
      this.blockStarts.push(builder.cellCount);
      if (!cell || !names[block]) continue;
      // Of the blocks of one label, the first has its plain name.
      const { dimension } = cellShape(cell.type);
      if (!named.has(`${dimension} ${label}`)) builder.nameLabel(dimension, label, names[block]);
      named.add(`${dimension} ${label}`);
    }
  }

  private block(block: number, label: number): ForeignCell<string> | undefined {
    const { builder } = this;
    const variable = this.variables.get(`connect${block + 1}`);
    if (!variable) return undefined;
    const type = variable.attributes.get('elem_type') ?? '';
    const width = variable.shape[1];
    const cell = cellOf(type, width);
    if (!cell || variable.shape.length !== 2) {
      throw new TetkitError(
        'unsupported',
        `cell ${builder.cellCount} is a ${quote(type)} of ${width} nodes, which is not supported`,
      );
    }
    const nodes = this.integers(`connect${block + 1}`);
    for (let start = 0; start < nodes.length; start += width) {
      for (const k of cell.fromFile) builder.nodes.push(nodes[start + k] - 1);
      builder.endCell(cell.type, label);
    }
    return cell;
  }

  /** The patch of each side set: its id, unless a block of shells has that number. */
  private patchesOf(ids: Int32Array): Int32Array {
    const { types, labels, cellCount } = this.builder;
    const ofShells = new Set<number>();
    for (let cell = 0; cell < cellCount; cell++) {
      if (cellShape(types.data[cell]).dimension === 2) ofShells.add(labels.data[cell]);
    }
    const takeNumber = unusedNumbers(new Set([...ofShells, ...ids]));
    return ids.map((id) => {
      if (!ofShells.has(id)) return id;
      const patch = takeNumber();
      this.options.onWarning?.({
        code: 'renumbered',
        message: `side set ${id} is read as patch ${patch}, since block ${id} holds shells`,
      });
      return patch;
    });
  }

  /** Sides of solids become face cells. */
  sideSets(): void {
    const { builder } = this;
    const elementCount = builder.cellCount;
    const names = this.names('ss_names');
    const lost: string[] = [];
    const ids = this.integers('ss_prop1');
    const patches = this.patchesOf(ids);
    for (const [set, id] of ids.entries()) {
      const sides = this.integers(`side_ss${set + 1}`);
      let isWhole = true;
      for (const [n, element] of this.integers(`elem_ss${set + 1}`).entries()) {
        if (element < 1 || element > elementCount) {
          throw badFile(`side set ${id} names element ${element} of ${elementCount}`);
        }
        const type = builder.types.data[element - 1];
        isWhole &&= cellShape(type).dimension === 3;
        if (cellShape(type).dimension < 3) continue;
        const face = facesOfSides(type)[sides[n] - 1] as number | undefined;
        if (face === undefined) {
          throw badFile(`side set ${id}: element ${element} has no side ${sides[n]}`);
        }
        const cell = faceCell(type, face);
        const start = builder.offsets.data[element - 1];
        for (const node of cell.nodes) builder.nodes.push(builder.nodes.data[start + node]);
        builder.endCell(cell.type, patches[set]);
      }
      if (names[set]) builder.nameLabel(2, patches[set], names[set]);
      if (!isWhole) lost.push(names[set] || String(id));
    }
    if (lost.length > 0) {
      warnDropped(
        this.options,
        'the sides of shells in the sets',
        lost,
        'only sides of solids are read',
      );
    }
  }

  sets(prefix: string, members: string): NamedSet[] {
    const names = this.names(`${prefix}_names`);
    return Array.from(this.integers(`${prefix}_prop1`), (id, set) => ({
      name: names[set] || `set${id}`,
      indices: this.integers(`${members}${set + 1}`).map((number) => number - 1),
    }));
  }

  pointFields(): DataArray[] {
    const { pointCount } = this.builder;
    const joined = this.variables.get('vals_nod_var')?.read();
    if (!joined && !this.variables.has('vals_nod_var1')) return [];
    const names = this.names('name_nod_var');
    const columns = names.map((name, n) => {
      const values =
        this.variables.get(`vals_nod_var${n + 1}`)?.read() ??
        joined?.subarray(pointCount * n, pointCount * (n + 1));
      if (values?.length !== pointCount) {
        throw badFile(`the field ${quote(name)} has no value for some points`);
      }
      return values;
    });
    return joinColumns(names, columns);
  }

  /** A field is zero on the blocks that do not have it, and on sides. */
  cellFields(): DataArray[] {
    const { blockStarts, builder } = this;
    const names = this.names('name_elem_var');
    this.spend(
      Float64Array.BYTES_PER_ELEMENT * names.length * (builder.cellCount + blockStarts.length),
    );
    const columns = names.map((name, n) => {
      const column = new Float64Array(builder.cellCount);
      for (let block = 0; block + 1 < blockStarts.length; block++) {
        const values = this.variables.get(`vals_elem_var${n + 1}eb${block + 1}`)?.read();
        if (!values) continue;
        if (values.length !== blockStarts[block + 1] - blockStarts[block]) {
          throw badFile(`the field ${quote(name)} does not fit block ${block + 1}`);
        }
        column.set(values, blockStarts[block]);
      }
      return column;
    });
    return joinColumns(names, columns);
  }
}

/** The mesh of a file in either kind of netCDF. */
export function assemble(
  { variables, records }: Netcdf,
  options: ReadOptions,
  spend: Spend,
): HybridMesh {
  const reader = new ExodusReader(variables, options, spend);
  reader.points();
  reader.blocks();
  reader.sideSets();
  const attachments = {
    pointSets: reader.sets('ns', 'node_ns'),
    cellSets: reader.sets('els', 'elem_els'),
    pointData: reader.pointFields(),
    cellData: records > 0 ? reader.cellFields() : [],
  };
  if (records > 1) {
    warnDropped(options, `the first ${records - 1} time steps`, [], 'a mesh holds only the last');
  }
  const present = Object.entries(attachments).filter(([, list]) => list.length > 0);
  return { ...reader.builder.finish(), ...Object.fromEntries(present) };
}

/** Blocks become materials and side sets patches, under their ids. Fields are those of the last time step. */
export function readExodus(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const spend = expansionBudget(bytes, options);
  return assemble(readNetcdf(bytes, spend), options, spend);
}
