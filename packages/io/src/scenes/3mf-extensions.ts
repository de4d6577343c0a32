import { TetkitError } from '@tetkit/core';
import { quote } from '../bytes/errors.js';
import type { XmlElement } from '../bytes/xml.js';

/**
 * The extensions under which the triangles are still the shape, by a word of their namespace. Those for beams
 * and slices change only some objects, which are refused when they are met.
 */
const UNDERSTOOD =
  /^https?:\/\/schemas\.(microsoft\.com|3mf\.io)\/3dmanufacturing\/(core|production|material|trianglesets|beamlattice|slice)\//;

/** A reader must refuse a model that requires an extension which it lacks (3MF Core 1.3, section 3.4). */
export function refuseUnknownExtensions({ attributes }: XmlElement): void {
  for (const prefix of attributes.get('requiredextensions')?.match(/\S+/g) ?? []) {
    // The parser keeps `xmlns:p` under the name `p`.
    const namespace = attributes.get(prefix.toLowerCase()) ?? prefix;
    if (UNDERSTOOD.test(namespace)) continue;
    const name = /\/3dmanufacturing\/(\w+)/.exec(namespace)?.[1] ?? namespace;
    throw new TetkitError(
      'unsupported',
      `the file needs the 3MF extension ${quote(name)}, which cannot be read; export it as plain triangles`,
    );
  }
}

/** What an object is, if its triangles and components are not all of its shape. */
function otherKindOf({ attributes, children }: XmlElement): string | undefined {
  const mesh = children.find(({ name }) => name === 'mesh');
  if (mesh?.children.some(({ name }) => name === 'beamlattice')) return 'a beam lattice';
  const resolution = attributes.get('meshresolution') ?? attributes.get('modelresolution');
  if (resolution === 'lowres' || resolution === 'obfuscated') {
    return 'only a rough stand-in for its shape';
  }
  if (mesh || children.some(({ name }) => name === 'components')) return undefined;
  const shape = children.find(({ name }) => name !== 'metadatagroup');
  return shape && `a ${quote(shape.name)}, of an extension`;
}

/** Throws for an object that would be misread as triangles, whether or not the file declares its extension. */
export function requireTriangles(object: XmlElement): void {
  const kind = otherKindOf(object);
  if (!kind) return;
  const id = quote(object.attributes.get('id') ?? '');
  throw new TetkitError('unsupported', `object ${id} is ${kind}; export it as triangles`);
}
