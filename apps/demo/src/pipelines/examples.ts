import type { TaskOptions } from '@tetkit/core';
import { openFiles, type Source } from './open-files.js';

const FILES: Record<string, [name: string, url: URL]> = {
  knot: ['knot.stl', new URL('../../../../docs/examples/knot.stl', import.meta.url)],
  bracket: ['bracket.obj', new URL('../../../../docs/examples/bracket.obj', import.meta.url)],
  pawn: ['pawn.glb', new URL('../../../../docs/examples/pawn.glb', import.meta.url)],
  cell: ['cell.nrrd', new URL('../../../../docs/examples/cell.nrrd', import.meta.url)],
};

/** One of the manual's example files, which are served with the page. */
export async function example(key: string, task: TaskOptions): Promise<Source> {
  const [name, url] = FILES[key];
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${name} did not load: ${response.status}`);
  return openFiles([{ name, bytes: new Uint8Array(await response.arrayBuffer()) }], task);
}
