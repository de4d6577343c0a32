import { CellType, type TetMesh } from '@tetkit/core';
import { writeFormatOf } from '@tetkit/io';
import type { LayeredMesh, WallReport } from '@tetkit/layers';
import { finiteVolumeReport, hybridQualityReport, qualityReport } from '@tetkit/quality';
import { describeFiniteVolume } from './finite-volume-summary.js';
import type { Summary } from './run.js';
import { figure } from './summaries.js';
import { printable } from './terminal.js';

/** The formats of solids that hold no cell field. */
const FORMATS_WITHOUT_FIELDS = ['foam', 'su2', 'inp', 'bdf', 'mesh', 'meshb'];

/** The mesh to write. The user did not supply the field `layer`, so it is no loss to be warned of where it cannot go. */
export function fittedTo(path: string, mesh: LayeredMesh): LayeredMesh {
  if (!FORMATS_WITHOUT_FIELDS.includes(writeFormatOf(path))) return mesh;
  return { ...mesh, cellData: mesh.cellData?.filter(({ name }) => name !== 'layer') };
}

/** The tets beyond the layers. Those that close a layer are thin on purpose. */
function innerTets({ points, cellTypes, cellOffsets, cells, cellData }: LayeredMesh): TetMesh {
  const layers = cellData?.find(({ name }) => name === 'layer')?.values;
  const tets: number[] = [];
  cellTypes.forEach((type, cell) => {
    if (type !== CellType.tet || layers?.[cell]) return;
    tets.push(...cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]));
  });
  return { points, tets: Int32Array.from(tets) };
}

function describeWall({ name, coverage, firstHeight }: WallReport): string {
  const percent = (Math.floor(1000 * coverage + 1e-6) / 10).toFixed(1);
  return `  ${printable(name)}: ${percent}% under all layers, first height ${figure(firstHeight)}`;
}

/** What the layers have reached on each wall, and how good the cells are. */
export function describeLayers(mesh: LayeredMesh): Summary & { minDihedral: number } {
  const { volume, notPositive } = hybridQualityReport(mesh);
  const { min, max } = qualityReport(innerTets(mesh), { measures: ['dihedral'] }).measures.dihedral;
  const finiteVolume = describeFiniteVolume(finiteVolumeReport(mesh));
  const quality = { volume, notPositive, minDihedral: min, maxDihedral: max };
  return {
    minDihedral: min,
    figures: { quality: { ...quality, ...finiteVolume.figures }, walls: mesh.walls },
    lines: [
      `volume ${figure(volume)}, dihedral angles ${min.toFixed(2)}°–${max.toFixed(2)}° beyond the layers`,
      ...finiteVolume.lines,
      'layers:',
      ...mesh.walls.map(describeWall),
    ],
  };
}
