import { tooLarge } from '../errors.js';
import type { ListedSolid, Survey } from '../survey.js';
import { checkGeometry } from './check-geometry.js';
import { Entities } from './entities.js';
import { findProducts, type Product } from './products.js';

/** Deeper than real assemblies nest, and well within the call stack; it stops one that contains itself. */
const MAX_DEPTH = 256;
/** The least memory that a placed part, or a placed face with its triangles, takes. */
const BYTES_PER_COPY = 1024;

/** For each product, how many parts and faces it places. Throws if an assembly contains itself. */
function countCopies(entities: Entities, products: Product[]): Map<Product, number> {
  const counts = new Map<Product, number>();
  function count(product: Product, depth: number): number {
    let total = counts.get(product);
    if (total !== undefined) return total;
    if (depth > MAX_DEPTH) {
      entities.fail(product.id, `is nested more than ${MAX_DEPTH} deep; it may contain itself`);
    }
    total = 1;
    for (const { faces } of product.solids) total += faces;
    for (const component of product.components) total += count(component, depth + 1);
    counts.set(product, total);
    return total;
  }
  for (const product of products) count(product, 0);
  return counts;
}

/** Open CASCADE takes a product's components first, and then its own solids. */
function placedSolids(product: Product): ListedSolid[] {
  return [...product.components.flatMap(placedSolids), ...product.solids];
}

function findOtherFiles(entities: Entities): string[] {
  const names = entities
    .find(/ (DOCUMENT_FILE|APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT) /)
    .map((id) => entities.stringsOf(id).at(0) ?? '');
  return [...new Set(names)].filter((name) => /\.(ste?p|stpz|p21|jt)$/i.test(name));
}

/** Checks that a STEP file is whole, and lists its solids. Refuses an assembly whose copies cannot fit in `maxBytes`. */
export function surveyStep(bytes: Uint8Array, maxBytes: number): Survey {
  const entities = new Entities(bytes);
  checkGeometry(entities);
  const products = findProducts(entities);
  const copies = countCopies(entities, products);
  const placed = new Set(products.flatMap(({ components }) => components));
  const roots = products.filter((product) => !placed.has(product));
  const total = roots.reduce((sum, root) => sum + (copies.get(root) ?? 0), 0);
  if (BYTES_PER_COPY * total > maxBytes) throw tooLarge(maxBytes);
  const [firstFlawed] = entities.flawed;
  return {
    flaws:
      firstFlawed === undefined
        ? undefined
        : { count: entities.flawed.size, line: entities.lineOf(firstFlawed) },
    solids: roots.flatMap(placedSolids),
    looseFaces: 0,
    hasSurfaces: entities.find(/_SURFACE_MODEL | GEOMETRIC_SET |SURFACE_SHAPE_REP/).length > 0,
    otherFiles: findOtherFiles(entities),
    hasUnit: entities.find(/ LENGTH_UNIT /).length > 0,
  };
}
