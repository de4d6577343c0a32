import type { CellAttributes, TaggedLines, TaggedTriangles, TetMesh } from '@tetkit/core';
import {
  EDGE_ENDS,
  EDGE_STARTS,
  EdgeTable,
  enlarged,
  pickCellAttributes,
} from '@tetkit/core/internal';
import { TetShape, type TetShapeOptions } from '@tetkit/editing';
import { CORNER_TETS, INNER_TETS, Octahedron } from './octahedron.js';

/** A little over the edges that a mesh has for each tet, so that their table seldom grows. */
const EDGES_PER_TET = 1.3;

/** The middle of each of a mesh's edges, numbered after its points. */
class Middles {
  private readonly edges: EdgeTable;
  private readonly points: Float64Array;

  constructor({ points, tets }: TetMesh) {
    this.edges = new EdgeTable((EDGES_PER_TET * tets.length) / 4);
    this.points = points;
  }

  of(a: number, b: number): number {
    return this.points.length / 3 + this.edges.add(a, b);
  }

  /** The old points, and then the middles that have been asked for. */
  allPoints(): Float64Array {
    const { edges, points } = this;
    const all = enlarged(points, points.length + 3 * edges.size);
    for (let edge = 0; edge < edges.size; edge++) {
      const a = 3 * edges.lowEnd(edge);
      const b = 3 * edges.highEnd(edge);
      for (let k = 0; k < 3; k++) {
        all[points.length + 3 * edge + k] = (points[a + k] + points[b + k]) / 2;
      }
    }
    return all;
  }
}

function halveTets(
  { points, tets }: TetMesh,
  middles: Middles,
  options: TetShapeOptions,
): Int32Array {
  const shape = new TetShape(options);
  const octahedron = new Octahedron(options);
  const cornerTets = Int32Array.from(CORNER_TETS.flat());
  const middleOf = new Int32Array(6);
  const parts = new Int32Array(8 * tets.length);
  for (let at = 0; at < tets.length; at += 4) {
    for (let e = 0; e < 6; e++) {
      middleOf[e] = middles.of(tets[at + EDGE_STARTS[e]], tets[at + EDGE_ENDS[e]]);
    }
    const rating = shape.rate(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3]);
    const inner = INNER_TETS[octahedron.choose(points, tets, at, rating)];
    for (let n = 0; n < 16; n++) {
      parts[8 * at + n] = cornerTets[n] < 0 ? tets[at + (n & 3)] : middleOf[cornerTets[n]];
      parts[8 * at + 16 + n] = middleOf[inner[n]];
    }
  }
  return parts;
}

/** Each value, as often as its cell has parts. */
function repeated(values: Int32Array, times: number): Int32Array {
  const result = new Int32Array(times * values.length);
  for (let n = 0; n < values.length; n++) result.fill(values[n], times * n, times * (n + 1));
  return result;
}

/** Each part of a cell gets the cell's fields and sets. */
function inherited(from: CellAttributes, count: number, times: number): CellAttributes {
  if (!from.cellData && !from.cellSets) return {};
  return pickCellAttributes(
    from,
    new Int32Array(times * count).map((_, n) => Math.floor(n / times)),
  );
}

function halveTriangles(faces: TaggedTriangles, middles: Middles): TaggedTriangles {
  const { triangles, patches } = faces;
  const parts = new Int32Array(4 * triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const [ab, bc, ca] = [middles.of(a, b), middles.of(b, c), middles.of(c, a)];
    parts.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * at);
  }
  return {
    ...faces,
    triangles: parts,
    ...(patches && { patches: repeated(patches, 4) }),
    ...inherited(faces, triangles.length / 3, 4),
  };
}

function halveLines(curves: TaggedLines, middles: Middles): TaggedLines {
  const { lines, labels } = curves;
  const parts = new Int32Array(2 * lines.length);
  for (let at = 0; at < lines.length; at += 2) {
    const middle = middles.of(lines[at], lines[at + 1]);
    parts.set([lines[at], middle, middle, lines[at + 1]], 2 * at);
  }
  return {
    ...curves,
    lines: parts,
    ...(labels && { labels: repeated(labels, 2) }),
    ...inherited(curves, lines.length / 2, 2),
  };
}

/** Halves every edge of a mesh that has no fields on its points or tets. The shape stays as it is, and so do the numbers of the points. */
export function halveEdges(mesh: TetMesh, options: TetShapeOptions): TetMesh {
  const { materials, boundary, curves } = mesh;
  const middles = new Middles(mesh);
  return {
    ...mesh,
    tets: halveTets(mesh, middles, options),
    ...(materials && { materials: repeated(materials, 8) }),
    ...(boundary && { boundary: halveTriangles(boundary, middles) }),
    ...(curves && { curves: halveLines(curves, middles) }),
    points: middles.allPoints(),
  };
}
