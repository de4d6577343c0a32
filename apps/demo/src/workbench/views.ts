/* The pictures of the workbench: an input with its defects, and a mesh with its patches. */
import {
  boxDiagonal,
  toHybridMesh,
  type Box,
  type HybridMesh,
  type Surface,
  type TetMesh,
} from '@tetkit/core';
import type { MeshInventory } from '@tetkit/mesher';
import type { AngleRange } from '@tetkit/stencils';
import { ALARM, PLAIN } from '../scenes/colours.js';
import { meshView, type MeshView } from '../scenes/mesh-view.js';
import { patchPaint } from '../scenes/paints.js';
import { patchFaces, PatchList } from '../scenes/patch-faces.js';
import type { Colour, Finding, Lines, Scene, Solid } from '../scenes/scene.js';
import { count, figure, toSolid } from '../scenes/solids.js';
import { pointText } from './point-text.js';

const DEFECT_COLOURS: Record<string, Colour | undefined> = {
  hole: ALARM,
  'non-manifold-edge': 0x8a3fa6,
  'flipped-face': 0x2766a8,
  'repeated-face': 0x1f7a52,
  'flat-face': 0x7a5c1f,
  'self-intersection': 0xc2570c,
};

/** The triangles of some surfaces, with their patches. */
export function surfaceSolid(surfaces: Surface[]): Solid {
  const total = (length: (surface: Surface) => number): number =>
    surfaces.reduce((sum, surface) => sum + length(surface), 0);
  const points = new Float64Array(total((surface) => surface.points.length));
  const triangles = new Int32Array(total((surface) => surface.triangles.length));
  const patches = new Int32Array(triangles.length / 3);
  const list = new PatchList();
  let firstPoint = 0;
  let next = 0;
  for (const surface of surfaces) {
    points.set(surface.points, 3 * firstPoint);
    for (let t = 0; t < surface.triangles.length / 3; t++, next++) {
      for (let k = 0; k < 3; k++) {
        triangles[3 * next + k] = firstPoint + surface.triangles[3 * t + k];
      }
      patches[next] = list.placeOf(surface.patches?.[t] ?? 0, surface.patchNames);
    }
    firstPoint += surface.points.length / 3;
  }
  const solid = toSolid(toHybridMesh({ points, triangles }), () => PLAIN);
  return { ...solid, patches, patchNames: list.names };
}

/** A mesh that may be coloured by patch too, which is the first of its paints. `own` are the user's names. */
export function patchedView(
  given: TetMesh | HybridMesh,
  own: string[],
  guarantee?: AngleRange | null,
): MeshView {
  const mesh = toHybridMesh(given);
  const view = meshView(mesh, guarantee);
  const solid = { ...view.solid, ...patchFaces(mesh, view.solid) };
  return { ...view, solid, paints: [patchPaint(solid.patchNames ?? [], own), ...view.paints] };
}

/** The defects of an input's parts. `names` tell several parts apart. */
export function defectsOf(
  inventories: MeshInventory[],
  names: string[],
): { defects: Finding[]; lines: Lines[] } {
  const defects: Finding[] = [];
  const lines: Lines[] = [];
  for (const [n, inventory] of inventories.entries()) {
    for (const { code, message, outline } of inventory.defects) {
      const colour = DEFECT_COLOURS[code] ?? ALARM;
      const part = inventories.length > 1 ? `in ${names[n]}, ` : '';
      defects.push({ code, message: part + message, colour });
      if (outline) lines.push({ points: outline, colour, isMark: true });
    }
  }
  return { defects, lines };
}

export function describeExtent(bounds: Box): Scene['facts'][number] {
  return ['Extent', [0, 1, 2].map((k) => figure(bounds[k + 3] - bounds[k], 4)).join(' × ')];
}

/** The range of each coordinate, which a user needs in order to write a condition. */
export function describeBounds(bounds: Box): Scene['facts'] {
  const [from, to] = [0, 3].map((at) =>
    pointText([bounds[at], bounds[at + 1], bounds[at + 2]], boxDiagonal(bounds)).split(','),
  );
  return ['x', 'y', 'z'].map((axis, k) => [axis, `${from[k]} to ${to[k]}`]);
}

export function describeSurfaces(solid: Solid, inventories: MeshInventory[]): Scene['facts'] {
  const total = (measure: (each: MeshInventory) => number): number =>
    inventories.reduce((sum, each) => sum + measure(each), 0);
  const facts: Scene['facts'] = [
    ['Triangles', count(solid.cellTypes.length)],
    ['Shells', count(total(({ shells }) => shells.length))],
    ['Area', figure(total(({ area }) => area))],
  ];
  // Shells that are open or cross each other enclose no plain volume.
  const isClean = total(({ defects, overlaps }) => defects.length + Number(overlaps ?? 0)) === 0;
  if (isClean) facts.push(['Volume', figure(total(({ volume }) => volume))]);
  return facts;
}

/** The twelve edges of a box. */
export function boxOutline(box: Box, colour: Colour): Lines {
  const cornerAt = (corner: number): number[] =>
    [0, 1, 2].map((axis) => box[axis + 3 * ((corner >> axis) & 1)]);
  const ends = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
    [1, 2, 4].filter((bit) => !(corner & bit)).flatMap((bit) => [corner, corner | bit]),
  );
  return { points: Float64Array.from(ends.flatMap(cornerAt)), colour, isMark: true };
}
