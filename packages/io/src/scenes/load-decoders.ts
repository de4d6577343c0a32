import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import type { GltfDecoders } from './gltf-decoders.js';
import { DRACO, MESHOPT } from './gltf-file.js';
import type { Json } from './gltf-json.js';

/** Loads those decoders, and only those, that a document says it uses. */
export async function loadDecoders(document: Json): Promise<GltfDecoders> {
  const used = [...document.list('extensionsUsed'), ...document.list('extensionsRequired')];
  const decoders: GltfDecoders = {};
  try {
    if (used.includes(DRACO)) decoders.draco = await (await import('./draco.js')).loadDraco();
    if (MESHOPT.some((name) => used.includes(name))) {
      decoders.meshopt = await (await import('./meshopt.js')).loadMeshopt();
    }
  } catch (thrown) {
    const message = `the file is compressed, and its decoder could not be loaded: ${messageOf(thrown)}; export it without compression`;
    throw new TetkitError('unsupported', message, { cause: thrown });
  }
  return decoders;
}
