import { cellShape, type CellShape, type HybridMesh } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import { bestSplitting, type Splitting } from './best-splitting.js';
import { loadCorners, ruledDiagonals, writeCone } from './split-cell.js';
import { splittingsOf } from './splittings.js';
import { blend, deepestPoint } from './steiner-point.js';

/** The number that a Steiner point has among the corners of its cell. */
export const STEINER_CORNER = 8;

/** The most tets of a cell: the cone from a Steiner point has two on each of six faces. */
export const MAX_CELL_TETS = 12;

/**
 * Returns the function that finds the best splitting of a solid cell. Its diagonals are given as `turned`: a bit for
 * each face that is cut against the rule. Two cells agree on a face if they have the same bit for it.
 *
 * Some diagonals leave no splitting on the cell's own corners, as those that chase each other round a prism. The
 * merit is then -Infinity, and the tets are a cone from a corner, with a tet on the four corners of a face.
 * With `steiner`, a cone from a new point takes the place of a splitting that is not positive, if it is.
 */
export function solidSplitter(
  { points, cells, cellTypes, cellOffsets }: HybridMesh,
  globalIds?: ArrayLike<number>,
): (cell: number, turned: number, steiner?: boolean) => Splitting {
  const places = new Float64Array(3 * (STEINER_CORNER + 1));
  // That of the Steiner point stays NaN, which equals no other.
  const ids = new Float64Array(STEINER_CORNER + 1).fill(NaN);
  const corners = sequence(STEINER_CORNER + 1);
  let shape: CellShape;
  let diagonals = 0;

  const ownCorners = (): number[] => [...sequence(shape.corners)];

  function coneFrom(apex: number): Int32Array {
    const out = new Int32Array(4 * MAX_CELL_TETS);
    return out.subarray(0, 4 * writeCone(shape, ids, diagonals, apex, corners, 0, out, 0));
  }

  /** Whether every proper quadrilateral at a corner is cut from it. */
  function hasDiagonalsThrough(apex: number): boolean {
    return shape.faces.every((face, f) => {
      const own = face.map((corner) => ids[corner]);
      const at = own.indexOf(ids[apex]);
      return new Set(own).size < 4 || at < 0 || at % 2 === ((diagonals >> f) & 1);
    });
  }

  function splitFromInside(): Splitting {
    const cone = coneFrom(STEINER_CORNER);
    const weights = deepestPoint(places, ownCorners(), cone);
    for (let k = 0; k < 3; k++) {
      places[3 * STEINER_CORNER + k] = blend(places, 3, k, { corners, weights });
    }
    return { ...bestSplitting([cone], places), weights };
  }

  return (cell, turned, steiner) => {
    const start = cellOffsets[cell];
    shape = cellShape(cellTypes[cell]);
    for (let n = 0; n < shape.corners; n++) {
      for (let k = 0; k < 3; k++) places[3 * n + k] = points[3 * cells[start + n] + k];
    }
    const isCollapsed = loadCorners(ids, shape.corners, cells, start, globalIds);
    diagonals = ruledDiagonals(shape, ids) ^ turned;
    const choices = isCollapsed
      ? ownCorners().filter(hasDiagonalsThrough).map(coneFrom)
      : splittingsOf(shape.linearType, diagonals);
    const best = bestSplitting(choices, places);
    if (best.merit <= 0 && steiner) {
      const inside = splitFromInside();
      if (inside.merit > 0) return inside;
    }
    best.corners ??= bestSplitting(ownCorners().map(coneFrom), places).corners;
    return best;
  };
}
