/**
 * Jacobi polynomials, Gauss rules, and finite elements on tets, prisms and hexahedra.
 * @module
 */
export {
  FAMILIES,
  MAX_ORDER,
  SPACES,
  type Basis,
  type Element,
  type ElementOptions,
  type EntityFunctions,
  type Family,
  type Space,
  type Table,
} from './element.js';
export { referenceCell, SOLIDS, type Entity, type ReferenceCell, type Solid } from './entities.js';
export { gaussJacobi, gaussLegendre, gaussLobatto, type Rule } from './gauss.js';
export {
  createInterpolator,
  type Interpolator,
  type InterpolatorOptions,
  type ReferenceField,
} from './interpolator.js';
export { jacobi } from './jacobi.js';
export { nodesOf, type Nodes } from './nodal.js';
export { polynomialElement } from './polynomial-element.js';
export { cellRule } from './quadrature.js';
