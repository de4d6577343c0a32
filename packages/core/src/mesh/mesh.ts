/** The typed arrays that can hold a field's values. */
export type NumericArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

/** A named field with a value for each point, or for each cell. */
export interface DataArray {
  /** The name that files and viewers show. */
  name: string;
  /** Numbers for each point or cell: 1 for a scalar, 3 for a vector. */
  components: number;
  /** `components` numbers for each point or cell. */
  values: NumericArray;
}

/** A named group of points or cells. Sets may overlap, which materials and patches cannot. */
export interface NamedSet {
  /** The name that solvers refer to. */
  name: string;
  /** The members. */
  indices: Int32Array;
}

/** What can be attached to points. */
export interface PointAttributes {
  /** Fields on the points. */
  pointData?: DataArray[];
  /** Named groups of points. */
  pointSets?: NamedSet[];
}

/** What can be attached to cells. */
export interface CellAttributes {
  /** Fields on the cells. */
  cellData?: DataArray[];
  /** Named groups of cells. */
  cellSets?: NamedSet[];
}

/** Names by label number. A label need not have one. */
export type LabelNames = Record<number, string>;

/** Triangles over points that are held elsewhere, grouped into patches. */
export interface TaggedTriangles extends CellAttributes {
  /** Three point indices for each triangle, counter-clockwise from outside. */
  triangles: Int32Array;
  /** The patch number of each triangle. */
  patches?: Int32Array;
  /** The names of the patches. */
  patchNames?: LabelNames;
}

/** A triangle soup: it need not be closed, welded, oriented or free of intersections. */
export interface Surface extends TaggedTriangles, PointAttributes {
  /** x, y, z of each point. */
  points: Float64Array;
  /** The name of the material that fills it. Default: the name of its patch, if it has only one. */
  materialName?: string;
}

/** Line segments over points that are held elsewhere, grouped into curves. */
export interface TaggedLines extends CellAttributes {
  /** Two point indices for each segment. */
  lines: Int32Array;
  /** The number of the curve that each segment is in. */
  labels?: Int32Array;
  /** The names of the curves. */
  lineNames?: LabelNames;
}

/** Polylines on points of their own. */
export interface Curves extends TaggedLines {
  /** x, y, z of each point. */
  points: Float64Array;
}

/** A mesh of four-node tetrahedra. */
export interface TetMesh extends PointAttributes, CellAttributes {
  /** x, y, z of each point. */
  points: Float64Array;
  /** Four point indices for each tet; `abcd` is positive when `(b-a)·((c-a)×(d-a)) > 0`. */
  tets: Int32Array;
  /** The material number of each tet. */
  materials?: Int32Array;
  /** The names of the materials. */
  materialNames?: LabelNames;
  /** The faces that belong to patches: on the boundary, between materials, or in a sheet within one. */
  boundary?: TaggedTriangles;
  /** The edges that belong to curves, such as wells and cables. */
  curves?: TaggedLines;
}

/** A mesh of any cells, solid or not, of first or second order. It can hold all that a file can. */
export interface HybridMesh extends PointAttributes, CellAttributes {
  /** x, y, z of each point. */
  points: Float64Array;
  /** The {@link CellType} of each cell. */
  cellTypes: Uint8Array;
  /** Cell `c` is `cells[cellOffsets[c]]` up to `cells[cellOffsets[c + 1]]`. */
  cellOffsets: Int32Array;
  /** The point indices of all cells, each in VTK's order. */
  cells: Int32Array;
  /** For each cell: the material of a solid, the patch of a face, the tag of a line or vertex. */
  labels?: Int32Array;
  /** The names of the labels of solids. */
  materialNames?: LabelNames;
  /** The names of the labels of faces. */
  patchNames?: LabelNames;
  /** The names of the labels of lines. */
  lineNames?: LabelNames;
  /** The names of the labels of vertex cells. */
  vertexNames?: LabelNames;
}

/** Any of the three mesh types. */
export type Mesh = TetMesh | HybridMesh | Surface;

/** The property of a {@link HybridMesh} that names the labels of each dimension. */
export const NAMES_BY_DIMENSION = [
  'vertexNames',
  'lineNames',
  'patchNames',
  'materialNames',
] as const;

/** A volume of voxels, such as a scan or a label map. */
export interface VoxelImage {
  /** The value of each voxel, with i fastest and k slowest. */
  values: NumericArray;
  /** The number of voxels along i, j and k. */
  shape: readonly [number, number, number];
  /** The three rows of [A | b], one after another: the centre of voxel (i, j, k) is at A (i, j, k) + b. */
  affine: readonly number[];
  /** The names of the labels, for a label map that has any. */
  labelNames?: LabelNames;
}
