import { cellShape, type HybridMesh, type PeriodicSides, type WarningOptions } from '@tetkit/core';
import { appendCells, cellsWhere } from '@tetkit/core/internal';
import { listNames } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import { faceCell, findSolidFaces } from '../solid-faces.js';
import { unusedNumbers } from '../solver-mesh.js';

/** The two sides along each axis, low then high, by their half-faces and usual names. */
function listSides(sides: PeriodicSides[]): { name: string; halfFaces: Int32Array }[] {
  return sides.flatMap(({ axis, faces }) =>
    ['min', 'max'].map((end, n) => ({
      name: `${'xyz'[axis]}-${end}`,
      halfFaces: faces.filter((_, at) => at % 2 === n),
    })),
  );
}

/** The face cell on each half-face that has one. */
export function faceCellsOf(mesh: HybridMesh): Map<number, number> {
  const cells = cellsWhere(mesh, (dimension) => dimension === 2);
  const { solids, faces } = findSolidFaces(mesh, cells);
  return new Map(
    Array.from(cells, (cell, n) => [8 * solids[n] + faces[n], cell] as const).reverse(),
  );
}

function withFaceCells(mesh: HybridMesh, halfFaces: number[]): HybridMesh {
  if (halfFaces.length === 0) return mesh;
  const added = new MeshBuilder();
  for (const halfFace of halfFaces) {
    const solid = halfFace >> 3;
    const { type, nodes } = faceCell(mesh.cellTypes[solid], halfFace & 7);
    for (const node of nodes) added.nodes.push(mesh.cells[mesh.cellOffsets[solid] + node]);
    added.endCell(type);
  }
  return appendCells(mesh, added.finish());
}

/**
 * The mesh with a face cell on every face of its periodic sides. Those that were in no patch go into `x-min`, `x-max` and so on.
 * With `whole`, so does all of a side unless it is exactly one patch, and a warning names the patches that lose faces.
 */
export function withSidePatches(
  mesh: HybridMesh,
  sides: PeriodicSides[],
  { whole, onWarning }: { whole: boolean } & WarningOptions,
): HybridMesh {
  if (sides.length === 0) return mesh;
  const listed = listSides(sides);
  const before = faceCellsOf(mesh);
  const bare = listed.flatMap(({ halfFaces }) => [...halfFaces]).filter((h) => !before.has(h));
  const complete = withFaceCells(mesh, bare);
  const cellOf = new Map([
    ...before,
    ...bare.map((h, n) => [h, mesh.cellTypes.length + n] as const),
  ]);
  const labels = complete.labels?.slice() ?? new Int32Array(complete.cellTypes.length);
  const patchNames = { ...mesh.patchNames };
  const old = labels.slice();
  const isFace = (cell: number): boolean => cellShape(complete.cellTypes[cell]).dimension === 2;
  const faceLabels = old.filter((_, cell) => isFace(cell));
  const takeNumber = unusedNumbers(
    new Set([...faceLabels, ...Object.keys(patchNames).map(Number)]),
  );
  const isInPatch = (cell: number): boolean =>
    cell < mesh.cellTypes.length && (old[cell] !== 0 || mesh.patchNames?.[0] !== undefined);

  const losers = new Set<string>();
  for (const { name, halfFaces } of listed) {
    const cells = halfFaces.map((h) => cellOf.get(h) as number);
    const first = old[cells[0]];
    const isOnePatch =
      cells.every((cell) => isInPatch(cell) && old[cell] === first) &&
      faceLabels.filter((label) => label === first).length === cells.length;
    const moved = whole && !isOnePatch ? cells : cells.filter((cell) => !isInPatch(cell));
    if (moved.length === 0) continue;
    const label = takeNumber();
    const isTaken = Object.values(patchNames).includes(name);
    patchNames[label] = isTaken ? `periodic-${name}` : name;
    for (const cell of moved) {
      if (isInPatch(cell)) losers.add(patchNames[old[cell]] ?? String(old[cell]));
      labels[cell] = label;
    }
  }
  if (losers.size > 0) {
    onWarning?.({
      code: 'renamed',
      message: `each periodic side must be one patch, so the faces of ${listNames([...losers])} that lie in one are written in a patch named after it, such as x-min`,
    });
  }
  return { ...complete, labels, patchNames };
}
