import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { Peers } from './peers.js';
import { formatTable, type Suite } from './report.js';
import { constrained } from './suites/constrained.js';
import { adaptLoop } from './suites/adapt-loop.js';
import { adapting } from './suites/adapt.js';
import { convergence } from './suites/convergence.js';
import { delaunay } from './suites/delaunay.js';
import { envelope } from './suites/envelope.js';
import { fem } from './suites/fem.js';
import { graded } from './suites/graded.js';
import { growth } from './suites/growth.js';
import { hybrid } from './suites/hybrid.js';
import { images } from './suites/images.js';
import { interop } from './suites/interop.js';
import { large } from './suites/large.js';
import { layers } from './suites/layers.js';
import { pieces } from './suites/pieces.js';
import { redGreen } from './suites/red-green.js';
import { remesh } from './suites/remesh.js';
import { simd } from './suites/simd.js';
import { stuffing } from './suites/stuffing.js';
import { surfaces } from './suites/surfaces.js';

const SUITES: Record<string, Suite> = {
  stuffing,
  surfaces,
  graded,
  hybrid,
  interop,
  fem,
  convergence,
  delaunay,
  remesh,
  adapt: adapting,
  'adapt-loop': adaptLoop,
  'red-green': redGreen,
  images,
  envelope,
  large,
  constrained,
  layers,
  pieces,
  growth,
  simd,
};

interface Flags {
  repeats: string;
  scale: string;
  peers: boolean;
  json?: boolean;
  figures?: string;
  parts?: string;
}

async function runSuite(
  name: string,
  inputs: string | undefined,
  flags: Flags,
  command: Command,
): Promise<void> {
  const repeats = Number(flags.repeats);
  const scale = Number(flags.scale);
  if (!(repeats >= 1 && scale > 0)) {
    command.error('error: --repeats must be at least 1 and --scale above 0');
  }
  const parts = flags.parts === undefined ? undefined : Number(flags.parts);
  if (parts !== undefined && !(Number.isInteger(parts) && parts > 0)) {
    command.error('error: --parts must be a whole number above 0');
  }
  const folder = mkdtempSync(join(tmpdir(), 'tetkit-bench-'));
  try {
    const peers = new Peers(folder, flags.peers, repeats);
    const { figures } = flags;
    const rows = await SUITES[name]({ inputs, figures, parts, repeats, scale, peers, folder });
    const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`;
    const text = [machine, ...peers.notes, '', formatTable(rows)].join('\n');
    console.log(flags.json ? JSON.stringify({ machine, notes: peers.notes, rows }) : text);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await new Command('bench')
  .description(
    'Runs a suite beside the peers found on PATH, and prints ratios, time by stage and peak memory.',
  )
  .addArgument(new Argument('<suite>').choices(Object.keys(SUITES)))
  .argument(
    '[inputs]',
    'a folder of input files, or one file, for suites that read any; for growth, the cases to run',
  )
  .option('--repeats <count>', 'runs of each case, of which the median counts', '5')
  .option('--scale <factor>', 'multiplies the number of cells in each case', '1')
  .option('--figures <folder>', 'where a suite that draws puts its figures')
  .option('--parts <count>', 'for envelope: one model of so many parts, taken from the inputs')
  .option('--no-peers', 'run tetkit alone')
  .option('--json', 'print the rows as JSON')
  .action(runSuite)
  .parseAsync();
