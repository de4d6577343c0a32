import {
  boundingBox,
  findPeriodicSides,
  markPeriodic,
  PERIODIC_AXES,
  TetkitError,
  type Box,
  type PeriodicAxes,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import { requireBox, requireChoice, requirePositive } from '@tetkit/core/internal';
import { Editor } from '../editor.js';
import { TetShape } from '../metrics/tet-shape.js';
import { withKeptLines } from '../transfer/carry-curves.js';
import { closeMesh } from '../transfer/close-mesh.js';
import { openCell } from '../transfer/open-mesh.js';
import { repaired } from '../transfer/repair.js';
import type { CellSides } from './cell-sides.js';
import { inModelUnits, requireAlikeSides } from './compare-sides.js';
import { flattenSides } from './flatten-sides.js';
import { EdgeMatcher } from './match-edges.js';
import { VertexMatcher } from './match-vertices.js';
import { Partners } from './partners.js';
import { SideView } from './side-view.js';
import { sinkUnpaired } from './sink-unpaired.js';

/** Options of {@link pairSides}. */
export interface PairingOptions extends WarningOptions {
  /** The axes along which the cell repeats. */
  periodic: PeriodicAxes;
  /** How far the outlines on opposite sides may be from each other, in model units. */
  tolerance: number;
  /**
   * Whether the sides may differ by more at a point, because you know that the shape does not. It is given the place
   * on the side that lacks what the opposite one has. An interface then stays on its one side, with edges opposite it,
   * and solid that faces empty space is drawn back from the side by up to `flatness`. Default: nowhere.
   */
  excuses?: (x: number, y: number, z: number) => boolean;
  /** How far a side may be from flat. Default: a quarter of `tolerance`. */
  flatness?: number;
  /** The cell. Default: the mesh's bounding box. */
  bounds?: Box;
}

/**
 * Edits the opposite sides of a mesh until their triangles are exact translates, and marks it as periodic. Vertices that
 * are nearly opposite are moved together, the others get new partners, and flips make the edges agree.
 * That leaves some poor tets, so `improve` the result. Throws `bad-mesh`, with the place, if the sides differ.
 *
 * @example
 * ```ts
 * import { hybridBlock, periodicSidesOf } from '@tetkit/core';
 * import { pairSides } from '@tetkit/editing';
 * import { improve } from '@tetkit/remesh';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const cell = improve(pairSides(mesh, { periodic: 'xy', tolerance: 0.001 })).mesh;
 * console.log(periodicSidesOf(cell).length); // 2
 * ```
 */
export function pairSides(mesh: TetMesh, options: PairingOptions): TetMesh {
  const periodic = requireChoice('periodic', options.periodic, PERIODIC_AXES);
  const tolerance = requirePositive('tolerance', options.tolerance);
  const axes = Array.from(periodic, (name) => 'xyz'.indexOf(name));
  const input = withKeptLines(repaired(markPeriodic(mesh, []), options, false), options);
  const box = requireBox('bounds', options.bounds ?? boundingBox(input.points, input.tets));
  const flatness = requirePositive('flatness', options.flatness ?? tolerance / 4);
  const flat = flattenSides(input, axes, box, flatness);

  // No guard is needed: a border moves only onto the opposite one.
  const rules = { epsilon: Infinity, normalize: true, onWarning: options.onWarning };
  const { open, sides } = openCell(flat, rules, axes, [], box);
  const { scale } = open;
  const view = new SideView(new Editor({ ...open, metric: new TetShape() }), sides as CellSides);
  const allowed = {
    tolerance: scale * tolerance,
    excuses: ([x, y, z]: Float64Array): boolean =>
      options.excuses?.(x / scale, y / scale, z / scale) ?? false,
  };
  for (const axis of axes) requireAlikeSides(view, axis, allowed, scale);

  const partners = new Partners();
  new VertexMatcher(view, partners, allowed.tolerance).run();
  for (const axis of axes) new EdgeMatcher(view, partners, axis).run();
  const stuck = sinkUnpaired(view, partners, scale * flatness);
  if (stuck >= 0) {
    throw new TetkitError(
      'bad-mesh',
      `the opposite sides could not be made to match at (${inModelUnits(view.place(stuck), scale)}), where they differ in a detail of about the tolerance; use a smaller --epsilon or --size, or shift the cell so that its sides miss that place`,
    );
  }
  const paired = closeMesh(open);
  return markPeriodic(paired, findPeriodicSides(paired, periodic));
}
