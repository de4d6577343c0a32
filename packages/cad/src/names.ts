import type { LabelNames, Surface } from '@tetkit/core';
import type { Shell } from './shells.js';

/** Names that occur more than once are numbered from 1, as `nut_1` and `nut_2`. */
export function makeDistinct(names: string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const taken = new Set(names);
  const lastNumbers = new Map<string, number>();
  return names.map((name) => {
    if (counts.get(name) === 1) return name;
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (taken.has(`${name}_${number}`)) number++;
    lastNumbers.set(name, number);
    taken.add(`${name}_${number}`);
    return `${name}_${number}`;
  });
}

/**
 * Each shell as a surface with a patch for each face. Patches are numbered from 1 through the file. Their
 * names count the faces of each solid, so the copies of a part have the same names for the same faces.
 */
export function toSurfaces(shells: Shell[], names: string[]): Surface[] {
  let lastPatch = 0;
  return shells.map(({ points, triangles, faces }, n) => {
    const prefix = shells.length > 1 ? `${names[n]}_` : '';
    const patchOfFace = new Map<number, number>();
    const patchNames: LabelNames = {};
    for (const face of new Set(faces)) {
      lastPatch++;
      patchOfFace.set(face, lastPatch);
      patchNames[lastPatch] = `${prefix}face_${face + 1}`;
    }
    const patches = faces.map((face) => patchOfFace.get(face) ?? 0);
    return { points, triangles, patches, patchNames, materialName: names[n] };
  });
}
