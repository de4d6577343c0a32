import type { Warning } from '@tetkit/core';
import { listNames, quote } from './errors.js';
import type { Shell } from './shells.js';
import type { Model } from './sort-bodies.js';
import type { Survey } from './survey.js';

const figure = (x: number): number => Number(x.toPrecision(4));

function solidsDropped({ solids }: Model, survey: Survey): Warning | undefined {
  const lost = survey.solids.length - solids.length;
  if (lost <= 0) return undefined;
  const found = new Set(solids.map(({ name, owner }) => name || owner));
  const missing = [...new Set(survey.solids.map(({ name }) => name))].filter(
    (name) => name && !found.has(name),
  );
  const which = missing.length > 0 ? `, among ${listNames(missing)}` : '';
  return {
    code: 'solids-dropped',
    message: `${lost} of the file's ${survey.solids.length} solids could not be read as solids${which}; repair them in the CAD program, and export again`,
  };
}

function otherFilesDropped({ otherFiles }: Survey): Warning | undefined {
  if (otherFiles.length === 0) return undefined;
  return {
    code: 'solids-dropped',
    message: `parts in other files were left out: ${listNames(otherFiles)}; export the assembly as one file`,
  };
}

function openSolids({ solids }: Model, names: string[]): Warning | undefined {
  const open = solids.flatMap(({ rim }, n) => (rim ? [{ ...rim, name: names[n] }] : []));
  if (open.length === 0) return undefined;
  const [worst] = open.toSorted((a, b) => b.length - a.length);
  const others = open.length > 1 ? `, and ${open.length - 1} more solids are open` : '';
  return {
    code: 'open-solid',
    message: `the faces of ${quote(worst.name)} do not meet along ${figure(worst.length)} mm of edges, as at (${worst.place.map(figure).join(', ')})${others}; meshing closes the gaps, so check the mesh there, or repair the solid in the CAD program`,
  };
}

function looseFacesDropped({ solids, loose }: Model, survey: Survey): Warning | undefined {
  const countRead = (shell: Shell | undefined): number => new Set(shell?.faces).size;
  // Loose faces that close up have been taken for solids.
  const inSolids = solids.length > survey.solids.length ? solids.map(countRead) : [];
  const expected = Math.max(
    inSolids.reduce((rest, count) => rest - count, survey.looseFaces),
    loose?.faceCount ?? 0,
  );
  const lost = expected - countRead(loose);
  if (lost <= 0) return undefined;
  return {
    code: 'faces-dropped',
    message: `${lost} faces that belong to no solid could not be read; repair them in the CAD program, or export solids`,
  };
}

function looseBesideSolids({ solids, loose }: Model, names: string[]): Warning | undefined {
  if (!loose?.rim || solids.length === 0) return undefined;
  return {
    code: 'loose-faces',
    message: `${loose.faceCount} faces belong to no solid, as at (${loose.rim.place.map(figure).join(', ')}), and whatever they enclose becomes the material ${quote(names[solids.length])}; export only solids if that is not wanted`,
  };
}

function unitAssumed({ hasUnit }: Survey): Warning | undefined {
  if (hasUnit) return undefined;
  return {
    code: 'unit-assumed',
    message: 'the file has no unit of length, so its numbers are taken as millimetres',
  };
}

function entitiesDamaged({ flaws }: Survey): Warning | undefined {
  if (!flaws) return undefined;
  return {
    code: 'entities-damaged',
    message: `${flaws.count} entities outside the geometry are damaged, the first on line ${flaws.line}; check the names and places of the parts, or export the file again`,
  };
}

/** How a model differs from what its file says. `names` are those of the solids, then of the loose faces. */
export function findWarnings(model: Model, names: string[], survey: Survey): Warning[] {
  return [
    solidsDropped(model, survey),
    otherFilesDropped(survey),
    openSolids(model, names),
    looseFacesDropped(model, survey),
    looseBesideSolids(model, names),
    unitAssumed(survey),
    entitiesDamaged(survey),
  ].filter((warning) => warning !== undefined);
}
