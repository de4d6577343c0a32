import type { ListedSolid } from '../survey.js';
import type { Entities } from './entities.js';

const SOLIDS = ['MANIFOLD_SOLID_BREP', 'BREP_WITH_VOIDS', 'FACETED_BREP'];
/** What writers put where a body has no name. */
const NO_NAME = /^(none|unknown|)$/i;

/** A part or an assembly. */
export interface Product {
  /** Its PRODUCT_DEFINITION. */
  id: number;
  /** Its own solids. */
  solids: ListedSolid[];
  /** The products that it holds, each as often as it is placed. */
  components: Product[];
}

function append<T>(lists: Map<number, T[]>, key: number, value: T): void {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  list.push(value);
}

/** For each shape representation, those that are tied to it without a transformation, and so belong to the same product. */
function findTies(entities: Entities): Map<number, number[]> {
  const ties = new Map<number, number[]>();
  for (const id of entities.find(/^ SHAPE_REPRESENTATION_RELATIONSHIP $/)) {
    const [a, b] = entities.linksOf(id);
    append(ties, a, b);
    append(ties, b, a);
  }
  return ties;
}

/** For each product definition, its shape representations. */
function findRepresentations(entities: Entities): Map<number, number[]> {
  const ties = findTies(entities);
  const representations = new Map<number, number[]>();
  for (const id of entities.find(/ SHAPE_DEFINITION_REPRESENTATION /)) {
    const [shape, own] = entities.linksOf(id);
    const [definition] = entities.linksOf(shape);
    for (const each of [own, ...(ties.get(own) ?? [])]) append(representations, definition, each);
  }
  return representations;
}

function countFaces(entities: Entities, solid: number): number {
  const facesOf = (shell: number): number[] => {
    const links = entities.linksOf(shell);
    return entities.is(shell, 'ORIENTED_CLOSED_SHELL') ? entities.linksOf(links[0]) : links;
  };
  return entities.linksOf(solid).flatMap(facesOf).length;
}

function nameOfProduct(entities: Entities, definition: number): string {
  const [formation] = entities.linksOf(definition);
  const [product] = entities.linksOf(formation);
  const [id = '', name = ''] = entities.stringsOf(product);
  return name.trim() || id.trim();
}

/** The one solid of a part takes the part's name, and several take their own. */
function listSolids(
  entities: Entities,
  definition: number,
  representations: number[],
): ListedSolid[] {
  const items = new Set(representations.flatMap((id) => entities.linksOf(id)));
  const solids = [...items].filter((item) => entities.is(item, ...SOLIDS));
  const productName = nameOfProduct(entities, definition);
  return solids.map((solid) => {
    const own = entities.stringsOf(solid).at(0)?.trim() ?? '';
    const takesOwn = !NO_NAME.test(own) && (solids.length > 1 || productName === '');
    return { name: takesOwn ? own : productName, faces: countFaces(entities, solid) };
  });
}

/** All products of a file, in its order (ISO 10303-41 and -44). */
export function findProducts(entities: Entities): Product[] {
  const representations = findRepresentations(entities);
  const products = new Map<number, Product>();
  for (const id of entities.find(/ PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)? /)) {
    const solids = listSolids(entities, id, representations.get(id) ?? []);
    products.set(id, { id, solids, components: [] });
  }
  for (const id of entities.find(/ NEXT_ASSEMBLY_USAGE_OCCURRENCE /)) {
    const [assembly, component] = entities.linksOf(id).map((link) => products.get(link));
    if (!assembly || !component) entities.fail(id, 'places a part that the file does not define');
    assembly.components.push(component);
  }
  return [...products.values()];
}
