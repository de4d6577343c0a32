import { zipSync } from 'fflate';
import { ascii, binary } from '../files.fixture.js';

const VERTICES = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const TRIANGLES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
];

/** A 3MF package in which object 1 is a unit tet. */
export function package3mf(objects, items, level = 6, attributes = '') {
  const vertices = VERTICES.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('');
  const triangles = TRIANGLES.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`).join(
    '',
  );
  const tet = `<object id="1" name="tip"><mesh><vertices>${vertices}</vertices><triangles>${triangles}</triangles></mesh></object>`;
  const model = `<model ${attributes}><resources>${tet}${objects}</resources><build>${items}</build></model>`;
  return zipSync({ '3D/3dmodel.model': ascii(model) }, { level, mtime: '2020-01-01' });
}

const TET_DATA = binary(true, ['Float32', ...VERTICES.flat()], ['Uint16', ...TRIANGLES.flat()]);

/** A glTF document in which mesh 0 is a unit tet, and node 0 the scene. */
function tetDocument(nodes, changes) {
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes,
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3' },
      { bufferView: 0, byteOffset: 48, componentType: 5123, count: 12, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: TET_DATA.length }],
    buffers: [{ byteLength: TET_DATA.length }],
    ...changes,
  });
}

/** That document as a text file called `name`, which finds the file `tet.bin` by `uri`. */
export function gltf(nodes, name, uri = 'tet.bin') {
  const buffers = [{ byteLength: TET_DATA.length, uri }];
  return { [name]: ascii(tetDocument(nodes, { buffers })), 'tet.bin': TET_DATA };
}

/** That document as a GLB file. */
export function glb(nodes, changes = {}) {
  const json = tetDocument(nodes, changes);
  const text = json.padEnd(4 * Math.ceil(json.length / 4));
  return binary(
    true,
    'glTF',
    ['Uint32', 2, 28 + text.length + TET_DATA.length, text.length],
    'JSON',
    text,
    ['Uint32', TET_DATA.length],
    'BIN\0',
    ['Uint8', ...TET_DATA],
  );
}
