import type { Tessellation } from './kernel/protocol.js';
import { mergeBodies, toShell, type Shell } from './shells.js';
import type { Survey } from './survey.js';

/** What a file holds, as far as it could be read. */
export interface Model {
  solids: Shell[];
  /** All faces that belong to no solid. Together they may enclose one, as in most IGES files. */
  loose?: Shell;
}

/** Open CASCADE does not say which bodies are solids, so they are told by their shape and by what the file lists. */
function isSolid({ rim, faceCount }: Shell, survey: Survey): boolean {
  if (!survey.hasSurfaces) return true;
  // Among loose faces, a sphere may be the wall of a cavity.
  return !rim && (faceCount > 1 || survey.solids.length > 0);
}

/** Open CASCADE names parts, but not the several solids of one part. The file's list does, if it is plainly of the same solids. */
function withListedNames(solids: Shell[], survey: Survey): Shell[] {
  if (solids.length !== survey.solids.length) return solids;
  return solids.map((solid, n) => {
    const listed = survey.solids[n];
    return !solid.name && listed.faces === solid.faceCount
      ? { ...solid, name: listed.name }
      : solid;
  });
}

/** Tells the solids from the loose faces. */
export function sortBodies({ bodies, deflection }: Tessellation, survey: Survey): Model {
  const shells = bodies.map((body) => toShell(body, deflection));
  const solids = shells.filter((shell) => shell.faces.length > 0 && isSolid(shell, survey));
  const taken = new Set(solids);
  const others = shells.filter((shell) => !taken.has(shell));
  const hasLoose = others.some(({ faces }) => faces.length > 0);
  return {
    solids: withListedNames(solids, survey),
    loose: hasLoose ? toShell(mergeBodies(others), deflection) : undefined,
  };
}
