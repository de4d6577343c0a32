/**
 * The one engine for local edits of a tet mesh: constraints, a metric and a guard; split, collapse, flip and move; and undo.
 * @module
 */
export { Constraints, VertexKind } from './constraints/constraints.js';
export { pinCurveCorners } from './constraints/curves.js';
export { markFeatures, standsForWall, wallsOf, type Walls } from './constraints/walls.js';
export {
  Editor,
  GHOST_LABEL,
  type EditorPolicy,
  type EditorSettings,
  type Filler,
} from './editor.js';
export {
  EnvelopeGuard,
  TOLERANCE_MULTIPLES,
  type EnvelopeGuardSettings,
} from './guards/envelope-guard.js';
export { combineGuards, FIXED_GUARD, OPEN_GUARD, type Guard } from './guards/guard.js';
export type { Metric } from './metrics/metric.js';
export { TetShape, type TetShapeOptions } from './metrics/tet-shape.js';
export { CavityInserter } from './operations/cavity-inserter.js';
export { Collapser, type CollapseFilter } from './operations/collapser.js';
export { Flipper, type FlipperOptions } from './operations/flipper.js';
export { Mover, type MoverOptions, type Stepper } from './operations/mover.js';
export type { Proposal } from './operations/proposal.js';
export { releaseCreases } from './operations/release-creases.js';
export { Splitter } from './operations/splitter.js';
export { pairSides, type PairingOptions } from './periodic/pair-sides.js';
export { RULE_DEFAULTS, type EditingRules, type PatchPolicy, type Rules } from './rules/rules.js';
export { Star } from './star.js';
export type { TrialRecords } from './state/journal.js';
export { Turns } from './state/turns.js';
export type { IntStore, UndoLog } from './state/undo-log.js';
export { curveOfLines, editedCurves } from './transfer/carry-curves.js';
export { closeMesh, movedMesh } from './transfer/close-mesh.js';
export { interpolateFields } from './transfer/interpolate.js';
export { openMesh, type OpenMesh, type OpenOptions } from './transfer/open-mesh.js';
export { TetLocator, type Embedding } from './transfer/tet-locator.js';
