import type { HybridMesh } from '@tetkit/core';
import { expansionBudget, type Spend } from '../bytes/inflate.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { Accessors } from './gltf-accessors.js';
import { Buffers } from './gltf-buffers.js';
import type { GltfDecoders } from './gltf-decoders.js';
import { parseGltf, type GltfFile } from './gltf-file.js';
import type { Json } from './gltf-json.js';
import { copiesOf, findRoots, placeNodes } from './gltf-nodes.js';
import { jointPlacements } from './gltf-pose.js';
import { isSkinned, readShapes, type Shape } from './gltf-shapes.js';
import { addInstance, compose, IDENTITY, instanceBytes, type Placement } from './placement.js';

/** The limit on expansion goes by the size of the file and of those that it has named so far. */
function openBuffers(file: GltfFile, options: ReadOptions): { buffers: Buffers; spend: Spend } {
  let size = file.bytes.length;
  let spent = 0;
  const buffers = new Buffers(file, options, (bytes) => {
    size += bytes;
  });
  const spend: Spend = (bytes) => {
    spent += bytes;
    expansionBudget({ length: size }, options)(spent);
  };
  return { buffers, spend };
}

/** Collects the triangles of a file's nodes. */
class SceneReader {
  readonly builder = new MeshBuilder();
  /** The kinds of thing that were left out. */
  readonly dropped = new Set<string>();
  private readonly document: Json;
  private readonly accessors: Accessors;
  private readonly spend: Spend;
  /** The meshes that have been read with no pose but their own, since many nodes may share one. */
  private readonly shapes = new Map<string, Shape[]>();
  private readonly skins = new Map<string, Placement[]>();
  private world?: Map<unknown, Placement>;

  constructor(file: GltfFile, options: ReadOptions, decoders: GltfDecoders) {
    const { buffers, spend } = openBuffers(file, options);
    this.document = file.document;
    this.accessors = new Accessors(file.document, buffers, decoders, spend);
    this.spend = spend;
  }

  addNode(node: Json, placement: Placement): void {
    if (!node.has('mesh')) return;
    const mesh = this.document.item('meshes', node.whole('mesh'));
    const joints = node.has('skin') && isSkinned(mesh) ? this.jointsOf(node) : undefined;
    const weights = (node.has('weights') ? node : mesh).list('weights');
    const shapes =
      joints || node.has('weights')
        ? readShapes(mesh, { weights, joints }, this.accessors, this.dropped)
        : this.shapesOf(mesh);
    if (shapes.length === 0) return;
    // The joints place a skinned mesh, and its own node does not.
    const outer = joints ? IDENTITY : placement;
    const name = node.text('name') || mesh.text('name');
    for (const copy of copiesOf(node, this.accessors)) this.add(shapes, compose(outer, copy), name);
  }

  addMesh(mesh: Json): void {
    this.add(this.shapesOf(mesh), IDENTITY, mesh.text('name'));
  }

  private shapesOf(mesh: Json): Shape[] {
    const shapes =
      this.shapes.get(mesh.path) ??
      readShapes(mesh, { weights: mesh.list('weights') }, this.accessors, this.dropped);
    this.shapes.set(mesh.path, shapes);
    return shapes;
  }

  private jointsOf(node: Json): Placement[] {
    const { document } = this;
    const skin = document.item('skins', node.whole('skin'));
    // Some writers leave the skeleton out of the scene.
    this.world ??= placeNodes(document, findRoots(document));
    const joints = this.skins.get(skin.path) ?? jointPlacements(skin, this.world, this.accessors);
    this.skins.set(skin.path, joints);
    return joints;
  }

  private add(shapes: Shape[], placement: Placement, name: string): void {
    for (const { points, triangles } of shapes) {
      this.spend(instanceBytes(points, triangles));
      const label = name ? this.builder.labelFor(2, name) : 0;
      addInstance(this.builder, points, triangles, placement, label);
    }
  }
}

/** The triangles of the default scene as a viewer shows it before any animation. Each named node is a patch. */
export function readScene(
  file: GltfFile,
  options: ReadOptions,
  decoders: GltfDecoders,
): HybridMesh {
  const { document } = file;
  const reader = new SceneReader(file, options, decoders);
  if (document.list('scenes').length > 0) {
    const roots = document.item('scenes', document.whole('scene', 0)).list('nodes');
    for (const [index, placement] of placeNodes(document, roots)) {
      reader.addNode(document.item('nodes', index), placement);
    }
  } else {
    for (const n of document.list('meshes').keys()) reader.addMesh(document.item('meshes', n));
  }
  if (reader.dropped.size > 0) {
    const what = `the ${[...reader.dropped].join(' and the ')}`;
    warnDropped(options, what, [], 'only triangles are read from glTF');
  }
  return reader.builder.finish();
}

/** Reads text or binary glTF that needs no decoder. */
export function readGltf(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  return readScene(parseGltf(bytes), options, {});
}
