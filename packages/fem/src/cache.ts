import type { Element, ElementOptions, Solid } from '@tetkit/elements';
import { finiteElement } from '@tetkit/pyramid-fe';

/** Returns a function that makes a thing once for each key. */
export function perKey<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => {
    let thing = known.get(key);
    if (thing === undefined) {
      thing = make(key);
      known.set(key, thing);
    }
    return thing;
  };
}

const elements = /* @__PURE__ */ new Map<string, Element>();

/** The same element for the same options, so that it can be the key of whatever is prepared for it. */
export function cachedElement(cell: Solid, options: Required<ElementOptions>): Element {
  const key = [cell, options.space, options.family, options.basis, options.order].join();
  let element = elements.get(key);
  if (!element) {
    element = finiteElement(cell, options);
    elements.set(key, element);
  }
  return element;
}
