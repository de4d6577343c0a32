import type { EditableMesh, TaskOptions } from '@tetkit/core';
import { checkpoint, distanceBetween, MinHeap } from '@tetkit/core/internal';
import {
  Splitter,
  VertexKind,
  wallsOf,
  type CollapseFilter,
  type Editor,
  type Star,
} from '@tetkit/editing';
import type { Tools } from './improve-inside.js';
import { REMESHING } from './schedule.js';
import type { SizeAt } from './sizes.js';

/** An edge's length, in the sizes that hold at its middle in a material. */
function lengthInSizes(
  { points }: EditableMesh,
  sizeAt: SizeAt,
  [a, b]: readonly [number, number],
  material: number,
): number {
  const middle = (k: number): number => (points[3 * a + k] + points[3 * b + k]) / 2;
  return distanceBetween(points, a, b) / sizeAt(middle(0), middle(1), middle(2), material);
}

/** Halves the long edges of the walls that may change, longest first. Returns how many. */
export function splitLongEdges(editor: Editor, sizeAt: SizeAt): number {
  const { mesh, constraints } = editor;
  const { triangles, patches, halfFaces } = wallsOf(mesh);
  const endsOf = (side: number): [number, number] => [
    triangles[side],
    triangles[side % 3 === 2 ? side - 2 : side + 1],
  ];
  const queue = new MinHeap();
  for (let side = 0; side < triangles.length; side++) {
    const wall = Math.floor(side / 3);
    if (constraints.areFacesFixed(patches[wall])) continue;
    const faces = [halfFaces[wall], mesh.opposite[halfFaces[wall]]];
    const lengths = faces.map((h) =>
      lengthInSizes(mesh, sizeAt, endsOf(side), mesh.labels[h >> 2]),
    );
    // Beside a kept edge that is too long, splitting would go on for ever, so only a face's longest side is split.
    const sides = [0, 1, 2].map((k) => distanceBetween(mesh.points, ...endsOf(3 * wall + k)));
    const isLongest = sides[side % 3] === Math.max(...sides);
    if (isLongest && Math.max(...lengths) > REMESHING.long) queue.push(side, -sides[side % 3]);
  }
  const splitter = new Splitter(editor);
  let splits = 0;
  while (queue.size > 0) {
    const [a, b] = endsOf(queue.pop());
    const t = editor.findEdge(a, b);
    if (t >= 0 && splitter.splitEdge(t, a, b) >= 0) splits++;
  }
  return splits;
}

/** The lengths, in sizes, of the edges that a vertex would have if it took over a star. */
function lengthsFrom(mesh: EditableMesh, sizeAt: SizeAt, v: number, { link }: Star): number[] {
  const lengths: number[] = [];
  for (let at = 0; at < link.length; at += 4) {
    const material = mesh.labels[link.data[at + 3]];
    for (let k = at; material > 0 && k < at + 3; k++) {
      if (link.data[k] !== v) {
        lengths.push(lengthInSizes(mesh, sizeAt, [v, link.data[k]], material));
      }
    }
  }
  return lengths;
}

/** Takes out the vertices with short edges on the walls that may change, with flips and smoothing between the rounds. */
export function coarsenWalls(
  { toolbox, sweeps }: Tools,
  sizeAt: SizeAt,
  options: TaskOptions & { isLate: () => boolean },
): void {
  const { editor, collapser } = toolbox;
  const { mesh, constraints } = editor;
  const makesNoLongEdge: CollapseFilter = (star, target) => {
    const longest = Math.max(REMESHING.long, ...lengthsFrom(mesh, sizeAt, star.vertex, star));
    return Math.max(...lengthsFrom(mesh, sizeAt, target, star)) <= longest;
  };
  for (let round = 0; round < REMESHING.rounds && !options.isLate(); round++) {
    checkpoint(options, 'remeshing', round / REMESHING.rounds);
    sweeps.flip(REMESHING.bar);
    sweeps.smooth(REMESHING.bar, REMESHING.goodEnough);
    let collapses = 0;
    for (let v = 0; v < mesh.vertexCount; v++) {
      if (constraints.kinds[v] > VertexKind.onCurve || !collapser.load(v)) continue;
      if (Math.min(...lengthsFrom(mesh, sizeAt, v, collapser.star)) > REMESHING.short) continue;
      if (collapser.removeIfBetter(v, makesNoLongEdge, REMESHING.goodEnough) >= 0) collapses++;
    }
    if (collapses < REMESHING.leastShare * mesh.vertexCount) break;
  }
}
