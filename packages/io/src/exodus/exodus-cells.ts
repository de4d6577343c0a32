import { cellShape, type CellTypeName } from '@tetkit/core';
import { matchNodes } from '@tetkit/core/internal';
import { foreignCell, PRISM_FACING_IN, type ForeignCell } from '../node-orders.js';

const WEDGE_EDGES = '01 12 20 03 14 25 34 45 53';
const HEX_EDGES = '01 12 23 30 04 15 26 37 45 56 67 74';

/** The element type of each cell, in the spelling that most programs know. */
export function exodusCells(): ForeignCell<string>[] {
  return [
    foreignCell('TETRA', 'tet'),
    foreignCell('TETRA10', 'tet10'),
    foreignCell('PYRAMID', 'pyramid'),
    foreignCell('PYRAMID13', 'pyramid13'),
    foreignCell('WEDGE', 'prism', undefined, PRISM_FACING_IN),
    foreignCell('WEDGE15', 'prism15', WEDGE_EDGES, PRISM_FACING_IN),
    foreignCell('WEDGE18', 'prism18', `${WEDGE_EDGES} 0143 1254 2035`, PRISM_FACING_IN),
    foreignCell('HEX8', 'hexahedron'),
    foreignCell('HEX20', 'hexahedron20', HEX_EDGES),
    foreignCell('HEX27', 'hexahedron27', `${HEX_EDGES} 01234567 0123 4567 0374 1265 0154 2376`),
    foreignCell('TRI3', 'triangle'),
    foreignCell('TRI6', 'triangle6'),
    foreignCell('SHELL4', 'quad'),
    foreignCell('SHELL8', 'quad8'),
    foreignCell('SHELL9', 'quad9'),
    foreignCell('BEAM2', 'line'),
    foreignCell('BEAM3', 'line3'),
    foreignCell('SPHERE', 'vertex'),
  ];
}

/** The corners of the sides of each solid, counted from 1 as the Exodus manual does. */
const SIDES: Partial<Record<CellTypeName, string>> = {
  tet: '124 234 143 132',
  pyramid: '125 235 345 415 1432',
  prism: '1254 2365 1463 132 456',
  hexahedron: '1265 2376 3487 1584 1432 5678',
};

const facesByType: number[][] = [];

/** Our face for each of the sides 1, 2, … of a solid. */
export function facesOfSides(type: number): readonly number[] {
  const { name, faces } = cellShape(cellShape(type).linearType);
  const corner = (digit: string): number =>
    name === 'prism' ? PRISM_FACING_IN[Number(digit) - 1] : Number(digit) - 1;
  facesByType[type] ??= matchNodes(
    faces,
    SIDES[name]?.split(' ').map((side) => Array.from(side, corner)) ?? [],
  );
  return facesByType[type];
}

/** The block property that holds a block's label, which its id cannot where blocks share one. */
export const LABEL_PROPERTY = 'TETKIT_LABEL';

/** The endings of the scalars that stand for a field of several components. */
export function componentSuffixes(components: number): string[] {
  if (components === 1) return [''];
  if (components === 3) return ['_x', '_y', '_z'];
  return Array.from({ length: components }, (_, k) => `_${k + 1}`);
}
