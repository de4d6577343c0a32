import type { Entities } from './entities.js';

/** The types that the links of some entities must have, in order. Open CASCADE puts a part at the origin if they do not. */
const LINK_TYPES = new Map([
  [' ITEM_DEFINED_TRANSFORMATION ', ['AXIS2_PLACEMENT_3D', 'AXIS2_PLACEMENT_3D']],
  [' AXIS2_PLACEMENT_3D ', ['CARTESIAN_POINT', 'DIRECTION', 'DIRECTION']],
]);

/** The prefixes and units of ISO 10303-41 that a length can have. Open CASCADE takes any other for the metre. */
const LENGTH_WORDS = /^(\*|\.(MEGA|KILO|HECTO|DECA|DECI|CENTI|MILLI|MICRO|NANO|PICO|METRE)\.)$/;

function checkEntity(entities: Entities, id: number): void {
  if (entities.flawed.has(id)) entities.fail(id, 'has a value that cannot be read');
  const types = entities.typesOf(id);
  const wanted = LINK_TYPES.get(types);
  for (const [n, link] of entities.linksOf(id).entries()) {
    if (!entities.typesOf(link)) entities.fail(id, `refers to #${link}, which the file lacks`);
    const type = wanted?.at(n);
    if (type && !entities.is(link, type)) {
      entities.fail(id, `refers to #${link}, which is no ${type}`);
    }
  }
  const isMetric = types.includes(' LENGTH_UNIT ') && types.includes(' SI_UNIT ');
  if (isMetric && !entities.valuesOf(id).every((word) => LENGTH_WORDS.test(word))) {
    entities.fail(id, 'is no known unit of length');
  }
}

/** Throws `bad-file` if an entity of the geometry or of its placement is missing or damaged. */
export function checkGeometry(entities: Entities): void {
  const reached = new Set(entities.find(/SHAPE_(DEFINITION_)?REPRESENTATION/));
  for (const id of reached) {
    checkEntity(entities, id);
    for (const link of entities.linksOf(id)) {
      // A product leads on to records of people and standards, where a loose end does no harm.
      if (!entities.is(link, 'PRODUCT_DEFINITION')) reached.add(link);
    }
  }
}
