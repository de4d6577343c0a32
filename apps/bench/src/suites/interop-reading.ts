import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { TetkitError, type HybridMesh, type Vec3, type VoxelImage } from '@tetkit/core';
import { readImageAsync, readMesh, readSlices, type ImageReadOptions } from '@tetkit/io';
import type { Row, SuiteContext } from '../report.js';

/** Some files or folders that a peer wrote, and what it holds to be in each. */
interface Written {
  peer: string;
  names: string[];
  /** What the reader must be told, since the format cannot hold it. */
  spacing?: Vec3;
  mesh?: Record<'points' | 'cells' | 'labels' | 'pressure', number[]>;
  /** `places` has the position in space of each of the voxels `corners`. */
  image?: { shape: number[]; values: number[]; corners: Vec3[]; places: Vec3[] };
}

/** Positions may differ by this much, for rounding. Values may not differ at all. */
const PLACE_TOLERANCE = 1e-9;

function compare(
  what: string,
  found: ArrayLike<number> = [],
  wanted: number[],
  tolerance = 0,
): string[] {
  if (found.length !== wanted.length) return [`${found.length} ${what}, not ${wanted.length}`];
  const at = wanted.findIndex((value, n) => !(Math.abs(found[n] - value) <= tolerance));
  return at < 0 ? [] : [`entry ${at} of the ${what} is ${found[at]}, not ${wanted[at]}`];
}

function meshFaults(mesh: HybridMesh, wanted: NonNullable<Written['mesh']>): string[] {
  const pressure = mesh.pointData?.find(({ name }) => name === 'pressure');
  return [
    ...compare('coordinates', mesh.points, wanted.points),
    ...compare('nodes', mesh.cells, wanted.cells),
    ...compare('labels', mesh.labels, wanted.labels),
    ...compare('pressures', pressure?.values, wanted.pressure),
  ];
}

function imageFaults(
  { shape, values, affine }: VoxelImage,
  wanted: NonNullable<Written['image']>,
): string[] {
  const places = wanted.corners.flatMap(([i, j, k]) =>
    [0, 4, 8].map(
      (row) => affine[row] * i + affine[row + 1] * j + affine[row + 2] * k + affine[row + 3],
    ),
  );
  return [
    ...compare('sizes', shape, wanted.shape),
    ...compare('values', values, wanted.values),
    ...compare('corners', places, wanted.places.flat(), PLACE_TOLERANCE),
  ];
}

function readVolume(path: string, options: ImageReadOptions): Promise<VoxelImage> {
  if (statSync(path).isFile()) return readImageAsync(readFileSync(path), path, options);
  const files = readdirSync(path).map((name) => ({ name, bytes: readFileSync(join(path, name)) }));
  return readSlices(files, options);
}

/** How a file differs from what its writer meant. A warning is a fault too. */
async function faultsOf(
  name: string,
  { mesh, image, spacing }: Written,
  folder: string,
): Promise<string[]> {
  const path = join(folder, name);
  const faults: string[] = [];
  const options: ImageReadOptions = {
    spacing,
    onWarning: ({ message }) => faults.push(message),
    readCompanion: (other) => readFileSync(join(folder, other)),
  };
  try {
    if (mesh) faults.push(...meshFaults(readMesh(readFileSync(path), name, options), mesh));
    if (image) faults.push(...imageFaults(await readVolume(path, options), image));
  } catch (thrown) {
    if (!(thrown instanceof TetkitError)) throw thrown;
    faults.push(thrown.message);
  }
  return faults;
}

/** Has tetkit read what other programs write: VTP, MetaImage and TIFF by VTK, and DICOM by pydicom. */
export async function interopReading({ peers, folder }: SuiteContext): Promise<Row[]> {
  const output = peers.python('write_inputs.py', [folder])?.trim().split('\n').at(-1);
  if (!output) return [{ name: 'reading', failure: 'the peers are not installed', ratios: {} }];
  const rows: Row[] = [];
  for (const written of JSON.parse(output) as Written[]) {
    for (const name of written.names) {
      const failure = (await faultsOf(name, written, folder)).join('; ') || undefined;
      rows.push({ name: `${name} from ${written.peer}`, failure, ratios: {} });
    }
  }
  return rows;
}
