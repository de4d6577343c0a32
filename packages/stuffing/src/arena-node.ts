/*
 * In Node the portable kernels run as WebAssembly. A first run is then as fast as a later one, and threads share the compiled
 * code. The working arrays of a job lie in one shared memory, its arena, which grows as they are made and is never part of a result.
 */
import wasm, { layouts, states } from '#wasm';
import { inSlices, PLAIN_ENGINE, type Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { JobScope, Kernel, Steps } from '@tetkit/workers';
import { Buffer } from 'node:buffer';
import type { EngineKernel, Scope } from './scope.js';

/** The memory of a job, and the code that runs on it. It can be sent to a worker. */
export interface Arena {
  memory: WebAssembly.Memory;
  module: WebAssembly.Module;
}

const PAGE_BYTES = 65536;

/** The system's own pages have 4 KiB. */
const INTEGERS_PER_PAGE = 1024;

/** 2 GiB, as the module was compiled for. */
const MOST_PAGES = 32768;

/** The memory grows by at least this much, since growing interrupts every thread. */
const LEAST_GROWTH = 512;

/** Space is handed out in cache lines, so that the scratch of two threads never shares one. */
const LINE_BYTES = 64;

/** The module's own tables lie below this address, and the header of an arena lies at it. */
const HEADER = 4096;

/* The entries of the header. */
/** The first line that is free. */
const TOP = 0;
/** The lines below this have been used by an earlier job, so they must be cleared. */
const DIRTY = 1;
/** 1 once an array did not fit. The rest of the job then runs as JavaScript. */
const IS_FULL = 2;

type Exports = Record<string, ((state: number, a: number, b: number) => number) | undefined>;

const instances = new WeakMap<WebAssembly.Memory, Exports>();
let compiled: WebAssembly.Module | undefined;

/** Whether the system has refused a memory. It is not asked again, since V8 collects garbage several times before it gives up. */
let isRefused = false;

/** The arena of the last job, until it is collected. Memory that has been touched is far cheaper than fresh memory. */
let spare: WeakRef<Arena> | undefined;

function headerOf({ memory }: Arena): Int32Array {
  return new Int32Array(memory.buffer, HEADER, 3);
}

function newArena(): Arena {
  compiled ??= new WebAssembly.Module(Buffer.from(wasm, 'hex'));
  isRefused = true;
  const memory = new WebAssembly.Memory({
    initial: LEAST_GROWTH,
    maximum: MOST_PAGES,
    shared: true,
  });
  isRefused = false;
  return { module: compiled, memory };
}

/** An empty arena; undefined where WebAssembly, its SIMD or its address space is not to be had. */
export function openArena(): Arena | undefined {
  if (isRefused) return undefined;
  try {
    const arena = spare?.deref() ?? newArena();
    spare = undefined;
    const header = headerOf(arena);
    header.set([HEADER / LINE_BYTES + 1, Math.max(header[TOP], header[DIRTY]), 0]);
    return arena;
  } catch {
    return undefined;
  }
}

/** Shared memory is filled entry by entry, so wide entries are faster. */
function clear(buffer: ArrayBufferLike, start: number, bytes: number): void {
  new BigInt64Array(buffer, start, Math.ceil(bytes / 8)).fill(0n);
}

/** The address of so many zeroed bytes, or 0 if they do not fit. Any thread may ask. */
function reserve(arena: Arena, header: Int32Array, bytes: number): number {
  const { memory } = arena;
  const lines = Math.ceil(bytes / LINE_BYTES);
  try {
    if (header[IS_FULL] || bytes > MOST_PAGES * PAGE_BYTES) throw new RangeError();
    const start = LINE_BYTES * Atomics.add(header, TOP, lines);
    // Another thread may have grown it, and this brings the buffer up to date.
    if (start + bytes > memory.buffer.byteLength) memory.grow(0);
    const lacking = Math.ceil((start + bytes - memory.buffer.byteLength) / PAGE_BYTES);
    if (lacking > 0) memory.grow(Math.max(lacking, LEAST_GROWTH));
    const dirty = Math.min(bytes, LINE_BYTES * header[DIRTY] - start);
    if (dirty > 0) clear(memory.buffer, start, dirty);
    return start;
  } catch {
    header[IS_FULL] = 1;
    return 0;
  }
}

/** The engine of an arena on this thread. `spill` makes the arrays that do not fit in it. */
export function engineOf(arena: Arena | undefined, spill: Engine['allocate']): Engine {
  if (!arena) return { ...PLAIN_ENGINE, allocate: spill };
  const { memory, module } = arena;
  const header = headerOf(arena);
  const exports =
    instances.get(memory) ??
    (new WebAssembly.Instance(module, { env: { memory } }).exports as Exports);
  instances.set(memory, exports);

  /** The address of an array. One that is not in the arena is only read, and is copied there. */
  function addressOf(array: ArrayBufferView): number {
    if (array.buffer instanceof SharedArrayBuffer) return array.byteOffset;
    const address = reserve(arena as Arena, header, array.byteLength);
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    if (address) new Uint8Array(memory.buffer).set(bytes, address);
    return address;
  }

  /** A field of a record as WebAssembly takes it: a number, or the address of an array or of another record. */
  function valueOf(value: unknown, type: string): number {
    if (typeof value !== 'object' || value === null) return Number(value ?? 0);
    if (ArrayBuffer.isView(value)) return addressOf(value);
    if (Array.isArray(value)) return addressOf(Float64Array.from(value));
    const fields = layouts[type] ?? [];
    const record = new DataView(new ArrayBuffer(16 * fields.length));
    let at = 0;
    for (const [field, ofField] of fields) {
      const entry = valueOf((value as Record<string, unknown>)[field], ofField);
      const size = ofField === 'Double' ? 8 : 4;
      at += at % size;
      if (size === 8) record.setFloat64(at, entry, true);
      else record.setInt32(at, entry, true);
      at += size;
    }
    return addressOf(record);
  }

  return {
    allocate(type, length) {
      const address = reserve(arena, header, length * type.BYTES_PER_ELEMENT);
      return address ? new type(memory.buffer, address, length) : spill(type, length);
    },
    bind(kernel, state) {
      // A minifier may have renamed the kernel, which then runs as JavaScript.
      const fast = exports[kernel.name];
      const address = fast ? valueOf(state, states[kernel.name]) : 0;
      if (!fast || header[IS_FULL]) return PLAIN_ENGINE.bind(kernel, state);
      return (a, b = 0) => fast(address, a, b);
    },
  };
}

/** The kernel of a loop that {@link stepsInArena} has passed on. */
export function kernelInArena(kernel: EngineKernel): Kernel<Sampler> {
  return (sampler, { arena, input }: { arena?: Arena; input: never }) =>
    kernel(sampler, input, engineOf(arena, PLAIN_ENGINE.allocate));
}

/** Runs the steps of a job with an arena, which each of its loops takes along. */
export function* stepsInArena<Result>(
  scope: JobScope<Sampler>,
  steps: (scope: Scope) => Steps<Result>,
  arena = openArena(),
): Steps<Result> {
  const inner = steps({ ...scope, engine: engineOf(arena, scope.allocate) });
  let step = inner.next();
  for (; !step.done; step = inner.next()) {
    yield step.value && { ...step.value, input: { arena, input: step.value.input } };
  }
  // A job that fails never comes here, so workers that are still at it disturb no other.
  if (arena) spare = new WeakRef(arena);
  return step.value;
}

/** An engine that makes its arrays in the memory of some that are no longer needed, where they fit. That spares it the first touch. */
export function recycling(engine: Engine, unused: ArrayBufferView[]): Engine {
  const gaps = unused.map(({ buffer, byteOffset, byteLength }) => ({
    buffer,
    start: byteOffset,
    bytes: byteLength,
  }));
  return {
    ...engine,
    allocate(type, length) {
      const bytes = LINE_BYTES * Math.ceil((length * type.BYTES_PER_ELEMENT) / LINE_BYTES);
      const gap = gaps.sort((a, b) => a.bytes - b.bytes).find((other) => other.bytes >= bytes);
      if (!gap) return engine.allocate(type, length);
      const { buffer, start } = gap;
      gap.start += bytes;
      gap.bytes -= bytes;
      clear(buffer, start, bytes);
      return new type(buffer, start, length);
    },
  };
}

/** A page that is first read and then written costs the system two faults. This writes to each page of a zeroed table, which costs one. */
export function touch(table: Int32Array): Iterable<undefined> {
  return inSlices(table.length, 1024 * INTEGERS_PER_PAGE, (from, to) => {
    for (let at = from; at < to; at += INTEGERS_PER_PAGE) table[at] = 0;
  });
}
