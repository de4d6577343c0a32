import type { WriteFormat } from '@tetkit/io';

/** The formats of a download. TetGen's other two files come with `node`. */
export const FORMATS: Record<Exclude<WriteFormat, 'ele' | 'face'>, string> = {
  vtu: 'ParaView (.vtu)',
  inp: 'CalculiX, Abaqus (.inp)',
  foam: 'OpenFOAM (.zip)',
  xdmf: 'FEniCS XDMF (.zip)',
  msh: 'Gmsh (.msh)',
  bdf: 'Nastran (.bdf)',
  exo: 'Exodus II (.exo)',
  su2: 'SU2 (.su2)',
  mesh: 'Medit, FreeFEM (.mesh)',
  meshb: 'Medit binary (.meshb)',
  node: 'TetGen (.zip)',
  vtk: 'Legacy VTK (.vtk)',
  stl: 'Surface only (.stl)',
  obj: 'Surface only (.obj)',
  ply: 'Surface only (.ply)',
  glb: 'Surface only (.glb)',
  vtp: 'Surface only (.vtp)',
};

/** The file that a mesh is written as. An OpenFOAM case is a folder. */
export function outputName(stem: string, format: string): string {
  return format === 'foam' ? `${stem}/case.foam` : `${stem}.${format}`;
}
