import {
  crossOf,
  distanceBetween,
  EdgeTable,
  groupBy,
  normalize3,
  pickRows,
  type Groups,
} from '@tetkit/core/internal';
import { Role, type RegionFace } from './regions.js';

/** The walls of a region as a surface. Each of its vertices is the foot of a column of nodes, and has that column's number. */
export class Front {
  readonly faces: RegionFace[];
  /** The mesh's point at the foot of each column. */
  readonly feet: Int32Array;
  /** The column on each point of the mesh, or -1. */
  readonly columnOf: Int32Array;
  /** x, y, z of each foot. */
  readonly points: Float64Array;
  /** Three columns for each face, counter-clockwise from inside the region. */
  readonly triangles: Int32Array;
  /** The unit normal of each triangle, into the region. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  readonly edges = new EdgeTable();
  /** The mean length of the edges at each column. */
  readonly spacings: Float64Array;
  private readonly corners: Groups;

  constructor(points: Float64Array, faces: RegionFace[]) {
    this.faces = faces.filter(({ role }) => role === Role.wall);
    const vertices = this.faces.flatMap(({ corners: [a, b, c] }) => [a, c, b]);
    this.feet = Int32Array.from(new Set(vertices)).sort();
    this.columnOf = new Int32Array(points.length / 3).fill(-1);
    for (const [column, v] of this.feet.entries()) this.columnOf[v] = column;
    this.points = pickRows(points, 3, this.feet);
    this.triangles = Int32Array.from(vertices, (v) => this.columnOf[v]);
    this.corners = groupBy(this.triangles, this.size);
    this.normals = new Float64Array(this.triangles.length);
    this.areas = new Float64Array(this.faces.length);
    this.spacings = new Float64Array(this.size);
    for (let f = 0; f < this.faces.length; f++) {
      const [a, b, c] = this.triangles.subarray(3 * f, 3 * f + 3);
      this.areas[f] = crossOf(this.points, a, b, c, this.normals, 3 * f) / 2;
      normalize3(this.normals, 3 * f);
    }
    this.triangles.forEach((column, corner) => {
      const next = this.after(corner);
      this.edges.add(column, next);
      const both = this.distance(column, next) + this.distance(column, this.before(corner));
      this.spacings[column] += both / (2 * this.cornersAt(column).length);
    });
  }

  /** The number of columns. */
  get size(): number {
    return this.feet.length;
  }

  /** The places in {@link triangles} that hold a column. */
  cornersAt(column: number): Int32Array {
    const { starts, members } = this.corners;
    return members.subarray(starts[column], starts[column + 1]);
  }

  trianglesAt(column: number): number[] {
    return Array.from(this.cornersAt(column), (corner) => Math.floor(corner / 3));
  }

  columnsOf(triangle: number): number[] {
    const { triangles } = this;
    return [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
  }

  /** The column at the next corner of a triangle. */
  after(corner: number): number {
    return this.triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
  }

  /** The column at the previous corner of a triangle. */
  before(corner: number): number {
    return this.triangles[corner % 3 === 0 ? corner + 2 : corner - 1];
  }

  /** Where in {@link normals} the triangle of a corner is. */
  normalAt(corner: number): number {
    return corner - (corner % 3);
  }

  distance(a: number, b: number): number {
    return distanceBetween(this.points, a, b);
  }

  /** Whether two points of the mesh are the ends of an edge of the walls. */
  hasEdge(a: number, b: number): boolean {
    return this.edges.find(this.columnOf[a], this.columnOf[b]) >= 0;
  }
}
