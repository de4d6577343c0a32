/**
 * Jacobi polynomials, Gauss rules, and finite elements on tets, prisms and hexahedra.
 * @module
 */
export { defineElement, type ShapeDefinition } from './define-element.js';
export {
  componentCounts,
  FAMILIES,
  MAX_ORDER,
  resolveElementOptions,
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
export { Form } from './form.js';
export { gaussJacobi, gaussLegendre, gaussLobatto, type Rule } from './gauss.js';
export {
  createInterpolator,
  type Interpolator,
  type InterpolatorOptions,
  type ReferenceField,
} from './interpolator.js';
export { jacobi } from './jacobi.js';
export { nodesOf, type Nodes } from './nodes.js';
export { polynomialElement } from './polynomial-element.js';
export { cellRule } from './quadrature.js';
export {
  bernsteinForms,
  jacobiForms,
  productShapes,
  simplexPolynomials,
  simplexShapes,
  tensorShapes,
  whitneyForm,
  type Shape,
} from './shapes.js';
export { entityChart, tabulateTraces, type EntityChart } from './trace.js';
