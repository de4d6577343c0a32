import { CellType, type HybridMesh, type TetMesh, type Warning } from '@tetkit/core';
import { findPoorTets, poorAnglesWarning } from '@tetkit/quality';
import { LAYER_FIELD } from './carry-over.js';

/** The tets beyond the layers. Those that close a layer are thin on purpose. */
function tetsBeyond({ points, cellTypes, cellOffsets, cells, cellData }: HybridMesh): TetMesh {
  const layers = cellData?.find(({ name }) => name === LAYER_FIELD)?.values;
  const tets: number[] = [];
  cellTypes.forEach((type, cell) => {
    if (type !== CellType.tet || layers?.[cell]) return;
    tets.push(...cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]));
  });
  return { points, tets: Int32Array.from(tets) };
}

/** The warning `poor-angles`, if pushing the tets back has made more of them poor, or the worst one worse. */
export function warnOfSqueezing(input: TetMesh, layered: HybridMesh): Warning[] {
  const beyond = tetsBeyond(layered);
  const after = findPoorTets(beyond);
  if (after.length === 0) return [];
  const before = findPoorTets(input);
  if (after.length <= before.length && after[0].least >= before[0].least) return [];
  const remedy = 'the layers have squeezed them; use a lower first layer, or fewer layers';
  const warning = poorAnglesWarning(beyond, remedy);
  return warning ? [warning] : [];
}
