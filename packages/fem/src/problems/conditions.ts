import { TetkitError } from '@tetkit/core';
import { UnionFind } from '@tetkit/core/internal';
import { cellsWithUnknowns } from '../algebra/sparse.js';
import { requireSeparatePatches } from '../boundary.js';
import type { FunctionSpace } from '../function-space.js';
import { byPatch, isRecord, type ByLabel, type Given } from '../given.js';
import type { Side } from '../sides.js';

/** The condition -k ∂u/∂n = h (u - u∞): what flows out is proportional to what u has over its surroundings. */
export interface Robin {
  /** h, such as a heat transfer coefficient. It must not be negative. */
  transfer: Given;
  /** u∞, such as the temperature of the air. */
  ambient: Given;
}

/** The boundary conditions of Poisson's equation. Where none is given, nothing flows through the boundary. */
export interface BoundaryConditions {
  /** u on the named patches, or on all of the boundary that has no other condition. Default: 0, or none if there is a Robin condition. */
  dirichlet?: ByLabel<Given>;
  /** k ∂u/∂n on the named patches, which is what flows in. */
  neumann?: Readonly<Record<string | number, Given>>;
  /** A Robin condition on the named patches, or on all of the boundary that has no other condition. */
  robin?: ByLabel<Robin>;
}

/** The conditions side by side. No side has more than one. */
export interface SideConditions {
  dirichlet: (side: Side) => Given | undefined;
  neumann: (side: Side) => Given | undefined;
  robin: (side: Side) => Robin | undefined;
}

function isGiven(thing: unknown): boolean {
  return typeof thing === 'number' || typeof thing === 'function';
}

function isRobin(thing: unknown): thing is Robin {
  const { transfer, ambient } = (thing ?? {}) as Partial<Robin>;
  return isGiven(transfer) && isGiven(ambient);
}

/** A Robin condition for all the rest of the boundary, or those for named patches. Throws `bad-option` for anything else. */
function robinParts(robin: ByLabel<Robin>): { rest?: Robin; named: Record<string, Robin> } {
  if (isRobin(robin)) return { rest: robin, named: {} };
  if (typeof robin === 'object' && Object.values(robin).every(isRobin)) return { named: robin };
  throw new TetkitError(
    'bad-option',
    'a Robin condition must have a `transfer` and an `ambient`, each a number or a function',
  );
}

/** Finds the patches that the conditions name. Throws `bad-option` if a side would have two. */
export function sideConditions({ mesh }: FunctionSpace, given: BoundaryConditions): SideConditions {
  const { rest: robinRest, named } = robinParts(given.robin ?? {});
  const robin = byPatch(mesh, named);
  const hasRobin = robinRest !== undefined || robin.size > 0;
  const fixed: ByLabel<Given> = given.dirichlet ?? (hasRobin ? {} : 0);
  const dirichlet = byPatch<Given>(mesh, isRecord(fixed) ? fixed : {});
  const dirichletRest = isRecord(fixed) ? undefined : fixed;
  const neumann = byPatch(mesh, given.neumann ?? {});
  requireSeparatePatches(mesh, [dirichlet, neumann, robin]);
  if (dirichletRest !== undefined && robinRest) {
    throw new TetkitError(
      'bad-option',
      'the Dirichlet and the Robin condition are both for the whole boundary; name the patches of one of them',
    );
  }
  const isRest = ({ outer, patch }: Side): boolean =>
    outer && !dirichlet.has(patch) && !neumann.has(patch) && !robin.has(patch);
  return {
    dirichlet: (side) => (isRest(side) ? dirichletRest : dirichlet.get(side.patch)),
    neumann: (side) => neumann.get(side.patch),
    robin: (side) => (isRest(side) ? robinRest : robin.get(side.patch)),
  };
}

/** `fixed` has a Dirichlet condition, `crossed` is within the mesh and has none, and through the others the flow is `prescribed`. */
export function kindOf(side: Side, conditions: SideConditions): 'fixed' | 'crossed' | 'prescribed' {
  if (conditions.dirichlet(side) !== undefined) return 'fixed';
  const hasCondition = (conditions.neumann(side) ?? conditions.robin(side)) !== undefined;
  return side.outer || hasCondition ? 'prescribed' : 'crossed';
}

/** Throws `bad-option` if some connected part has no side that fixes the level of u, and so no one solution. */
export function requireAnchored(space: FunctionSpace, isAnchor: (side: Side) => boolean): void {
  const { dofs, dofOffsets } = space;
  const solids = cellsWithUnknowns(space);
  const parts = new UnionFind(space.size);
  for (const cell of solids) {
    const first = dofs[dofOffsets[cell]];
    for (let at = dofOffsets[cell] + 1; at < dofOffsets[cell + 1]; at++) {
      if (dofs[at] >= 0) parts.join(first, dofs[at]);
    }
  }
  const partOf = (cell: number): number => parts.find(dofs[dofOffsets[cell]]);
  const anchored = new Set(space.sides.filter(isAnchor).map(({ cell }) => partOf(cell)));
  const loose = solids.find((cell) => !anchored.has(partOf(cell)));
  if (loose !== undefined) {
    throw new TetkitError(
      'bad-option',
      `the part of the mesh with cell ${loose} has no Dirichlet condition, nor a Robin condition with h above 0, so its solution is not unique; give one on some patch of it`,
    );
  }
}
