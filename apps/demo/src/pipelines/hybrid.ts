import {
  cellShape,
  CellType,
  hybridBlock,
  type ColumnKind,
  type HybridMesh,
  type Surface,
} from '@tetkit/core';
import { extractIsosurface } from '@tetkit/isosurface';
import { splitMesh, type Split } from '@tetkit/tetra-split';
import type { Maker } from '../jobs/protocol.js';
import { literal, program } from '../scenes/code.js';
import { ALARM, PALETTE } from '../scenes/colours.js';
import type { Panel } from '../scenes/scene.js';
import { count, frameOf, measured, toSolid } from '../scenes/solids.js';
import { ON } from './controls.js';

const TYPES: number[] = [CellType.hexahedron, CellType.prism, CellType.pyramid, CellType.tet];
/** The colour of the isosurface. */
const SHEET = PALETTE[5];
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
  const field = new Float64Array(points.length / 3).map((_, n) =>
    Math.hypot(...points.subarray(3 * n, 3 * n + 3)),
  );
  const split = splitMesh(block, { ...task, globalIds: field.map((_, n) => (factor * n) % PRIME) });

  const colourOf = (cell: number): number => PALETTE[TYPES.indexOf(block.cellTypes[cell])];
  const { solid, facts, ...quality } = measured(split.mesh, (tet) => colourOf(split.parents[tet]));
  const sheetOf = ({ points, triangles }: Surface): Panel['sheet'] => ({
    points,
    triangles,
    colour: SHEET,
  });
  const [left, right] = [block, split.mesh].map((mesh) =>
    showsIso ? sheetOf(extractIsosurface(mesh, { field, value }).surface) : undefined,
  );
  const present = TYPES.filter((type) => block.cellTypes.includes(type));
  return {
    ...quality,
    panels: [
      { caption: 'Hybrid mesh', solid: toSolid(block, colourOf), sheet: left },
      {
        caption: 'Split into tets',
        solid: { ...solid, boldSides: showsDiagonals ? findDiagonals(block, split) : undefined },
        sheet: right,
      },
    ],
    frame: frameOf(points),
    legend: present.map((type) => ({
      name: cellShape(type).name,
      colours: [PALETTE[TYPES.indexOf(type)]],
    })),
    notes: [
      ...(showsDiagonals ? [{ name: 'chosen diagonal', colours: [ALARM] }] : []),
      ...(showsIso ? [{ name: 'isosurface', colours: [SHEET] }] : []),
    ],
    facts: [['Hybrid cells', count(block.cellTypes.length)], ...facts],
    download: { mesh: split.mesh, name: 'split' },
    code: program(
      `const block = hybridBlock(${cubes}, ${literal(kinds)}, ${WARP});`,
      (factor > 1 || showsIso) &&
        'const perPoint = (make) => new Float64Array(block.points.length / 3).map((_, n) => make(n));',
      factor > 1 && `const globalIds = perPoint((n) => (${factor} * n) % ${PRIME});`,
      `const { mesh, parents } = splitMesh(block${factor > 1 ? ', { globalIds }' : ''});`,
      showsIso &&
        'const field = perPoint((n) => Math.hypot(...block.points.subarray(3 * n, 3 * n + 3)));',
      showsIso && `const { surface } = extractIsosurface(block, { field, value: ${value} });`,
    ),
  };
};
