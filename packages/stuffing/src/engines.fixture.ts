import { vi } from 'vitest';

/** Gives new arenas only so many pages of 64 KiB, until the mocks are restored. With 0, all kernels run as JavaScript. */
export function limitArenas(pages: number): void {
  const { Memory } = WebAssembly;
  vi.spyOn(WeakRef.prototype, 'deref').mockReturnValue(undefined);
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (wanted) {
    if (!wanted.shared) return new Memory(wanted);
    return new Memory({ shared: true, initial: pages, maximum: pages });
  });
}
