/** A value as it would be typed in a program. Properties that are undefined are left out. */
export function literal(value: unknown): string {
  if (typeof value === 'string') {
    return `'${JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'")}'`;
  }
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{ ${given.map(([key, entry]) => `${key}: ${literal(entry)}`).join(', ')} }`;
}

const EXPORTS = {
  cad: 'joinSolids readCad',
  core: 'hybridBlock toTetMesh',
  fields:
    'blend box capsule difference formula fromImage fromProbabilities sphere toFunction torus',
  io: 'readImage readImageAsync readMeshAsync readSlices readSurfaceAsync',
  isosurface: 'extractIsosurface',
  lattice: 'cutPoints latticePoints sampleLattice warpLattice',
  mesher: 'tetrahedralize',
  octree: 'backgroundGrid buildOctree',
  'pyramid-fe': 'conicalRule pyramidElement',
  remesh: 'improve simplify',
  stencils: 'PRESETS',
  stuffing: 'stuff',
  'tetra-split': 'splitMesh',
};

/** Lines of a program, under the imports that they need. Lines that are false are left out. */
export function program(...lines: (string | false)[]): string {
  const body = lines.filter((line) => line !== false).join('\n');
  const bare = body.replace(/'(\\.|[^'])*'|\/\/.*/g, '');
  const imports = Object.entries(EXPORTS).flatMap(([from, names]) => {
    const used = names.split(' ').filter((name) => new RegExp(`\\b${name}[([]`).test(bare));
    return used.length > 0 ? [`import { ${used.join(', ')} } from '@tetkit/${from}';`] : [];
  });
  return `${imports.join('\n')}\n\n${body}`;
}
