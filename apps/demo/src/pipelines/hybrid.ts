import {
  boundaryFaces,
  cellShape,
  CellType,
  hybridBlock,
  type ColumnKind,
  type HybridMesh,
} from '@tetkit/core';
import { extractIsosurface, type Isosurface } from '@tetkit/isosurface';
import { splitMesh, type Split } from '@tetkit/tetra-split';
import type { Maker } from '../jobs/protocol.js';
import { literal, program } from '../scenes/code.js';
import { ALARM, PALETTE } from '../scenes/colours.js';
import { meshView } from '../scenes/mesh-view.js';
import type { Colour, Lines, Panel } from '../scenes/scene.js';
import { count, frameOf, toSolid } from '../scenes/solids.js';
import { ON } from './controls.js';

const TYPES: number[] = [CellType.hexahedron, CellType.prism, CellType.pyramid, CellType.tet];
const CAGE = 0xc3cbd5;
/** How far the block's points are moved, so that it does not look like a grid. */
const WARP = 0.15;
/** A prime above the number of points, so that multiplying by anything else permutes them. */
const PRIME = 65537;

/** Whether two corners of a cell face each other across one of its quadrilaterals. */
function isDiagonal(cellType: number, a: number, b: number): boolean {
  return cellShape(cellType).faces.some(
    (face) => face.length === 4 && face.includes(a) && face[(face.indexOf(a) + 2) % 4] === b,
  );
}

/** For each face of each tet, which of its sides are diagonals of a quadrilateral of the parent. */
function findDiagonals(
  { cells, cellOffsets, cellTypes }: HybridMesh,
  { mesh, parents }: Split,
): Uint8Array {
  const { faces } = cellShape(CellType.tet);
  return new Uint8Array(mesh.tets.length).map((_, halfFace) => {
    const tet = halfFace >> 2;
    const parent = parents[tet];
    const nodes = cells.subarray(cellOffsets[parent], cellOffsets[parent + 1]);
    const corners = faces[halfFace & 3].map((k) => nodes.indexOf(mesh.tets[4 * tet + k]));
    let bits = 0;
    for (let side = 0; side < 3; side++) {
      if (isDiagonal(cellTypes[parent], corners[side], corners[(side + 1) % 3])) bits |= 1 << side;
    }
    return bits;
  });
}

/** The edges of a mesh's outer faces, as a cage in which its isosurface hangs. */
function cageOf(block: HybridMesh): Lines {
  const { cells, cellOffsets, cellTypes } = boundaryFaces(block).faces;
  const ends = [...cellTypes].flatMap((type, face) =>
    cellShape(type)
      .edges.flat()
      .map((corner) => cells[cellOffsets[face] + corner]),
  );
  const points = ends.flatMap((v) => [...block.points.subarray(3 * v, 3 * v + 3)]);
  return { points: Float64Array.from(points), colour: CAGE };
}

/** An isosurface has a panel of its own, since it lies within the cells. Each triangle has the colour of the cell that it crosses. */
function isoPanel(
  caption: string,
  { surface, parents }: Isosurface,
  colourOf: (cell: number) => Colour,
  cage: Lines,
): Panel {
  const { points, triangles } = surface;
  return { caption, sheet: { points, triangles, colours: parents.map(colourOf) }, lines: [cage] };
}

export const hybrid: Maker = (settings, task) => {
  const cubes = Number(settings.cubes);
  const kinds: ColumnKind[] =
    settings.cells === 'all' ? ['hexahedron', 'prism', 'mixed'] : [settings.cells as ColumnKind];
  // Each setting renumbers the points by another factor, and so picks other diagonals.
  const factor = 1 + 3041 * Number(settings.numbering);
  const value = Number(settings.level);
  const showsIso = settings.iso === ON;
  const showsDiagonals = settings.diagonals === ON;
  const block = hybridBlock(cubes, kinds, WARP);
  const { points } = block;
  // The distance from the corner that is farthest from the camera, so that the isosurface faces it.
  const field = new Float64Array(points.length / 3).map((_, n) =>
    Math.hypot(points[3 * n], points[3 * n + 1] - 1, points[3 * n + 2]),
  );
  const split = splitMesh(block, { ...task, globalIds: field.map((_, n) => (factor * n) % PRIME) });

  const colourOf = (cell: number): number => PALETTE[TYPES.indexOf(block.cellTypes[cell])];
  const colourOfTet = (tet: number): number => colourOf(split.parents[tet]);
  const byParent = { on: 'cells', colours: split.parents.map(colourOf) } as const;
  const { solid, facts, paints, ...quality } = meshView(split.mesh);
  function isoPanels(): Panel[] {
    const cage = cageOf(block);
    const [ofCells, ofTets] = [block, split.mesh].map((mesh) =>
      extractIsosurface(mesh, { field, value }),
    );
    return [
      isoPanel('Isosurface of the cells', ofCells, colourOf, cage),
      isoPanel('Isosurface of the tets', ofTets, colourOfTet, cage),
    ];
  }
  const legend = TYPES.filter((type) => block.cellTypes.includes(type)).map((type) => ({
    name: cellShape(type).name,
    colours: [PALETTE[TYPES.indexOf(type)]],
  }));
  return {
    ...quality,
    panels: [
      { caption: 'Hybrid mesh', solid: toSolid(block, colourOf) },
      {
        caption: 'Split into tets',
        solid: { ...solid, boldSides: showsDiagonals ? findDiagonals(block, split) : undefined },
      },
      ...(showsIso ? isoPanels() : []),
    ],
    frame: frameOf(points),
    legend,
    paints: [{ key: 'labels', label: 'parent', ...byParent, legend: [] }, paints[0]],
    notes: showsDiagonals ? [{ name: 'chosen diagonal', colours: [ALARM] }] : [],
    facts: [['Hybrid cells', count(block.cellTypes.length)], ...facts],
    download: { mesh: split.mesh, name: 'split' },
    code: program(
      `const block = hybridBlock(${cubes}, ${literal(kinds)}, ${WARP});`,
      (factor > 1 || showsIso) &&
        'const perPoint = (make: (n: number) => number) =>\n  new Float64Array(block.points.length / 3).map((_, n) => make(n));',
      factor > 1 && `const globalIds = perPoint((n) => (${factor} * n) % ${PRIME});`,
      `const { mesh, parents } = splitMesh(block${factor > 1 ? ', { globalIds }' : ''});`,
      showsIso &&
        'const { points } = block;\nconst field = perPoint((n) => Math.hypot(points[3 * n], points[3 * n + 1] - 1, points[3 * n + 2]));',
      showsIso && `const { surface } = extractIsosurface(block, { field, value: ${value} });`,
    ),
  };
};
