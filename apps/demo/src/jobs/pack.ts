import type { Mesh, TaskOptions } from '@tetkit/core';
import { encodeFiles } from '@tetkit/io';
import { zipSync } from 'fflate';
import { outputName } from './formats.js';

/** The formats of solids that hold no cell field. */
const WITHOUT_FIELDS = ['foam', 'su2', 'inp', 'bdf', 'mesh', 'meshb'];

/** The user did not supply the field `layer`, so it is no loss to be warned of where it cannot go. */
function fitted(mesh: Mesh, format: string): Mesh {
  if (!WITHOUT_FIELDS.includes(format) || !mesh.cellData) return mesh;
  return { ...mesh, cellData: mesh.cellData.filter(({ name }) => name !== 'layer') };
}

/** A mesh as one file to download. A format of several files comes as a zip, since a browser saves no folders. */
export async function pack(
  mesh: Mesh,
  stem: string,
  format: string,
  task: TaskOptions,
): Promise<File> {
  const encoded = await encodeFiles(fitted(mesh, format), outputName(stem, format), task);
  const type = 'application/octet-stream';
  const files = encoded.map(({ name, chunks }) => {
    const parts = Array.from(chunks, (chunk) => chunk.slice());
    return new File(parts, name, { type });
  });
  if (files.length === 1) return files[0];
  const entries: Record<string, Uint8Array> = {};
  for (const file of files) entries[file.name] = new Uint8Array(await file.arrayBuffer());
  return new File([zipSync(entries, { level: 1 })], `${stem}.zip`, { type });
}
