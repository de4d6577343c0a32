import wasm from '#wasm';
import { kernelLoader, type Kernels } from '@tetkit/core/internal';
import type { Bvh } from './bvh.js';
import { STACK_SIZE } from './traversal.js';

/** The exports of assembly/kernels.ts. Arrays are given by their addresses. */
interface Queries {
  nearest: (
    children: number,
    ranges: number,
    corners: number,
    boxes: number,
    x: number,
    y: number,
    z: number,
    least: number,
    best: number,
  ) => number;
  solidAngle: (
    children: number,
    ranges: number,
    corners: number,
    expansions: number,
    x: number,
    y: number,
    z: number,
    beta: number,
  ) => number;
}

/** A copy of a tree in WebAssembly memory, by the addresses of its arrays. */
export interface Resident {
  kernels: Kernels<Queries>;
  children: number;
  ranges: number;
  corners: number;
  /** The boxes or the expansions. */
  nodes: number;
}

/** Small trees share an instance of this size, since each instance takes gigabytes of address space. */
const ARENA_BYTES = 2 ** 25;
/** A larger tree stays in JavaScript, well clear of the limit of 32-bit addresses. */
const MAX_TREE_BYTES = 2 ** 30;
/** A tree is copied once its queries have taken about as long as that will: one query for this many bytes. */
const BYTES_PER_QUERY = 2000;
/** The queries that pay for the fixed cost of a copy, however small the tree. */
const LEAST_QUERIES = 200;
/** The kernels keep their stack at address 0, with up to 16 bytes for an entry. */
const STACK_BYTES = 16 * STACK_SIZE;

const load = /* @__PURE__ */ kernelLoader<Queries>(wasm);
/** For each tree that has been queried, by its boxes or its expansions: its copy, or how long until it gets one. */
const homes = /* @__PURE__ */ new WeakMap<Float64Array, Resident | { queriesLeft: number }>();
/** The instance that is being filled. It is freed with the last tree in it. */
let arena: WeakRef<Kernels<Queries>> | undefined;
/** How many of its bytes are taken. */
let used = 0;

function bytesOf({ children, ranges, corners }: Bvh, nodes: Float64Array): number {
  // Each array may need up to 8 bytes of padding.
  return [corners, nodes, ranges, children].reduce(
    (sum, { byteLength }) => sum + byteLength + 8,
    0,
  );
}

/** Copies a tree into the arena, or into a new one if it does not fit. Undefined if no instance can hold it. */
function copyIn(tree: Bvh, nodes: Float64Array): Resident | undefined {
  const bytes = bytesOf(tree, nodes);
  let kernels = arena?.deref();
  if (!kernels || used + bytes > kernels.memory.buffer.byteLength) {
    used = STACK_BYTES;
    kernels = bytes > MAX_TREE_BYTES ? undefined : load(Math.max(ARENA_BYTES, used + bytes));
    arena = kernels && new WeakRef(kernels);
  }
  if (!kernels) return undefined;
  const memory = new Uint8Array(kernels.memory.buffer);
  const append = ({ buffer, byteOffset, byteLength }: Float64Array | Int32Array): number => {
    const address = used;
    memory.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    used += 8 * Math.ceil(byteLength / 8);
    return address;
  };
  return {
    kernels,
    corners: append(tree.corners),
    nodes: append(nodes),
    ranges: append(tree.ranges),
    children: append(tree.children),
  };
}

/**
 * The copy of a tree that SIMD queries run on, with `nodes` as its boxes or its expansions; or undefined, for
 * JavaScript. Both give the same bits, so a tree may move there at any time.
 */
export function residentOf(tree: Bvh, nodes: Float64Array): Resident | undefined {
  const home = homes.get(nodes);
  if (!home) {
    homes.set(nodes, { queriesLeft: LEAST_QUERIES + bytesOf(tree, nodes) / BYTES_PER_QUERY });
    return undefined;
  }
  if ('kernels' in home) return home;
  home.queriesLeft--;
  if (home.queriesLeft > 0) return undefined;
  const resident = copyIn(tree, nodes);
  homes.set(nodes, resident ?? { queriesLeft: Infinity });
  return resident;
}
