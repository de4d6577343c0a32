import { PRESETS, proveBounds, type BoundVerdict, type PresetName } from '@tetkit/stencils';
import { Argument, type Command } from 'commander';
import { ExitStatus, Run } from '../run.js';

function describe({ angle, end, claimed, holds, attained }: BoundVerdict): string {
  const reach = attained === undefined ? 'not tight' : `${attained.toFixed(5)}° occurs`;
  return `  ${angle.padEnd(13)}${end === 'min' ? '≥' : '≤'} ${claimed.toFixed(4).padStart(8)}°  ${holds ? 'proved' : 'NOT PROVED'}, ${reach}`;
}

async function prove(chosen: PresetName[], flags: { json?: boolean }): Promise<void> {
  const run = new Run();
  const proofs = [];
  for (const preset of chosen.length > 0 ? chosen : (Object.keys(PRESETS) as PresetName[])) {
    proofs.push({
      preset,
      row: PRESETS[preset].row,
      ...(await run.stage('prove', () => proveBounds(PRESETS[preset], run.task))),
    });
  }
  const lines = proofs.flatMap(({ preset, row, confirmed, cases, bounds }) => [
    `${preset} (row ${row}): ${confirmed ? 'confirmed' : 'NOT CONFIRMED'} over ${cases} cases`,
    ...bounds.map(describe),
  ]);
  run.finish(flags.json, { figures: { proofs }, lines });
  if (!proofs.every(({ confirmed }) => confirmed)) throw new ExitStatus('failed');
}

export function addProve(program: Command): void {
  program
    .command('prove')
    .description('prove the angle bounds of isosurface stuffing, in interval arithmetic')
    .addArgument(
      new Argument('[presets...]', 'the presets to check (default: all)').choices(
        Object.keys(PRESETS),
      ),
    )
    .option('--json', 'print the summary as one JSON object')
    .action(prove);
}
