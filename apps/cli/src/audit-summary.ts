import type { Audit, MaterialAudit } from '@tetkit/mesher';
import type { Summary } from './run.js';
import { count, figure } from './summaries.js';
import { printable } from './terminal.js';

/** The text shows at most this many materials or patches. `--json` has them all. */
const MOST_SHOWN = 8;

const roughly = (value: number): string => String(Number(value.toPrecision(2)));

function errorOf({ volume, inputVolume }: MaterialAudit): number {
  return volume / inputVolume - 1;
}

function describeMaterial(audited: MaterialAudit): string {
  const { material, name, volume, inputVolume } = audited;
  const title = name === undefined ? material : `${material} (${printable(name)})`;
  const percent = Math.round(10_000 * errorOf(audited)) / 100;
  const change = inputVolume > 0 ? `, ${percent > 0 ? '+' : ''}${percent.toFixed(2)}%` : '';
  return `  material ${title}: volume ${figure(volume)} for the input's ${figure(inputVolume)}${change}`;
}

/** A line for each material; of many, for those that are most off. */
function describeMaterials(materials: MaterialAudit[]): string[] {
  if (materials.length <= MOST_SHOWN) return materials.map(describeMaterial);
  const worstFirst = [...materials].sort((a, b) => Math.abs(errorOf(b)) - Math.abs(errorOf(a)));
  return [
    ...worstFirst.slice(0, MOST_SHOWN).map(describeMaterial),
    `  and ${count(materials.length - MOST_SHOWN)} materials that are no further off; --json lists all`,
  ];
}

function describeCut({ cutShare = 0, cutPatches = [] }: Audit): string[] {
  if (cutShare === 0) return [];
  const names = cutPatches.slice(0, MOST_SHOWN).map(printable);
  if (cutPatches.length > MOST_SHOWN) names.push(`${count(cutPatches.length - MOST_SHOWN)} more`);
  const whole = names.length > 0 ? `, with all of ${names.join(', ')}` : '';
  return [
    `  cut away or covered as asked: ${roughly(100 * cutShare)}% of the input's area${whole}`,
  ];
}

/** How a mesh compares with its input. */
export function describeAudit(audit: Audit): Summary {
  const { materials, meshToInput, inputToMesh } = audit;
  if (materials.length === 0) return { figures: { audit }, lines: [] };
  return {
    figures: { audit },
    lines: [
      `audit: largest distance ${roughly(meshToInput)} from mesh to input, ${roughly(inputToMesh)} from input to mesh`,
      ...describeMaterials(materials),
      ...describeCut(audit),
    ],
  };
}
