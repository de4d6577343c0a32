import type { LabelNames } from '@tetkit/core';
import type { JoinedParts } from '../soup/parts.js';

/** The number of each sheet's patch in the mesh, and the names of those numbers. */
export interface SheetPatches {
  numbers: number[];
  patchNames: LabelNames;
}

/** The patches that the sheets came with. A lone surface keeps its numbers; several are numbered on from 1. */
export function givenPatches({ parts, sheets }: JoinedParts): SheetPatches {
  const numbers = sheets.map(({ patch }, sheet) => (parts.length === 1 ? patch : sheet + 1));
  const patchNames: LabelNames = {};
  for (const [sheet, { part, patch }] of sheets.entries()) {
    const name = parts[part].surface.patchNames?.[patch];
    if (name !== undefined) patchNames[numbers[sheet]] = name;
  }
  return { numbers, patchNames };
}

/** The patches of the sheets, whether or not the soup has been named. Several sheets may have one number. */
export function patchesOfSheets(joined: JoinedParts): SheetPatches {
  const { sheets, patchNames } = joined;
  if (!patchNames) return givenPatches(joined);
  return { numbers: sheets.map(({ number = 0 }) => number), patchNames };
}
