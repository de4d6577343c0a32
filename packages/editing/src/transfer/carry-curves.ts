import type { EditableMesh, TaggedLines, TetMesh, WarningOptions } from '@tetkit/core';
import {
  dot3,
  EDGE_ENDS,
  EDGE_STARTS,
  EdgeTable,
  pickCellAttributes,
  pickRows,
  present,
  sequence,
} from '@tetkit/core/internal';
import { buildBvh, closestPoint, segmentsOf } from '@tetkit/surface';
import type { Constraints } from '../constraints/constraints.js';
import { centroids } from './centroids.js';
import { classify } from './tag-walls.js';

/** The curve of each line. Lines are in one curve if they have the same label and are in the same sets. */
export function curveOfLines({ lines, labels, cellSets }: TaggedLines): Int32Array {
  return classify(lines.length / 2, labels, cellSets);
}

/** Flags the lines that are edges of tets. Of those that repeat an edge, only the first is flagged. */
function flagEdges(lines: Int32Array, tets: Int32Array): Uint8Array {
  const table = new EdgeTable(lines.length / 2);
  const lineOfEdge: number[] = [];
  for (let at = 0; at < lines.length; at += 2) {
    lineOfEdge[table.add(lines[at], lines[at + 1])] ??= at / 2;
  }
  const isEdge = new Uint8Array(lines.length / 2);
  for (let at = 0; at < tets.length; at += 4) {
    for (let e = 0; e < 6; e++) {
      const edge = table.find(tets[at + EDGE_STARTS[e]], tets[at + EDGE_ENDS[e]]);
      if (edge >= 0) isEdge[lineOfEdge[edge]] = 1;
    }
  }
  return isEdge;
}

/** Other ends for some lines, with the labels and sets of the lines `alike` and the fields of the lines `nearest`. */
function withLines(
  curves: TaggedLines,
  lines: Int32Array,
  alike: Int32Array,
  nearest = alike,
): TaggedLines {
  return {
    lines,
    ...(curves.labels && { labels: pickRows(curves.labels, 1, alike) }),
    ...present(curves, 'lineNames'),
    ...pickCellAttributes(present(curves, 'cellSets'), alike),
    ...pickCellAttributes(present(curves, 'cellData'), nearest),
  };
}

/**
 * The mesh with only the lines that editing can keep. Some files list every edge, with label 0 for those that are
 * nothing special; those are told from a curve by being more than the points.
 */
export function withKeptLines(mesh: TetMesh, options: WarningOptions): TetMesh {
  const { curves, ...rest } = mesh;
  if (!curves) return mesh;
  const isEdge = flagEdges(curves.lines, mesh.tets);
  const listsAllEdges = 3 * isEdge.length > mesh.points.length;
  const isMarked = (line: number): boolean => !listsAllEdges || Boolean(curves.labels?.[line]);
  const kept = sequence(isEdge.length).filter((line) => isEdge[line] && isMarked(line));
  if (kept.length === isEdge.length) return mesh;
  options.onWarning?.({
    code: 'cells-dropped',
    message: `${isEdge.length - kept.length} lines were left out: they repeat others, are no edge of a tet, or have no number in a list of all edges`,
  });
  if (kept.length === 0) return rest;
  return { ...mesh, curves: withLines(curves, pickRows(curves.lines, 2, kept), kept) };
}

/**
 * The edges that now make up some curves, on the vertices of the edited mesh. Each has the label and sets
 * of its curve, and the fields and direction of the nearest line.
 * @param points - The points of the lines, in the mesh's coordinates.
 */
export function editedCurves(
  { mesh, constraints }: { mesh: EditableMesh; constraints: Constraints },
  points: Float64Array,
  curves: TaggedLines,
): TaggedLines {
  const lineOfCurve: number[] = [];
  for (const [line, curve] of curveOfLines(curves).entries()) lineOfCurve[curve] ??= line;
  const ends: number[] = [];
  const alike: number[] = [];
  constraints.forEachCurveEdge((a, b, curve) => {
    ends.push(a, b);
    alike.push(lineOfCurve[curve]);
  });

  const lines = Int32Array.from(ends);
  const middles = centroids(mesh.points, lines, 2);
  const bvh = buildBvh(segmentsOf(points, curves.lines));
  const nearest = sequence(alike.length).map(
    (n) => closestPoint(bvh, middles[3 * n], middles[3 * n + 1], middles[3 * n + 2]).triangle,
  );
  const directions = new Float64Array(6);
  for (const [n, line] of nearest.entries()) {
    for (let k = 0; k < 3; k++) {
      directions[k] = mesh.points[3 * lines[2 * n + 1] + k] - mesh.points[3 * lines[2 * n] + k];
      directions[3 + k] =
        points[3 * curves.lines[2 * line + 1] + k] - points[3 * curves.lines[2 * line] + k];
    }
    if (dot3(directions, 0, directions, 3) < 0) lines.subarray(2 * n, 2 * n + 2).reverse();
  }
  return withLines(curves, lines, Int32Array.from(alike), nearest);
}
