import { cellShape, CellType, type NumericArray } from '@tetkit/core';
import { Growable, TripleTable } from '@tetkit/core/internal';
import { caseOf, type Loop } from './cell-cases.js';
import { findFan } from './fan.js';
import { weightsAt, type Place } from './interpolants.js';
import { findTunnel, stitch, type Tunnel } from './tunnel.js';

// Room is made at the start for about what a crossed cell gives, since growing costs more than spare room.
const TRIANGLES_PER_CELL = 3;
const VERTICES_PER_CELL = 1.25;

/** Triangles whose vertices are weighted sums of a mesh's points, so that any field can be carried to them. */
export class SurfaceBuilder {
  readonly triangles: Growable<Int32Array>;
  readonly parents: Growable<Int32Array>;
  /** Whether any triangle was left out for having no area. */
  collapsed = false;
  /**
   * A vertex on an edge is known by the edge's ends, which is what makes the surface free of cracks.
   * One inside a cell is known by -1 and the range of its terms in `nodes` and `weights`. Both kinds
   * are numbered in one series, and an edge is kept from its end above the level, so this is no `EdgeTable`.
   */
  private readonly vertices: TripleTable;
  private readonly nodes: number[] = [];
  private readonly weights: number[] = [];
  /** The values at the corners of the cell at hand, measured from the level. */
  private readonly values = new Float64Array(8);
  /** The vertex on each of its edges that is crossed. */
  private readonly onEdge = new Int32Array(12);
  private readonly cells: Int32Array;
  private readonly field: NumericArray;
  private readonly level: number;
  /** The cell at hand. */
  private cell = 0;
  /** Where its nodes start in `cells`. */
  private start = 0;

  constructor(cells: Int32Array, field: NumericArray, level: number, cellCount: number) {
    this.triangles = new Growable(Int32Array, 3 * TRIANGLES_PER_CELL * cellCount);
    this.parents = new Growable(Int32Array, TRIANGLES_PER_CELL * cellCount);
    this.vertices = new TripleTable(VERTICES_PER_CELL * cellCount);
    this.cells = cells;
    this.field = field;
    this.level = level;
  }

  /** Adds the surface within a solid of a first-order type, whose corners above the level have a bit in `signs`. */
  addCell(cell: number, type: number, start: number, signs: number): void {
    const { values, onEdge } = this;
    const { corners, edges } = cellShape(type);
    this.cell = cell;
    this.start = start;
    for (let k = 0; k < corners; k++) values[k] = this.field[this.cells[start + k]] - this.level;
    const found = caseOf(type, signs, values);
    const tunnel =
      type === CellType.hexahedron && found.loops.length > 1
        ? findTunnel(found, values)
        : undefined;
    for (let n = 0; n < found.loops.length; n++) {
      const loop = found.loops[n];
      for (let k = 0; k < loop.edges.length; k++) {
        const edge = loop.edges[k];
        onEdge[edge] = this.edgeVertex(edges[edge][0], edges[edge][1]);
      }
      if (tunnel?.ends.includes(loop)) continue;
      if (loop.triangles) this.addTriangles(loop.triangles, onEdge);
      else this.addFan(type, loop);
    }
    if (tunnel) this.addTunnel(tunnel);
  }

  /** Adds triangles whose corners are indices into `vertices`. */
  private addTriangles(corners: number[], vertices: Int32Array): void {
    for (let at = 0; at < corners.length; at += 3) {
      this.addTriangle(vertices[corners[at]], vertices[corners[at + 1]], vertices[corners[at + 2]]);
    }
  }

  private addTunnel(tunnel: Tunnel): void {
    const neck = tunnel.neck.map((place) => this.innerVertex(CellType.hexahedron, place));
    this.addBand(tunnel.ends[0], tunnel.neck, neck);
    this.addBand(tunnel.ends[1], tunnel.neck.toReversed(), neck.toReversed());
  }

  private addFan(type: number, { edges }: Loop): void {
    const { centre, triangles } = findFan(type, this.values, edges);
    const inner = this.innerVertex(type, centre);
    const vertices = triangles.map((edge) => (edge < 0 ? inner : this.onEdge[edge]));
    for (let at = 0; at < vertices.length; at += 3) {
      this.addTriangle(vertices[at], vertices[at + 1], vertices[at + 2]);
    }
  }

  private addBand(loop: Loop, places: Place[], neck: number[]): void {
    const vertices = Int32Array.of(...loop.edges.map((edge) => this.onEdge[edge]), ...neck);
    this.addTriangles(stitch(loop, places, this.values), vertices);
  }

  /** Triangles collapse where the surface passes through a point of the mesh, or a cell is collapsed. */
  private addTriangle(a: number, b: number, c: number): void {
    if (a === b || b === c || c === a) {
      this.collapsed = true;
      return;
    }
    this.triangles.push3(a, b, c);
    this.parents.push(this.cell);
  }

  private edgeVertex(first: number, second: number): number {
    const { values, cells, start } = this;
    const above = values[first] >= 0 ? first : second;
    const below = first + second - above;
    const a = cells[start + above];
    // A point on the level is one vertex, whichever of its edges leads to it.
    const b = values[above] === 0 ? a : cells[start + below];
    return this.vertices.add(a, b, 0);
  }

  private innerVertex(type: number, place: Place): number {
    const weights = weightsAt(type, place);
    const first = this.nodes.length;
    this.nodes.push(...this.cells.subarray(this.start, this.start + weights.length));
    this.weights.push(...weights);
    return this.vertices.add(-1, first, this.nodes.length);
  }

  /** 1 for each point of the mesh that some vertex depends on. */
  usedPoints(): Uint8Array {
    const { keys, size } = this.vertices;
    const used = new Uint8Array(this.field.length);
    for (let at = 0; at < 3 * size; at += 3) {
      if (keys[at] < 0) continue;
      used[keys[at]] = 1;
      used[keys[at + 1]] = 1;
    }
    for (const node of this.nodes) used[node] = 1;
    return used;
  }

  /** A point field at the vertices. It is summed from the first term's value, so that a constant stays exact. */
  interpolate(values: NumericArray, width: number): Float64Array {
    const { field, level, nodes, weights } = this;
    const { keys, size } = this.vertices;
    const result = new Float64Array(width * size);
    for (let v = 0; v < size; v++) {
      const a = keys[3 * v];
      const b = keys[3 * v + 1];
      if (a >= 0) {
        // On the edge from point a to point b.
        const t = a === b ? 0 : (field[a] - level) / (field[a] - field[b]);
        for (let k = 0; k < width; k++) {
          result[width * v + k] =
            values[width * a + k] + t * (values[width * b + k] - values[width * a + k]);
        }
        continue;
      }
      // Inside a cell, with its terms from b on.
      for (let k = 0; k < width; k++) {
        const base = values[width * nodes[b] + k];
        let sum = 0;
        for (let term = b + 1; term < keys[3 * v + 2]; term++) {
          sum += weights[term] * (values[width * nodes[term] + k] - base);
        }
        result[width * v + k] = base + sum;
      }
    }
    return result;
  }
}
