import { hybridBlock } from '@tetkit/core';
import { filesOf, writeMesh } from '@tetkit/io';
import { splitMesh } from '@tetkit/tetra-split';

const QUADS = ['0231', '4576', '0154', '2673', '0462', '1375'];

/** A box from a corner, as a surface with no names. Its sides are those at low z, high z, low y, high y, low x and high x. */
export function boxSurface(
  [x0, y0, z0] = [0, 0, 0],
  [dx, dy, dz] = [2, 1, 1],
  sides = [0, 1, 2, 3, 4, 5],
) {
  const corner = (n) => [x0 + dx * (n & 1), y0 + dy * ((n >> 1) & 1), z0 + dz * (n >> 2)];
  const fan = (side) => [0, 1, 2, 0, 2, 3].map((k) => Number(QUADS[side][k]));
  return {
    points: Float64Array.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap(corner)),
    triangles: Int32Array.from(sides.flatMap(fan)),
  };
}

/** All the files of a mesh. */
export const written = (mesh, name) =>
  filesOf(name).map((each) => ({ name: each, bytes: writeMesh(mesh, each) }));

export const blockOfTets = () => splitMesh(hybridBlock(2)).mesh;

/** A grey scan whose values fall with the distance from its middle. */
export function greyBall(name) {
  const values = Array.from({ length: 1000 }, (_, n) =>
    (-Math.hypot(
      (n % 10) - 4.5,
      (Math.floor(n / 10) % 10) - 4.5,
      Math.floor(n / 100) - 4.5,
    )).toFixed(3),
  );
  const header =
    'NRRD0004\ntype: float\ndimension: 3\nsizes: 10 10 10\nspacings: 1 1 1\nencoding: ascii';
  return { name, bytes: new TextEncoder().encode(`${header}\n\n${values.join(' ')}\n`) };
}
