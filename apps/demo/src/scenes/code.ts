/** What comes before a package's name in the imports of the code that is shown. This spelling works however tetkit was installed. */
export const IMPORT_PREFIX = 'tetkit/';

/** The longest line on which an object is kept whole. */
const LINE_LENGTH = 72;

/** Code that {@link literal} writes as it is. */
export class Expression {
  readonly code: string;

  constructor(code: string) {
    this.code = code;
  }
}

function keyOf(name: string): string {
  // Unless it is computed, this key would set the object's prototype.
  if (name === '__proto__') return `[${literal(name)}]`;
  return /^[a-z]\w*$/i.test(name) ? name : literal(name);
}

function entriesOf(value: object): string[] {
  const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return given.map(([key, entry]) => `${keyOf(key)}: ${literal(entry)}`);
}

/** A value as it would be typed in a program. Properties that are undefined are left out. */
export function literal(value: unknown): string {
  if (typeof value === 'string') {
    return `'${JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'")}'`;
  }
  if (value instanceof Expression) return value.code;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  return `{ ${entriesOf(value).join(', ')} }`;
}

/** The same for options, with a line for each if they are long. */
export function optionsLiteral(options: object): string {
  const whole = literal(options);
  if (whole.length <= LINE_LENGTH) return whole;
  return ['{', ...entriesOf(options).map((entry) => `  ${entry},`), '}'].join('\n');
}

/** The names that the code may use, by their module. Those that start with a colon are types. */
const EXPORTS = {
  'node:fs': 'existsSync readFileSync',
  'node:fs/promises': 'mkdir writeFile',
  'node:path': 'dirname join',
  cad: 'joinSolids readCad',
  core: ':Box :Surface hybridBlock toHybridMesh toTetMesh',
  fem: 'solutionMesh solvePoisson',
  fields: 'blend box capsule difference formula fromImage fromProbabilities sphere torus',
  io: 'encodeFiles readImageAsync readMeshAsync readSlices readSurfaceAsync',
  isosurface: 'extractIsosurface',
  lattice: 'cutPoints latticePoints sampleLattice warpLattice',
  layers: 'addLayers',
  mesher: 'inspectImage inspectMesh tagMesh tetrahedralize',
  octree: 'backgroundGrid',
  'pyramid-fe': 'conicalRule pyramidElement',
  remesh: 'adaptHybrid improve simplify',
  stencils: 'PRESETS',
  stuffing: 'stuff stuffingOctree',
  'tetra-split': 'splitMesh',
};

/** Lines of a program, under the imports that they need. Lines that are false are left out. */
export function program(...lines: (string | false)[]): string {
  const body = lines.filter((line) => line !== false).join('\n');
  const bare = body.replace(/'(\\.|[^'\\])*'|\/\/.*/g, '');
  const isUsed = (name: string): boolean =>
    new RegExp(name.startsWith(':') ? `: ${name.slice(1)}\\b` : `\\b${name}[([]`).test(bare);
  const imports = Object.entries(EXPORTS).flatMap(([module, names]) => {
    const used = names.split(' ').filter(isUsed);
    const from = module.startsWith('node:') ? module : IMPORT_PREFIX + module;
    if (used.length === 0) return [];
    return used.every((name) => name.startsWith(':'))
      ? `import type { ${used.join(', ').replaceAll(':', '')} } from '${from}';`
      : `import { ${used.join(', ').replaceAll(':', 'type ')} } from '${from}';`;
  });
  return `${imports.join('\n')}\n\n${body}`;
}
