import { vi } from 'vitest';

/** Gives new arenas only so many pages of 64 KiB, or with 0 none at all, until the mocks are restored. */
export function limitArenas(pages: number): void {
  const { Memory } = WebAssembly;
  vi.spyOn(WeakRef.prototype, 'deref').mockReturnValue(undefined);
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (wanted) {
    if (!wanted.shared) return new Memory(wanted);
    if (pages === 0) throw new RangeError('no address space');
    return new Memory({ shared: true, initial: pages, maximum: pages });
  });
}
