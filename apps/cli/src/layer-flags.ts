import { parseLength, TetkitError } from '@tetkit/core';
import { checkLayerOptions, LAYER_DEFAULTS, type LayerOptions } from '@tetkit/layers';
import { Option, type Command } from 'commander';
import { asFlag, finiteNumber, positiveInteger } from './flags.js';
import { holdsOnlySurfaces, isPieceIndex } from './write-output.js';

export type LayerFlags = Partial<
  Pick<LayerOptions, 'layers' | 'firstLayer' | 'growth' | 'layersOn'>
>;

/** The flags that say what is written. */
interface OutputFlags {
  output?: string;
  format?: string;
  surfaceOnly?: boolean;
  piece?: unknown;
  pieces?: number;
}

function addNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

export function addLayerFlags(command: Command, { needsLayers = false } = {}): Command {
  return command
    .addOption(
      new Option('--layers <count>', 'grow so many layers of prisms on the walls')
        .argParser(positiveInteger)
        .makeOptionMandatory(needsLayers),
    )
    .option(
      '--first-layer <length>',
      "the height of the layer at the wall, in model units or as a % of the shape's diagonal (default: the last layer blends into the tets)",
      asFlag(parseLength),
    )
    .option(
      '--growth <ratio>',
      `how many times higher each layer is than the one under it (default: ${LAYER_DEFAULTS.growth})`,
      finiteNumber,
    )
    .option(
      '--layers-on <patch,…>',
      'the patches that get layers (default: all but caps, inlets, outlets, symmetry planes and the sides of the box)',
      addNames,
    );
}

/** Refuses, before any file is read, flags that would have no effect and values that cannot be right. */
export function checkLayerFlags(flags: LayerFlags & OutputFlags): void {
  const { layers, firstLayer, growth, layersOn } = flags;
  if (layers === undefined) {
    if ([firstLayer, growth, layersOn].every((value) => value === undefined)) return;
    throw new TetkitError('bad-option', '--first-layer, --growth and --layers-on need --layers');
  }
  checkLayerOptions({ layers, firstLayer, growth });
  const output = flags.output ?? `mesh.${flags.format ?? 'vtu'}`;
  if (flags.pieces || (flags.piece && flags.output) || isPieceIndex(output)) {
    throw new TetkitError('bad-option', 'a mesh in pieces cannot have layers; write one .vtu file');
  }
  if (flags.surfaceOnly || holdsOnlySurfaces(output)) {
    throw new TetkitError('bad-option', 'a surface cannot hold layers; write a .vtu or .msh file');
  }
}
