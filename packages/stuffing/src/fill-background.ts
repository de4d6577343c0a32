import { pointFinder, type Lattice } from '@tetkit/lattice';
import { GridWalker, type Octree } from '@tetkit/octree';
import { Material, type GrowingMesh } from './growing-mesh.js';

/** The sign at x, y, z half cubes, in a block that is far from the surface. */
export type FarSigns = (x: number, y: number, z: number) => number;

/** For each vertex of a grid: its sign, and its lattice point, or -1 far from the surface. */
function locate(
  coordinates: Int32Array,
  lattice: Lattice,
  farSign: FarSigns,
): { signs: Int8Array; points: Int32Array } {
  const findPoint = pointFinder(lattice);
  const signs = new Int8Array(coordinates.length / 3);
  const points = new Int32Array(signs.length);
  for (let v = 0; v < signs.length; v++) {
    const x = coordinates[3 * v];
    const y = coordinates[3 * v + 1];
    const z = coordinates[3 * v + 2];
    const point = findPoint(x, y, z);
    const isSampled = point >= 0 && point < lattice.signs.length;
    points[v] = isSampled ? point : -1;
    signs[v] = isSampled ? lattice.signs[point] : farSign(x, y, z);
  }
  return { signs, points };
}

/** Adds the background tets that lie wholly on one side, which are all those not in the band. */
export function fillBackground(
  mesh: GrowingMesh,
  octree: Octree,
  lattice: Lattice,
  farSign: FarSigns,
  bothSides: boolean,
): void {
  const { origin, size } = lattice;
  const walker = new GridWalker(octree);
  const { coordinates } = walker;
  const { signs, points } = locate(coordinates, lattice, farSign);
  /** One more than the mesh's vertex for each of the grid's. */
  const vertices = new Int32Array(signs.length);

  /** Near the surface a vertex is shared with the band, by way of its lattice point. */
  function addVertex(v: number): number {
    if (points[v] >= 0) return mesh.pointVertex(points[v]);
    const x = origin[0] + (size / 2) * coordinates[3 * v];
    const y = origin[1] + (size / 2) * coordinates[3 * v + 1];
    const z = origin[2] + (size / 2) * coordinates[3 * v + 2];
    return mesh.addVertex(signs[v], x, y, z);
  }

  function vertexOf(v: number): number {
    if (vertices[v] === 0) vertices[v] = 1 + addVertex(v);
    return vertices[v] - 1;
  }

  function addTet(a: number, b: number, c: number, d: number): void {
    const sign = signs[a];
    if (signs[b] !== sign || signs[c] !== sign || signs[d] !== sign) return;
    const material = sign < 0 ? Material.inside : Material.outside;
    mesh.addTet(vertexOf(a), vertexOf(b), vertexOf(c), vertexOf(d), material);
  }

  walker.walk(addTet, (centre) => signs[centre] < 0 || (bothSides && signs[centre] > 0));
}
