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
export function package3mf(objects, items, level = 6) {
  const vertices = VERTICES.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('');
  const triangles = TRIANGLES.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`).join(
    '',
  );
  const tet = `<object id="1" name="tip"><mesh><vertices>${vertices}</vertices><triangles>${triangles}</triangles></mesh></object>`;
  const model = `<model><resources>${tet}${objects}</resources><build>${items}</build></model>`;
  return zipSync({ '3D/3dmodel.model': ascii(model) }, { level, mtime: '2020-01-01' });
}

/** A GLB file in which mesh 0 is a unit tet, and node 0 the scene. */
export function glb(nodes, changes = {}) {
  const data = binary(true, ['Float32', ...VERTICES.flat()], ['Uint16', ...TRIANGLES.flat()]);
  const json = JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes,
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3' },
      { bufferView: 0, byteOffset: 48, componentType: 5123, count: 12, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: data.length }],
    buffers: [{ byteLength: data.length }],
    ...changes,
  });
  const text = json.padEnd(4 * Math.ceil(json.length / 4));
  return binary(
    true,
    'glTF',
    ['Uint32', 2, 28 + text.length + data.length, text.length],
    'JSON',
    text,
    ['Uint32', data.length],
    'BIN\0',
    ['Uint8', ...data],
  );
}
