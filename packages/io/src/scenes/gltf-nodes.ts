import { badFile } from '../bytes/errors.js';
import type { Accessors } from './gltf-accessors.js';
import { INSTANCING } from './gltf-file.js';
import type { Json } from './gltf-json.js';
import { compose, IDENTITY, MAX_SCENE_DEPTH, type Placement } from './placement.js';

type Numbers = ArrayLike<number>;

const NO_TRANSLATION = [0, 0, 0];
const NO_ROTATION = [0, 0, 0, 1];
const NO_SCALE = [1, 1, 1];

/** The last row of a 4×4 matrix is left out. */
export function fromMatrix(matrix: Numbers): Placement {
  return Array.from(matrix).filter((_, at) => at % 4 < 3);
}

function fromParts(translation: Numbers, quaternion: Numbers, scale: Numbers): Placement {
  const [x, y, z, w] = Array.from(quaternion);
  // prettier-ignore
  const rotation = [
    1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w),
    2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w),
    2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y),
  ];
  return [
    ...rotation.map((value, at) => value * scale[Math.floor(at / 3)]),
    ...Array.from(translation),
  ];
}

function placementOf(node: Json): Placement {
  if (node.has('matrix')) return fromMatrix(node.numbers('matrix', Array<number>(16).fill(0)));
  return fromParts(
    node.numbers('translation', NO_TRANSLATION),
    node.numbers('rotation', NO_ROTATION),
    node.numbers('scale', NO_SCALE),
  );
}

/** Where some nodes and all that they hold are in the world, by their numbers, each before its children. */
export function placeNodes(document: Json, roots: unknown[]): Map<unknown, Placement> {
  const placements = new Map<unknown, Placement>();
  function visit(index: unknown, outer: Placement, depth: number): void {
    const node = document.item('nodes', index);
    if (placements.has(index) || depth > MAX_SCENE_DEPTH) {
      throw badFile(`${node.path} has two parents, or is nested more than ${MAX_SCENE_DEPTH} deep`);
    }
    const placement = compose(outer, placementOf(node));
    placements.set(index, placement);
    for (const child of node.list('children')) visit(child, placement, depth + 1);
  }
  for (const root of roots) visit(root, IDENTITY, 0);
  return placements;
}

/** The nodes that are no node's child, in any scene or none. */
export function findRoots(document: Json): number[] {
  const all = [...document.list('nodes').keys()];
  const children = new Set(all.flatMap((index) => document.item('nodes', index).list('children')));
  return all.filter((index) => !children.has(index));
}

/** Where each copy of a node's mesh is, relative to the node. Without GPU instancing there is one. */
export function* copiesOf(node: Json, accessors: Accessors): Generator<Placement> {
  const attributes = node.extension(INSTANCING)?.object('attributes');
  const parts = (
    [
      ['TRANSLATION', 3, NO_TRANSLATION],
      ['ROTATION', 4, NO_ROTATION],
      ['SCALE', 3, NO_SCALE],
    ] as const
  ).map(([name, width, fallback]) => {
    const values = attributes?.has(name)
      ? accessors.read(attributes.whole(name), width)
      : undefined;
    return {
      count: values && values.length / width,
      row: (n: number): Numbers => values?.subarray(width * n, width * (n + 1)) ?? fallback,
    };
  });
  const [count = 1, ...others] = new Set(parts.flatMap((part) => part.count ?? []));
  if (others.length > 0) {
    throw badFile(`the instances of ${node.path} have arrays of unequal length`);
  }
  const [translations, rotations, scales] = parts;
  for (let n = 0; n < count; n++) {
    yield fromParts(translations.row(n), rotations.row(n), scales.row(n));
  }
}
