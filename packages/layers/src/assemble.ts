import { CellType, type TetMesh } from '@tetkit/core';
import { wallsOf } from '@tetkit/editing';
import { CellList } from './cell-list.js';
import type { Grower } from './grower.js';
import { Role, type Region, type RegionFace } from './regions.js';

/** A region with its layers. */
export interface Grown {
  region: Region;
  grower: Grower;
}

/** The points of the result that the nodes and vertices of a grown region are. */
interface Numbering {
  ofNode: (column: number, level: number) => number;
  ofVertex: Int32Array;
}

/** Feet keep their numbers, and so do the other points of the input, even if they have moved. */
function numberPoints(list: CellList, { stacks, interior }: Grower): Numbering {
  const { front, counts, profile } = stacks;
  const firsts = front.feet.map((_, column) => {
    const first = list.points.length / 3;
    for (let level = 1; level <= counts[column]; level++) {
      list.addPoint(stacks.nodes, stacks.node(column, level));
    }
    return first;
  });
  function ofNode(column: number, level: number): number {
    const reached = Math.min(level, counts[column]);
    return reached === 0 ? front.feet[column] : firsts[column] + reached - 1;
  }
  const { points, vertexTets, vertexCount } = interior.editor.mesh;
  const ofVertex = new Int32Array(vertexCount).map((_, v) => {
    if (vertexTets[v] < 0) return -1;
    if (v >= front.columnOf.length) return list.addPoint(points, v);
    if (front.columnOf[v] >= 0) return ofNode(front.columnOf[v], profile.layers);
    list.points.data.set(points.subarray(3 * v, 3 * v + 3), 3 * v);
    return v;
  });
  return { ofNode, ofVertex };
}

function addSolids(list: CellList, { region, grower }: Grown, numbering: Numbering): void {
  const { front, profile } = grower.stacks;
  const { mesh } = grower.interior.editor;
  const parent = region.members[0];
  for (let f = 0; f < front.faces.length; f++) {
    list.addStack(front.columnsOf(f), profile.layers, numbering.ofNode, parent);
  }
  const nodes = new Int32Array(4);
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    for (let k = 0; k < 4; k++) nodes[k] = numbering.ofVertex[mesh.tets[4 * t + k]];
    list.add(CellType.tet, nodes, parent);
  }
}

/** Adds the faces in which the layers end on the rim edges of a side face. */
function addLayerEnds(
  list: CellList,
  { stacks }: Grower,
  { corners }: RegionFace,
  { ofNode }: Numbering,
  parent: number,
): void {
  const { front, profile } = stacks;
  corners.forEach((from, k) => {
    const to = corners[(k + 1) % 3];
    if (!front.hasEdge(from, to)) return;
    const a = front.columnOf[from];
    const b = front.columnOf[to];
    for (let layer = 1; layer <= profile.layers; layer++) {
      const ring = [ofNode(a, layer - 1), ofNode(b, layer - 1), ofNode(b, layer), ofNode(a, layer)];
      const nodes = [...new Set(ring)];
      if (nodes.length < 3) return;
      list.add(nodes.length === 4 ? CellType.quad : CellType.triangle, nodes, parent);
    }
  });
}

/** Adds the listed sides of a region as they now are. `first` is the cell number of the input's first triangle. */
function addSides(list: CellList, grown: Grown, numbering: Numbering, first: number): void {
  const { region, grower } = grown;
  const isListedSide = ({ role, listed }: RegionFace): boolean => role === Role.side && listed >= 0;
  for (const face of region.faces.filter(isListedSide)) {
    addLayerEnds(list, grower, face, numbering, first + face.listed);
  }
  const { mesh, triangleOfTag } = grower.interior.open;
  const { triangles, patches: tags } = wallsOf(mesh);
  tags.forEach((tag, n) => {
    const like = region.faces[triangleOfTag[tag]];
    if (!isListedSide(like)) return;
    const nodes = triangles.subarray(3 * n, 3 * n + 3).map((v) => numbering.ofVertex[v]);
    list.add(CellType.triangle, nodes, first + like.listed);
  });
}

/** All cells of the result: the solids, then the faces of the patches, then the lines of the curves. */
export function assemble(mesh: TetMesh, regions: Region[], grown: Grown[]): CellList {
  const list = new CellList(mesh.points);
  const numberings = grown.map(({ grower }) => numberPoints(list, grower));
  grown.forEach((one, n) => addSolids(list, one, numberings[n]));
  for (const region of regions) {
    if (grown.some((one) => one.region === region)) continue;
    for (const t of region.members) list.add(CellType.tet, mesh.tets.subarray(4 * t, 4 * t + 4), t);
  }

  const tetCount = mesh.tets.length / 4;
  const { triangles = new Int32Array(0) } = mesh.boundary ?? {};
  const sides = grown.flatMap(({ region }) =>
    region.faces.filter(({ role }) => role === Role.side),
  );
  const replaced = new Set(sides.map(({ listed }) => listed));
  const kept = new Set(regions.flatMap(({ faces }) => faces.map(({ listed }) => listed)));
  for (let f = 0; 3 * f < triangles.length; f++) {
    if (replaced.has(f) || !kept.has(f)) continue;
    list.add(CellType.triangle, triangles.subarray(3 * f, 3 * f + 3), tetCount + f);
  }
  grown.forEach((one, n) => addSides(list, one, numberings[n], tetCount));

  const { lines = new Int32Array(0) } = mesh.curves ?? {};
  for (let line = 0; 2 * line < lines.length; line++) {
    const parent = tetCount + triangles.length / 3 + line;
    list.add(CellType.line, lines.subarray(2 * line, 2 * line + 2), parent);
  }
  return list;
}
