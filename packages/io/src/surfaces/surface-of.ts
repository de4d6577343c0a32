import { cellShape, type HybridMesh, type Surface, type WarningOptions } from '@tetkit/core';
import { cellsWhere } from '@tetkit/core/internal';
import { toSurface } from '@tetkit/surface';
import { listNames, warnCellsDropped } from '../losses.js';

export function hasSolids(mesh: HybridMesh): boolean {
  return mesh.cellTypes.some((type) => cellShape(type).dimension === 3);
}

/** The triangles that a surface format gets, with a warning for all else. The caller that `keepsLines` writes them itself. */
export function surfaceOf(
  mesh: HybridMesh,
  options: WarningOptions,
  { keepsLines = false } = {},
): Surface {
  const surface = toSurface(mesh);
  if (hasSolids(mesh)) {
    const outer = new Set(surface.patches);
    const inner = Object.entries(mesh.patchNames ?? {}).filter(
      ([label]) => !outer.has(Number(label)),
    );
    const listed = listNames(inner.map(([, name]) => name));
    options.onWarning?.({
      code: 'cells-dropped',
      message: `the format holds no solid cells, so only their outer faces were written${listed && `, and not the inner patches ${listed}`}`,
    });
  }
  const lost = cellsWhere(mesh, (dimension) => dimension < (keepsLines ? 1 : 2));
  warnCellsDropped(mesh, lost, 'only faces are written', options);
  return surface;
}
