import {
  boundingBox,
  boxDiagonal,
  markPeriodic,
  periodicAxesOf,
  periodicSidesOf,
  type Box,
  type EditableMesh,
  type PeriodicAxes,
  type PeriodicSides,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import { toEditable, unitScale } from '@tetkit/core/internal';
import type { Constraints } from '../constraints/constraints.js';
import { GHOST_LABEL } from '../editor.js';
import type { Guard } from '../guards/guard.js';
import { alignPairs, CellSides } from '../periodic/cell-sides.js';
import { Pairing } from '../periodic/pairing.js';
import { applyRules } from '../rules/apply-rules.js';
import type { EditingRules } from '../rules/rules.js';
import { withKeptLines } from './carry-curves.js';
import { repaired } from './repair.js';
import { withSortedTets } from './sort-tets.js';
import { classify, tagWalls } from './tag-walls.js';

/** The arrays have room for this many times the input. Improving adds a tenth at most, and more room would only cost memory. */
const ROOM = 1.2;

/** Options of {@link openMesh}. */
export interface OpenOptions extends EditingRules, WarningOptions {
  /** Merge points that are at one place, with a warning, so that a crack of zero width closes. Default: false. */
  weld?: boolean;
  /**
   * Edit a copy that is scaled to about unit size, so that no power of a length overflows or underflows. The scale is a
   * power of two, so nothing is rounded; but your metric and guard then see scaled coordinates. Default: false.
   */
  normalize?: boolean;
  /** Put the tets of a large mesh in spatial order, which makes edits quicker. `input` then has that order too. Default: false. */
  sortTets?: boolean;
  /** Keep the mesh, its constraints and its ratings in `SharedArrayBuffer`s, so that other threads can read them. Default: false. */
  shared?: boolean;
}

/** A copy of a mesh that is ready to be edited. With a metric added, it is the settings of an `Editor`. */
export interface OpenMesh {
  /** The copy. At first its vertices and tets have the indices of the input's. */
  readonly mesh: EditableMesh;
  /** The constraints that the rules call for. */
  readonly constraints: Constraints;
  /** The guard that the rules call for. */
  readonly guard: Guard;
  /** The input, with mirrored tets turned round and collapsed ones left out. Fields are taken from it at the end. */
  readonly input: TetMesh;
  /** What the copy's coordinates were multiplied by. */
  readonly scale: number;
  /** A tet of the input with each label. Tets have the same label if they have the same material and are in the same sets. */
  readonly tetOfLabel: readonly number[];
  /** A triangle of the input's `boundary` with each tag, or -1 for walls that it does not list. */
  readonly triangleOfTag: readonly number[];
  /** For each point set, the tags of the walls that lie wholly in it. */
  readonly tagsOfSet: readonly ReadonlySet<number>[];
  /** The axes along which the mesh is periodic, if it is marked so. Each edit of a side is then made on the opposite one too. */
  readonly periodic?: PeriodicAxes;
}

/** Labels the tets of a fresh copy, and returns a tet with each label. */
function labelTets(mesh: EditableMesh, input: TetMesh): number[] {
  const labels = classify(input.tets.length / 4, input.materials, input.cellSets);
  const tetOfLabel: number[] = [];
  mesh.labels.fill(GHOST_LABEL).set(labels);
  for (let t = 0; t < labels.length; t++) tetOfLabel[labels[t]] ??= t;
  return tetOfLabel;
}

/**
 * Copies a mesh for editing. Its boundary, its material interfaces and its patches become walls, and the rules become
 * constraints and a guard. `closeMesh` gives the result, with the input's materials, patches, curves, sets and fields.
 *
 * @example
 * ```ts
 * import { Editor, openMesh, Splitter, TetShape } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const editor = new Editor({ ...openMesh(mesh, { fixedBoundary: true }), metric: new TetShape() });
 * // An edge of a fixed boundary may not be split.
 * console.log(new Splitter(editor).splitEdge(editor.findEdge(0, 1), 0, 1)); // -1
 * ```
 */
export function openMesh(original: TetMesh, options: OpenOptions = {}): OpenMesh {
  const mended = withKeptLines(repaired(original, options, options.weld ?? false), options);
  const input = options.sortTets ? withSortedTets(mended) : mended;
  if (!periodicAxesOf(input)) return openCell(input, options, []).open;
  const paired = periodicSidesOf(input, options);
  const axes = paired.map(({ axis }) => axis);
  const { open, sides } = openCell(markPeriodic(input, []), options, axes, paired);
  if (!sides) return open;
  open.constraints.pairing = new Pairing(sides, paired);
  return { ...open, periodic: periodicAxesOf(input) };
}

/** Opens a mesh that needs no repair. Its two sides along each of the `axes` become walls of their own. */
export function openCell(
  input: TetMesh,
  options: OpenOptions,
  axes: number[],
  paired: PeriodicSides[] = [],
  bounds?: Box,
): { open: OpenMesh; sides?: CellSides } {
  const box = bounds ?? boundingBox(input.points, input.tets);
  const size = boxDiagonal(box);
  const scale = options.normalize && size > 0 ? unitScale(size) : 1;
  const points = input.points.map((x) => x * scale);
  alignPairs(points, input.tets, paired);
  const mesh = toEditable({ points, tets: input.tets }, ROOM, options.shared);
  const tetOfLabel = labelTets(mesh, input);
  const sides = axes.length > 0 ? new CellSides(mesh, axes, box, scale) : undefined;
  const { triangleOfTag, tagsOfSet, setMembers } = tagWalls(mesh, input, options, sides);
  sides?.noteTags();
  const tagged = { mesh, input, scale, diagonal: size * scale, triangleOfTag, setMembers };
  const { constraints, guard } = applyRules(tagged, options);
  const open = { mesh, constraints, guard, input, scale, tetOfLabel, triangleOfTag, tagsOfSet };
  return { open, sides };
}
