import { cellShape, CellType } from '@tetkit/core';

export const ascii = (text) => new TextEncoder().encode(text);

/** Bytes from strings and from [DataView type, ...numbers] lists. */
export function binary(littleEndian, ...parts) {
  return Uint8Array.from(
    parts.flatMap((part) => {
      if (typeof part === 'string') return [...ascii(part)];
      const [type, ...numbers] = part;
      const width = /\d+/.exec(type)[0] / 8;
      const view = new DataView(new ArrayBuffer(width * numbers.length));
      numbers.forEach((number, i) => view[`set${type}`](width * i, number, littleEndian));
      return [...new Uint8Array(view.buffer)];
    }),
  );
}

/** The same text as other programs and people save it. */
export function textVariants(text) {
  return {
    BOM: ascii(`\ufeff${text}`),
    'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    CRLF: ascii(text.replaceAll('\n', '\r\n')),
    CR: ascii(text.replaceAll('\n', '\r')),
    tabs: ascii(text.replaceAll(' ', '\t')),
    'blank lines': ascii(`\n${text.replaceAll('\n', ' \n\n')}`),
    'upper case': ascii(text.toUpperCase()),
    'lower case': ascii(text.toLowerCase()),
    'no last line end': ascii(text.trimEnd()),
    Fortran: ascii(text.replace(/\b0\.25\b/g, '2.5D-01')),
  };
}

// prettier-ignore
const CORNERS = {
  vertex: '000', line: '000 100', triangle: '000 100 010', quad: '000 100 110 010', tet: '000 100 010 001',
  pyramid: '000 100 110 010 001', prism: '000 010 100 001 011 101', hexahedron: '000 100 110 010 001 101 111 011',
};

/** One straight, positive cell of each named type, side by side. */
export function cellsOfTypes(names) {
  const points = [];
  const cellOffsets = [0];
  names.forEach((name, cell) => {
    const { nodes, linearType } = cellShape(CellType[name]);
    const corners = CORNERS[cellShape(linearType).name].split(' ');
    for (const node of nodes) {
      points.push(
        ...[0, 1, 2].map(
          (k) =>
            0.25 +
            (k ? 0 : 2 * cell) +
            node.reduce((sum, corner) => sum + Number(corners[corner][k]), 0) / node.length,
        ),
      );
    }
    cellOffsets.push(points.length / 3);
  });
  return {
    points: Float64Array.from(points),
    cellTypes: Uint8Array.from(names, (name) => CellType[name]),
    cellOffsets: Int32Array.from(cellOffsets),
    cells: Int32Array.from({ length: points.length / 3 }, (_, i) => i),
  };
}

export const ALL_TYPES = Object.keys(CellType).filter((name) => name !== 'polygon');

/** A mesh with everything attached that a mesh can have. */
export function richMesh(names = ['tet', 'hexahedron', 'triangle', 'quad']) {
  const mesh = cellsOfTypes(names);
  const pointCount = mesh.points.length / 3;
  return {
    ...mesh,
    labels: Int32Array.from(names, (_, cell) => 1 + (cell % 2)),
    materialNames: { 1: 'steel', 2: 'rubber' },
    patchNames: { 1: 'inlet', 2: 'wall' },
    pointData: [
      { name: 'velocity', components: 3, values: mesh.points.map((x) => x / 3) },
      {
        name: 'pressure',
        components: 1,
        values: Float64Array.from({ length: pointCount }, (_, v) => 1e-300 * v - 2e-300),
      },
    ],
    cellData: [
      { name: 'strain', components: 1, values: Float64Array.from(names, (_, cell) => cell + 0.1) },
    ],
    pointSets: [{ name: 'fixed', indices: Int32Array.of(0, 2) }],
    cellSets: [{ name: 'watched', indices: Int32Array.of(0, 1) }],
  };
}
