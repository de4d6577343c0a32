import wasm from '#wasm';
import { kernelLoader, type Kernels } from '@tetkit/core/internal';
import type { Bvh } from './bvh.js';
import { STACK_SIZE } from './traversal.js';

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

/** Small trees share an instance, since each takes gigabytes of address space. It is freed with the last of them. */
const ARENA_BYTES = 2 ** 25;
const MAX_TREE_BYTES = 2 ** 30;
/** A tree is copied once its queries have taken about as long as that will. */
const BYTES_PER_QUERY = 2000;
const LEAST_QUERIES = 200;

const load = /* @__PURE__ */ kernelLoader<Queries>(wasm);
const homes = /* @__PURE__ */ new WeakMap<Float64Array, Resident | { queriesLeft: number }>();
let arena: WeakRef<Kernels<Queries>> | undefined;
let used = 0;

function copyIn(arrays: (Float64Array | Int32Array)[], bytes: number): Resident | undefined {
  let kernels = arena?.deref();
  if (!kernels || used + bytes > kernels.memory.buffer.byteLength) {
    used = 16 * STACK_SIZE;
    kernels = bytes > MAX_TREE_BYTES ? undefined : load(Math.max(ARENA_BYTES, used + bytes));
    arena = kernels && new WeakRef(kernels);
  }
  if (!kernels) return undefined;
  const memory = new Uint8Array(kernels.memory.buffer);
  const [corners, nodes, ranges, children] = arrays.map(({ buffer, byteOffset, byteLength }) => {
    const address = used;
    memory.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    used += 8 * Math.ceil(byteLength / 8);
    return address;
  });
  return { kernels, children, ranges, corners, nodes };
}

/**
 * The copy of a tree that SIMD queries run on, with `nodes` as its boxes or its expansions; or undefined, for
 * JavaScript. Both give the same bits, so a tree may move there at any time.
 */
export function residentOf(
  { children, ranges, corners }: Bvh,
  nodes: Float64Array,
): Resident | undefined {
  const home = homes.get(nodes);
  if (home && 'kernels' in home) return home;
  if (home && --home.queriesLeft > 0) return undefined;
  const arrays = [corners, nodes, ranges, children];
  const bytes = arrays.reduce((sum, { byteLength }) => sum + byteLength + 8, 0);
  const resident = home && copyIn(arrays, bytes);
  homes.set(
    nodes,
    resident ?? { queriesLeft: home ? Infinity : LEAST_QUERIES + bytes / BYTES_PER_QUERY },
  );
  return resident;
}
