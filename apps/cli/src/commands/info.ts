import { TetkitError, type VoxelImage } from '@tetkit/core';
import { inspectImage, inspectMesh } from '@tetkit/mesher';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { withReadFlags } from '../flags.js';
import { describeImage, describeMesh } from '../inventory-summary.js';
import {
  areImages,
  loadImages,
  refuseImageFlags,
  voxelSize,
  type ImageFlags,
} from '../load-images.js';
import { asksForTags, tagged, withTagFlags, type TagFlags } from '../tag-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells } from '../summaries.js';

type InfoFlags = ImageFlags & TagFlags;

async function imageInfo(path: string, flags: InfoFlags, run: Run): Promise<void> {
  if (asksForTags(flags)) {
    throw new TetkitError('bad-option', 'an image has no faces or cells to name; mesh it first');
  }
  // One path without an iso value loads as the image itself.
  const image = (await loadImages([path], flags, run)) as VoxelImage;
  run.finish(
    flags.json,
    describeImage(await run.stage('inspect', () => inspectImage(image)), path),
  );
}

async function info(path: string, flags: InfoFlags, run: Run): Promise<void> {
  if (areImages([path], run)) return imageInfo(path, flags, run);
  refuseImageFlags(flags);
  const given = await readInput(path, flags, run);
  const mesh = asksForTags(flags) ? await tagged(given, flags, run) : given;
  const inventory = await run.stage('inspect', () => inspectMesh(mesh));
  run.finish(flags.json, describeCells(mesh, path), describeMesh(inventory));
}

export function addInfo(program: Command, run: Run): void {
  const command = program
    .command('info')
    .description('say what a file holds; with the flags of tag, what it would hold after that')
    .argument('<input>', 'a mesh, a surface, an image or a folder of slices')
    .option('--spacing <x,y,z>', "the size of an image's voxels (default: the file's)", voxelSize)
    .option('--series <number>', 'which DICOM series to read, if the files hold several');
  withReadFlags(withTagFlags(command)).action((path: string, flags: InfoFlags) =>
    info(path, flags, run),
  );
  addExamples(command, {
    "List a surface's patches, holes and defects": 'info bracket.obj',
    "List a scan's labels": 'info cell.nrrd',
  });
}
