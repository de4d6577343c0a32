// glTF files as another library writes them.
import { Document, NodeIO } from '@gltf-transform/core';
import {
  ALL_EXTENSIONS,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
} from '@gltf-transform/extensions';
import draco from 'draco3d';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

await MeshoptEncoder.ready;
const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({
  'draco3d.encoder': await draco.createEncoderModule(),
  'meshopt.encoder': MeshoptEncoder,
});

const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1];
// prettier-ignore
const SIDES = [0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6];

/** A scene of one node, called `cube`, that holds the unit cube. */
export function cubeScene() {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, values) =>
    document.createAccessor('', buffer).setType(type).setArray(values);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(CORNERS)))
    .setIndices(accessor('SCALAR', Uint16Array.from(SIDES)));
  const mesh = document.createMesh().addPrimitive(primitive);
  const node = document.createNode('cube').setMesh(mesh);
  const scene = document.createScene().addChild(node);
  return { document, accessor, primitive, mesh, node, scene, corners: CORNERS };
}

const COMPRESSIONS = { draco: KHRDracoMeshCompression, meshopt: EXTMeshoptCompression };

/** The files of a scene, by name: `a.glb`, or `a.gltf` with its buffers. `compression` is `draco`, `meshopt` or `none`. */
export async function writeScene({ document }, name, compression) {
  if (compression !== 'none') document.createExtension(COMPRESSIONS[compression]).setRequired(true);
  if (name.endsWith('.glb')) return { [name]: await io.writeBinary(document) };
  const { json, resources } = await io.writeJSON(document, { basename: 'a b' });
  const buffers = Object.entries(resources).map(([uri, bytes]) => [decodeURIComponent(uri), bytes]);
  return { [name]: new TextEncoder().encode(JSON.stringify(json)), ...Object.fromEntries(buffers) };
}
