import type { NamedBytes } from '../jobs/protocol.js';

const FILES: Record<string, [name: string, url: URL]> = {
  knot: ['knot.stl', new URL('../../../../docs/examples/knot.stl', import.meta.url)],
  bracket: ['bracket.obj', new URL('../../../../docs/examples/bracket.obj', import.meta.url)],
  stand: ['stand.step', new URL('../../../../docs/examples/stand.step', import.meta.url)],
  pawn: ['pawn.glb', new URL('../../../../docs/examples/pawn.glb', import.meta.url)],
  cell: ['cell.nrrd', new URL('../../../../docs/examples/cell.nrrd', import.meta.url)],
};

const fetched = new Map<string, NamedBytes[]>();

/** One of the manual's example files, which are served with the page. It is the same list each time. */
export async function example(key: string): Promise<NamedBytes[]> {
  const known = fetched.get(key);
  if (known) return known;
  const [name, url] = FILES[key];
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${name} did not load: ${response.status}`);
  const files = [{ name, bytes: new Uint8Array(await response.arrayBuffer()) }];
  fetched.set(key, files);
  return files;
}
