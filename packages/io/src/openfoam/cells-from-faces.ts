import { CellType, TetkitError } from '@tetkit/core';

/** The cell of so many triangles and quadrilaterals, and how many corners the face has that it is built from. */
const SHAPES: Record<string, { type: number; base: number; corners: number } | undefined> = {
  '4 0': { type: CellType.tet, base: 3, corners: 4 },
  '4 1': { type: CellType.pyramid, base: 4, corners: 5 },
  '2 3': { type: CellType.prism, base: 3, corners: 6 },
  '0 6': { type: CellType.hexahedron, base: 4, corners: 8 },
};

/** The corner that an edge joins to one of the base, other than those of the base; or -1. */
function cornerAbove(corner: number, base: number[], faces: number[][]): number {
  for (const face of faces) {
    const next = face.includes(corner) ? face[(face.indexOf(corner) + 1) % face.length] : corner;
    if (!base.includes(next)) return next;
  }
  return -1;
}

/** The type and corners of a cell, from its faces as they run seen from outside. Throws `unsupported` for a polyhedron. */
export function cellFromFaces(faces: number[][], index: number): { type: number; nodes: number[] } {
  const [triangles, quads] = [3, 4].map(
    (size) => faces.filter(({ length }) => length === size).length,
  );
  const shape = triangles + quads === faces.length ? SHAPES[`${triangles} ${quads}`] : undefined;
  if (shape) {
    const outward = faces.find(({ length }) => length === shape.base) as number[];
    // Only a prism's first face runs as it is seen from outside.
    const base = shape.type === CellType.prism ? outward : outward.toReversed();
    const above = base
      .slice(0, shape.corners - shape.base)
      .map((corner) => cornerAbove(corner, base, faces));
    const nodes = [...base, ...above];
    const isWhole =
      new Set(nodes).size === shape.corners &&
      faces.every((face) => face.every((corner) => nodes.includes(corner)));
    if (isWhole && !above.includes(-1)) return { type: shape.type, nodes };
  }
  throw new TetkitError(
    'unsupported',
    `cell ${index} is a polyhedron of ${faces.length} faces, which is not supported; only tets, pyramids, prisms and hexahedra are`,
  );
}
