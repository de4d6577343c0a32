import {
  CellType,
  type DataArray,
  type HybridMesh,
  type LabelNames,
  type NamedSet,
  type NumericArray,
} from '@tetkit/core';
import { Growable, NAMES_BY_DIMENSION } from '@tetkit/core/internal';

/** Collects a mesh as a reader meets its parts. */
export class MeshBuilder {
  readonly points = new Growable(Float64Array);
  /** Push the nodes of a cell here, then call `endCell`. */
  readonly nodes = new Growable(Int32Array);
  readonly types = new Growable(Uint8Array);
  readonly offsets = new Growable(Int32Array);
  readonly labels = new Growable(Int32Array);
  readonly pointData: DataArray[] = [];
  readonly cellData: DataArray[] = [];
  readonly pointSets: NamedSet[] = [];
  readonly cellSets: NamedSet[] = [];
  private readonly names: LabelNames[] = [{}, {}, {}, {}];
  private readonly labelsByName = [0, 1, 2, 3].map(() => new Map<string, number>());

  constructor() {
    this.offsets.push(0);
  }

  get pointCount(): number {
    return this.points.length / 3;
  }

  get cellCount(): number {
    return this.types.length;
  }

  /** The nodes pushed since the last cell ended. */
  get openNodes(): number {
    return this.nodes.length - this.offsets.data[this.cellCount];
  }

  endCell(type: number, label = 0): void {
    this.types.push(type);
    this.offsets.push(this.nodes.length);
    this.labels.push(label);
  }

  /** Ends a cell of one or more nodes as a vertex, a line or a face. */
  endPolygon(label = 0): void {
    this.endCell(POLYGON_TYPES[this.openNodes] ?? CellType.polygon, label);
  }

  nameLabel(dimension: number, label: number, name: string): void {
    this.names[dimension][label] = name;
  }

  /** The label of a name, for formats that have only names: 1, 2, … in order of appearance. */
  labelFor(dimension: number, name: string): number {
    const known = this.labelsByName[dimension];
    let label = known.get(name);
    if (label === undefined) {
      label = known.size + 1;
      known.set(name, label);
      this.nameLabel(dimension, label, name);
    }
    return label;
  }

  finish(): HybridMesh {
    const mesh: HybridMesh = {
      points: this.points.finish(),
      cellTypes: this.types.finish(),
      cellOffsets: this.offsets.finish(),
      cells: this.nodes.finish(),
    };
    NAMES_BY_DIMENSION.forEach((key, dimension) => {
      if (Object.keys(this.names[dimension]).length > 0) mesh[key] = this.names[dimension];
    });
    const labels = this.labels.finish();
    if (labels.some((label) => label !== 0) || this.names.some((names) => 0 in names)) {
      mesh.labels = labels;
    }
    for (const key of ['pointData', 'cellData', 'pointSets', 'cellSets'] as const) {
      if (this[key].length > 0) Object.assign(mesh, { [key]: this[key] });
    }
    return mesh;
  }
}

/** The type of a cell by its number of nodes; any larger one is a polygon. */
const POLYGON_TYPES: (number | undefined)[] = [
  undefined,
  CellType.vertex,
  CellType.line,
  CellType.triangle,
  CellType.quad,
];

/** Adds a field if it has a value for each of `count` items, as optional columns of a file may not. */
export function addIfComplete(
  data: DataArray[],
  name: string,
  list: Growable<NumericArray>,
  count: number,
): void {
  if (list.length > 0 && list.length % count === 0) {
    data.push({ name, components: list.length / count, values: list.finish() });
  }
}
