import type { EditableMesh } from '@tetkit/core';
import { pickRows, sequence } from '@tetkit/core/internal';
import {
  Constraints,
  FIXED_GUARD,
  openMesh,
  wallsOf,
  type EditorSettings,
  type PatchPolicy,
} from '@tetkit/editing';
import { FILLER } from '../insertion/background.js';
import type { Settings } from '../soup/settings.js';
import { sheetOf, type Joined } from './join-inputs.js';
import { IMPROVING, REMESHING } from './schedule.js';

/** A mesh with the rules for its walls. Its vertices have the numbers that they had. */
export interface OpenWalls extends Omit<EditorSettings, 'metric'> {
  /** The sheet of the walls with a tag; -1 for the hull. */
  sheetOfTag: (tag: number) => number;
}

/** Fixes every wall. Nothing outside the solids can then matter, so those tets never count as bad. */
export function fixAllWalls(mesh: EditableMesh, joined: Joined): OpenWalls {
  const constraints = new Constraints(mesh.vertexTets.length);
  // The corners of the hull follow the surface's vertices.
  for (let v = 0; v < joined.points.length / 3 + 8; v++) constraints.pin(v);
  return {
    mesh,
    constraints,
    guard: FIXED_GUARD,
    filler: { label: FILLER, lenience: Number.MAX_VALUE },
    sheetOfTag: (tag) => sheetOf(joined, tag - 1),
  };
}

/** Fixes the walls of the kept sheets, and lets the others change within the tolerance. */
export function freeSomeWalls(
  recovered: EditableMesh,
  joined: Joined,
  isKept: boolean[],
  { epsilon, snap, creaseAngle, bounds }: Settings,
): OpenWalls {
  const slots = sequence(recovered.slots).filter((t) => recovered.isSolid(t));
  const { points, triangles, patches: tags } = wallsOf(recovered);
  const sheets = tags.map((tag) => sheetOf(joined, tag - 1));
  const materials = pickRows(recovered.labels, 1, slots);

  const free: PatchPolicy = { kind: 'free', epsilon };
  const flat: PatchPolicy = { kind: 'free', epsilon: REMESHING.boxSnaps * snap };
  const patches: Record<string, PatchPolicy> = {};
  for (const sheet of new Set(sheets)) {
    const isBox = bounds && joined.sheets[sheet].part === joined.parts.length - 1;
    if (!isKept[sheet]) patches[sheet] = isBox ? flat : free;
  }
  const tets = pickRows(recovered.tets, 4, slots);
  const { mesh, constraints, guard, input, tetOfLabel, triangleOfTag } = openMesh(
    { points, tets, materials, boundary: { triangles, patches: sheets } },
    { fixedBoundary: true, patches, epsilon, creaseAngle },
  );
  for (let t = 0; t < mesh.slots; t++) {
    if (mesh.isSolid(t)) mesh.labels[t] = materials[tetOfLabel[mesh.labels[t]]];
  }
  return {
    mesh,
    constraints,
    guard,
    filler: { label: FILLER, lenience: IMPROVING.lenience },
    sheetOfTag: (tag) => input.boundary?.patches?.[triangleOfTag[tag]] ?? -1,
  };
}
