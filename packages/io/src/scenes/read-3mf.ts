import type { HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { toUtf8 } from '../bytes/text.js';
import { childrenNamed, parseXml, type XmlElement } from '../bytes/xml.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { refuseUnknownExtensions, requireTriangles } from './3mf-extensions.js';
import {
  addInstance,
  compose,
  findBadIndex,
  IDENTITY,
  instanceBytes,
  MAX_SCENE_DEPTH,
  type Placement,
} from './placement.js';
import { unzip } from './zip.js';

/** One model file of the package. */
interface Part {
  root: XmlElement;
  objects: Map<string | undefined, XmlElement>;
  /** The numbers of the children of each <vertices> and <triangles>. */
  numbers: Map<XmlElement, Growable<Float64Array>>;
}

const COLUMNS = new Map([
  ['vertex', ['x', 'y', 'z']],
  ['triangle', ['v1', 'v2', 'v3']],
]);

function parsePart(bytes: Uint8Array): Part {
  const numbers: Part['numbers'] = new Map();
  const root = parseXml(toUtf8(bytes), {
    consume({ name, attributes }, parent) {
      const columns = COLUMNS.get(name);
      if (!columns) return false;
      const list = numbers.get(parent) ?? new Growable(Float64Array);
      numbers.set(parent, list);
      for (const column of columns) {
        const value = Number(attributes.get(column)?.trim() || NaN);
        if (!Number.isFinite(value)) {
          throw badFile(
            `${name} ${Math.floor(list.length / 3)} of an object has no finite "${column}"`,
          );
        }
        list.push(value);
      }
      return true;
    },
  });
  refuseUnknownExtensions(root);
  const objects = childrenNamed(root, 'resources').flatMap((resources) =>
    childrenNamed(resources, 'object'),
  );
  return {
    root,
    numbers,
    objects: new Map(objects.map((object) => [object.attributes.get('id'), object])),
  };
}

function placementOf({ attributes }: XmlElement): Placement {
  const numbers = attributes.get('transform')?.trim().split(/\s+/).map(Number) ?? IDENTITY;
  if (numbers.length !== 12 || !numbers.every(Number.isFinite)) {
    throw badFile('a transform must be 12 finite numbers');
  }
  return numbers;
}

/** The numbers of a mesh's <vertices> or <triangles>. */
function numbersOf(part: Part, mesh: XmlElement | undefined, list: string): Float64Array {
  const found = part.numbers.get(childrenNamed(mesh, list)[0]);
  return found?.data.subarray(0, found.length) ?? new Float64Array(0);
}

/** The model that the package's relationships name as its start. */
function mainModelPath(relationships: Uint8Array | undefined): string {
  const links = relationships ? parseXml(toUtf8(relationships)).children : [];
  const link = links.find(({ attributes }) => attributes.get('type')?.endsWith('/3dmodel'));
  return link?.attributes.get('target') ?? '3D/3dmodel.model';
}

/** The items of the build, placed by their transforms, in the file's own unit. Each named object is a patch. */
export function read3mf(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const spend = expansionBudget(bytes, options);
  const entries = unzip(bytes, /\.model$|^_rels\/\.rels$/i, spend);
  const parts = new Map<string, Part>();
  function partAt(path: string): Part {
    const name = path.replace(/^\//, '').toLowerCase();
    const entry = entries.get(name);
    if (!entry) throw badFile(`the package has no ${quote(path)}`);
    if (!parts.has(name)) parts.set(name, parsePart(entry));
    return parts.get(name) as Part;
  }
  const builder = new MeshBuilder();

  function addReferenced(
    reference: XmlElement,
    from: Part,
    outer: Placement,
    outerName: string,
    depth: number,
  ): void {
    if (depth > MAX_SCENE_DEPTH) {
      throw badFile(
        `components are nested more than ${MAX_SCENE_DEPTH} deep; an object may contain itself`,
      );
    }
    const path = reference.attributes.get('path');
    const id = reference.attributes.get('objectid');
    const part = path ? partAt(path) : from;
    const object = part.objects.get(id);
    if (!object) throw badFile(`there is no object ${quote(id ?? '')}`);
    const placement = compose(outer, placementOf(reference));
    const name = object.attributes.get('name') || outerName;
    const mesh = childrenNamed(object, 'mesh').at(0);
    requireTriangles(object);
    const points = numbersOf(part, mesh, 'vertices');
    const triangles = numbersOf(part, mesh, 'triangles');
    spend(instanceBytes(points, triangles));
    const bad = findBadIndex(triangles, points);
    if (bad >= 0) {
      throw badFile(
        `triangle ${Math.floor(bad / 3)} of object ${quote(id ?? '')} names vertex ${triangles[bad]} of ${points.length / 3}`,
      );
    }
    if (mesh) {
      addInstance(builder, points, triangles, placement, name ? builder.labelFor(2, name) : 0);
    }
    for (const component of childrenNamed(childrenNamed(object, 'components')[0], 'component')) {
      addReferenced(component, part, placement, name, depth + 1);
    }
  }

  const main = partAt(mainModelPath(entries.get('_rels/.rels')));
  for (const item of childrenNamed(childrenNamed(main.root, 'build')[0], 'item')) {
    addReferenced(item, main, IDENTITY, '', 0);
  }
  return builder.finish();
}
