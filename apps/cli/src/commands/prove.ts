import { PRESETS, proveBounds, type BoundVerdict, type PresetName } from '@tetkit/stencils';
import { Argument, type Command } from 'commander';
import { addExamples } from '../examples.js';
import { ExitStatus, type Run } from '../run.js';

interface ProveFlags {
  json?: boolean;
}

function describe({ angle, end, claimed, holds, attained }: BoundVerdict): string {
  const reach = attained === undefined ? 'not tight' : `${attained.toFixed(5)}° occurs`;
  const bound = `${end === 'min' ? '≥' : '≤'} ${claimed.toFixed(4).padStart(8)}°`;
  return `  ${angle.padEnd(13)}${bound}  ${holds ? 'proved' : 'NOT PROVED'}, ${reach}`;
}

async function prove(chosen: PresetName[], flags: ProveFlags, run: Run): Promise<void> {
  const presets = chosen.length > 0 ? chosen : (Object.keys(PRESETS) as PresetName[]);
  const proofs = [];
  for (const preset of presets) {
    const proof = await run.stage('prove', () => proveBounds(PRESETS[preset], run.task));
    proofs.push({ preset, row: PRESETS[preset].row, ...proof });
  }
  const lines = proofs.flatMap(({ preset, row, confirmed, cases, bounds }) => [
    `${preset} (row ${row}): ${confirmed ? 'confirmed' : 'NOT CONFIRMED'} over ${cases} cases`,
    ...bounds.map(describe),
  ]);
  run.finish(flags.json, { figures: { proofs }, lines });
  if (!proofs.every(({ confirmed }) => confirmed)) throw new ExitStatus('failed');
}

export function addProve(program: Command, run: Run): void {
  const command = program
    .command('prove')
    .description('prove the angle bounds of isosurface stuffing, in interval arithmetic')
    .addArgument(
      new Argument('[presets...]', 'the presets to check (default: all)').choices(
        Object.keys(PRESETS),
      ),
    )
    .option('--json', 'print the summary as one JSON object')
    .action((presets: PresetName[], flags: ProveFlags) => prove(presets, flags, run));
  addExamples(command, {
    'Prove the angles of one preset': 'prove min-dihedral',
  });
}
