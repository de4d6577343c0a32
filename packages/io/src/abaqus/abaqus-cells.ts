import { cellShape, CellType, type CellTypeName } from '@tetkit/core';
import { matchNodes } from '@tetkit/core/internal';
import { foreignCell, PRISM_FACING_IN, type ForeignCell } from '../node-orders.js';

/** The element that each cell is written as. */
export function abaqusCells(): ForeignCell<string>[] {
  return [
    foreignCell('C3D4', 'tet'),
    foreignCell('C3D10', 'tet10'),
    foreignCell('C3D5', 'pyramid'),
    foreignCell('C3D6', 'prism', undefined, PRISM_FACING_IN),
    foreignCell('C3D15', 'prism15', undefined, PRISM_FACING_IN),
    foreignCell('C3D8', 'hexahedron'),
    foreignCell('C3D20', 'hexahedron20'),
    foreignCell('S3', 'triangle'),
    foreignCell('S6', 'triangle6'),
    foreignCell('S4', 'quad'),
    foreignCell('S8R', 'quad8'),
    foreignCell('M3D9', 'quad9'),
    foreignCell('T3D2', 'line'),
    // A three-node line lists its middle node second.
    { key: 'T3D3', type: CellType.line3, fromFile: [0, 2, 1], toFile: [0, 2, 1] },
    foreignCell('MASS', 'vertex'),
  ];
}

/** The families of elements whose names go on with their number of nodes. */
const FAMILIES = [
  { dimension: 3, pattern: /^(?:(?:D|A|DC|EM|Q)?C3D|F3D|COH3D|SC|CSS|GK3D)(\d+)/ },
  { dimension: 2, pattern: /^(?:CPS|CPEG?|CG?AX|DCAX|[DA]C2D|COH2D|STRI|D?S|M3D|SFM3D|R3D)(\d)/ },
  { dimension: 1, pattern: /^(?:T[23]D|DC1D|R2D|RAX|RB[23]D|CONN[23]D|MG?AX|SFMG?AX)(\d)/ },
];

function cellWithNodes(dimension: number, count: number): ForeignCell<string> | undefined {
  return abaqusCells().find(
    ({ type, toFile }) => cellShape(type).dimension === dimension && toFile.length === count,
  );
}

/** The cell of any element type, whatever its physics and integration; undefined if it has none. */
export function cellOfElement(element: string): ForeignCell<string> | undefined {
  const name = element.toUpperCase().replace('STRI65', 'S6');
  for (const { dimension, pattern } of FAMILIES) {
    const match = pattern.exec(name);
    if (match) return cellWithNodes(dimension, Number(match[1]));
  }
  // A beam's name gives its order, and only the quadratic one has a middle node.
  const beamOrder = /^(?:(?:B|PIPE|ELBOW)[23]|D?SAX)([123])/.exec(name)?.[1];
  if (beamOrder) return cellWithNodes(1, beamOrder === '2' ? 3 : 2);
  if (/^FRAME[23]D$/.test(name)) return cellWithNodes(1, 2);
  return /^(MASS|ROTARYI)$/.test(name) ? cellWithNodes(0, 1) : undefined;
}

/** Springs, dashpots, gaps, joints, couplings, particles, links of fluid networks and infinite elements. */
const SHAPELESS =
  /^(SPRING|DASHPOT|D?GAP|JOINT|DCOUP|HEATCAP|ITS|ITT|ISL|IRS|DRAG|PSI|FLINK|FP|P[CD]3D|CIN|ACIN|D$)/;

/** Whether an element type fills no part of the body, so that the mesh is whole without it. */
export function isShapeless(element: string): boolean {
  return SHAPELESS.test(element.toUpperCase());
}

/** The corners of the faces S1, S2, … of each solid, counted from 1 as the Abaqus manual does. */
const SIDES: Partial<Record<CellTypeName, string>> = {
  tet: '123 142 243 341',
  pyramid: '1234 152 253 354 451',
  prism: '123 456 1254 2365 3146',
  hexahedron: '1234 5876 1562 2673 3784 4851',
};

const facesByType: number[][] = [];

/** Our face for each of the sides S1, S2, … of a cell type. */
export function facesOfSides(type: number): readonly number[] {
  facesByType[type] ??= matchSides(type);
  return facesByType[type];
}

function matchSides(type: number): number[] {
  const { name, faces } = cellShape(cellShape(type).linearType);
  const corner = (digit: string): number =>
    name === 'prism' ? PRISM_FACING_IN[Number(digit) - 1] : Number(digit) - 1;
  return matchNodes(faces, SIDES[name]?.split(' ').map((side) => Array.from(side, corner)) ?? []);
}
