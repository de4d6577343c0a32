/** The exports of a WebAssembly module that was built from a package's `assembly` folder. */
export type Kernels<Functions> = Functions & { memory: WebAssembly.Memory };

const PAGE_BYTES = 65536;

/**
 * Returns the function that makes an instance of a module, with at least so many bytes of memory. That gives
 * undefined where WebAssembly, its SIMD or its address space is not to be had, and callers then use JavaScript.
 */
export function kernelLoader<Functions>(
  hex: string,
): (bytes: number) => Kernels<Functions> | undefined {
  let compiled: WebAssembly.Module | undefined;
  let hasFailed = false;
  return (bytes) => {
    if (hasFailed) return undefined;
    try {
      compiled ??= new WebAssembly.Module(
        new Uint8Array(hex.length / 2).map((_, n) => parseInt(hex.slice(2 * n, 2 * n + 2), 16)),
      );
      // It must never grow: that detaches a buffer, after which V8 checks every typed array of the process for the same.
      const pages = Math.ceil(bytes / PAGE_BYTES);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      return {
        ...(new WebAssembly.Instance(compiled, { env: { memory } }).exports as Functions),
        memory,
      };
    } catch {
      hasFailed = true;
      return undefined;
    }
  };
}
