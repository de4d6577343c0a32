import type { Curves, EditableMesh, Surface } from '@tetkit/core';
import { Growable, pickRows, sequence, TripleTable } from '@tetkit/core/internal';
import {
  EnvelopeGuard,
  markFeatures,
  standsForWall,
  TOLERANCE_MULTIPLES,
  wallsOf,
  type Editor,
  type Walls,
} from '@tetkit/editing';
import {
  findFeatures,
  sampleWitnesses,
  segmentsOf,
  SurfaceEnvelope,
  type FeatureOptions,
  type Features,
} from '@tetkit/surface';
import { HULL } from '../insertion/background.js';
import type { Job, Sheets } from '../soup/job.js';
import type { Simplified } from '../soup/simplify-soup.js';
import { absorbLedges } from './ledges.js';
import { CLEARING } from './schedule.js';
import { WallSheets } from './wall-sheets.js';

function centroidOfFace(
  { points, tets }: EditableMesh,
  h: number,
  out: Float64Array,
): Float64Array {
  for (let k = 0; k < 3; k++) {
    out[k] =
      (points[3 * tets[h ^ 1] + k] + points[3 * tets[h ^ 2] + k] + points[3 * tets[h ^ 3] + k]) / 3;
  }
  return out;
}

/**
 * Tags the faces between labels, and those of loose sheets, by their labels and by the sheet that they lie on. Returns the sheet of each tag.
 * @param looseSheetOf - For each half-face, the loose sheet that it is to be part of, or -1.
 */
export function tagWalls(
  job: Job,
  mesh: EditableMesh,
  { soup }: Simplified,
  near: SurfaceEnvelope,
  looseSheetOf?: Int32Array,
): number[] {
  const { labels, opposite } = mesh;
  const kinds = new TripleTable();
  const sheetOfTag: number[] = [];
  const centroid = new Float64Array(3);
  const sheets = new WallSheets(job, soup, near);
  const hasSeveralSheets = soup.patches.some((sheet) => sheet !== 0);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    const t = h >> 2;
    const other = opposite[h] >> 2;
    if (!mesh.isSolid(t) || !mesh.isSolid(other) || !standsForWall(mesh, h)) continue;
    let sheet = looseSheetOf?.[h] ?? -1;
    if (sheet < 0 && labels[t] === labels[other]) {
      mesh.setTag(h, 0);
      continue;
    }
    if (sheet < 0 && !hasSeveralSheets) sheet = 0;
    if (sheet < 0) sheet = sheets.at(centroidOfFace(mesh, h, centroid), [labels[t], labels[other]]);
    const tag = HULL + 1 + kinds.add(labels[t], labels[other], sheet);
    mesh.setTag(h, tag);
    sheetOfTag[tag] = sheet;
  }
  absorbLedges(job, mesh, soup, near, sheetOfTag);
  return sheetOfTag;
}

/** Constrains the mesh to the features that its walls now have, and pins the hull. */
function constrainWalls(
  { mesh, constraints }: Editor,
  options: FeatureOptions,
): { walls: Walls; features: Features } {
  const all = wallsOf(mesh);
  const own = sequence(all.patches.length).filter((wall) => all.patches[wall] !== HULL);
  const walls = {
    points: all.points,
    triangles: pickRows(all.triangles, 3, own),
    patches: pickRows(all.patches, 1, own),
    halfFaces: pickRows(all.halfFaces, 1, own),
  };
  const features = findFeatures(walls, options);
  markFeatures(mesh, constraints, walls, features);
  constraints.fixFaces(HULL);
  for (let at = 0; at < all.triangles.length; at++) {
    if (all.patches[Math.floor(at / 3)] === HULL) constraints.pin(all.triangles[at]);
  }
  return { walls, features };
}

/** How far the walls may be from each triangle, or segment, of something along the inserted soup while the debris is cleared. */
function clearingTolerances({ tolerances, snap }: Job, surface: Surface): Float64Array {
  const least = CLEARING.leastInSnaps * snap;
  return tolerances.along(surface, CLEARING.toleranceShare).map((own) => Math.max(own, least));
}

/** The thin envelope of the inserted soup in which the debris is cleared. */
export function clearingEnvelope(job: Job, soup: Sheets): SurfaceEnvelope {
  return new SurfaceEnvelope(soup, clearingTolerances(job, soup));
}

/** An editor that holds the walls to the inserted soup. Bends are not looked for, since the normals of slivers are noise. */
export function holdTightly(
  job: Job,
  editor: Editor,
  { soup }: Simplified,
  near: SurfaceEnvelope,
): Editor {
  const { walls, features } = constrainWalls(editor, { angle: 180, minLength: 0 });
  const { tolerances, snap } = job;
  const curves = segmentsOf(walls.points, features.creases);
  const witnesses = sampleWitnesses(soup, tolerances.along(soup, CLEARING.witnessSpacing));
  const guard = new EnvelopeGuard({
    envelope: near,
    curves,
    curveTolerance: clearingTolerances(job, curves),
    witnesses,
    witnessTolerance: tolerances
      .atPoints(witnesses, CLEARING.toleranceShare)
      .map((own) => Math.max(own, CLEARING.leastInSnaps * snap)),
    walls,
  });
  return editor.with({ guard });
}

/** Several sets of segments as one. */
function joinSegments(sets: Curves[]): Surface {
  const points = new Growable(Float64Array);
  const ends = new Growable(Int32Array);
  for (const set of sets) {
    const firstVertex = points.length / 3;
    points.append(set.points);
    ends.append(set.lines.map((v) => firstVertex + v));
  }
  return segmentsOf(points.finish(), ends.finish());
}

/** Finds the creases of the walls, where parts cross too, and returns an editor that holds the walls within the envelope of the input. */
export function holdToInput(job: Job, editor: Editor, simplified: Simplified): Editor {
  const { tolerances } = job;
  const { soup, smoothEdges, original } = simplified;
  const { points } = editor.mesh;
  const givenEnds = original.features.creases;

  // Simplifying has made the soup bend at edges where the input is smooth. Those are no creases.
  const smooth = segmentsOf(soup.points, smoothEdges);
  const nearSmoothEdge = new SurfaceEnvelope(
    smooth,
    clearingTolerances(job, smooth).map((tolerance) => 2 * tolerance),
  );
  const given = segmentsOf(job.soup.points, givenEnds);
  const nearGivenCrease = new SurfaceEnvelope(given, tolerances.along(given, 1));
  const isGiven = (a: number, b: number): boolean => nearGivenCrease.contains(points, a, b, b);
  const { walls, features } = constrainWalls(editor, {
    angle: job.creaseAngle,
    minLength: (v) => TOLERANCE_MULTIPLES.shortestCrease * tolerances.at(points, v),
    isSmooth: (a, b) => nearSmoothEdge.contains(points, a, b, b) && !isGiven(a, b),
  });

  // Creases are held to the input's own where it has them, and elsewhere to where they are now.
  const { creases } = features;
  const newEnds = creases.filter((_, end) => !isGiven(creases[end & ~1], creases[end | 1]));
  const curves = joinSegments([
    { points: walls.points, lines: newEnds },
    { points: job.soup.points, lines: givenEnds },
    ...(job.curves ? [job.curves] : []),
  ]);
  const allowed = tolerances.ofTriangle.map(
    (tolerance) => TOLERANCE_MULTIPLES.envelope * tolerance,
  );
  const guard = new EnvelopeGuard({
    envelope: new SurfaceEnvelope(job.soup, allowed, { bvh: tolerances.bvh }),
    curves,
    curveTolerance: tolerances.along(curves, TOLERANCE_MULTIPLES.envelope),
    witnesses: original.witnesses,
    witnessTolerance: tolerances.atPoints(original.witnesses, TOLERANCE_MULTIPLES.witnesses),
    walls,
  });
  return editor.with({ guard });
}
