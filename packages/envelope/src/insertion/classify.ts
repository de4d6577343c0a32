import { groupBy, TripleTable, UnionFind } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { windingNumber } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import { insideByWindings } from '../soup/materials.js';
import type { Part } from '../soup/parts.js';
import type { Crossings } from './crossings.js';
import { centroidOf, sixVolumesOf, thicknessOf, twiceAreaOf } from './tet-geometry.js';

/** The generalized winding number is averaged over this many places in a region. More would be steadier, but each is a costly query. */
const SAMPLES = 24;
/** The mean winding number that makes a region solid, unless it is capped or thin. This is the paper's threshold. */
const SOLID_WINDING = 0.5;
/** The same for a region between a surface and its caps. It is lower, since a wide hole lowers the winding number inside. */
const SOLID_WINDING_IF_CAPPED = 0.35;
/** The same for a thin region. It is higher, since the space under a loose, bent sheet has about a half and is no solid. */
const SOLID_WINDING_IF_THIN = 0.75;
/** A region is thin if its mean thickness is under this many tolerances. */
const THIN = 3;
/** A tet rated above this is not taken for flat, which saves measuring its thickness. */
const FLAT_RATING = 0.05;
/** A tet under this many snapping distances thick may lie in the surface, with its vertices snapped from either side. */
const FLAT_THICKNESS = 2;
/** Such a tet is judged at a point this many snapping distances aside, which is well clear of that thickness. */
const STEP_ASIDE = 8;
/** The direction of that step. It is arbitrary, so that it is in no likely plane. */
const ASIDE = [0.5377, 0.6613, 0.523];

/** Tets, sorted by how often each capped part winds round them. Tets with all those numbers the same are of one class. */
interface WindingClasses {
  /** The class of the tet in each slot, or -1 for a ghost or an empty slot. */
  classOf: Int32Array;
  /** For each class, the winding number of each capped part. Some class numbers are not used. */
  windingsOf: Int32Array[];
}

/** Writes to `out` the point that decides which side of the surface a tet is on. */
function testPointOf(editor: Editor, t: number, snap: number, out: Float64Array): void {
  centroidOf(editor, t, out);
  const isFlat = editor.ratings[t] < FLAT_RATING && thicknessOf(editor, t) < FLAT_THICKNESS * snap;
  // Flat tets that lie in the surface must all go to one side of it.
  if (isFlat) for (let k = 0; k < 3; k++) out[k] += STEP_ASIDE * snap * ASIDE[k];
}

export function findWindingClasses(
  editor: Editor,
  crossings: Crossings,
  snap: number,
): WindingClasses {
  const { mesh } = editor;
  const classOf = new Int32Array(mesh.slots).fill(-1);
  const windingsOf: Int32Array[] = [];
  const point = new Float64Array(3);
  // A list of winding numbers is numbered as a pair: the number of the list before its last entry, and that entry.
  const lists = new TripleTable();
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    testPointOf(editor, t, snap, point);
    const windings = crossings.count(point[0], point[1], point[2]);
    let list = -1;
    for (let part = 0; part < windings.length; part++) list = lists.add(list, windings[part], 0);
    windingsOf[list] ??= windings.slice();
    classOf[t] = list;
  }
  return { classOf, windingsOf };
}

/** The tets of each region: those of one class that are joined through faces, other than those that `divides` picks. */
export function findRegions(
  { mesh }: Editor,
  classOf: Int32Array,
  divides: (halfFace: number) => boolean = () => false,
): Int32Array[] {
  const joined = new UnionFind(mesh.slots);
  for (let h = 0; h < 4 * mesh.slots; h++) {
    const t = h >> 2;
    const neighbour = mesh.opposite[h] >> 2;
    const isAlike = classOf[t] >= 0 && classOf[t] === classOf[neighbour];
    if (isAlike && !divides(h)) joined.join(t, neighbour);
  }
  const roots = classOf.map((windingClass, t) => (windingClass < 0 ? -1 : joined.find(t)));
  const { starts, members } = groupBy(roots, mesh.slots);
  const regions: Int32Array[] = [];
  for (let root = 0; root < mesh.slots; root++) {
    if (roots[root] === root) regions.push(members.subarray(starts[root], starts[root + 1]));
  }
  return regions;
}

/** Tets at even steps through the volume of a region, so that a large one may come up several times. */
function sampleByVolume(editor: Editor, region: Int32Array, sixVolumes: number): number[] {
  const count = Math.min(SAMPLES, region.length);
  const step = sixVolumes / count;
  const samples: number[] = [];
  let covered = 0;
  for (const t of region) {
    covered += sixVolumesOf(editor, t);
    while (samples.length < count && (samples.length + 0.5) * step < covered) samples.push(t);
  }
  return samples;
}

function boundaryArea(editor: Editor, region: Int32Array, classOf: Int32Array): number {
  let area = 0;
  for (const t of region) {
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (classOf[editor.mesh.opposite[h] >> 2] !== classOf[t]) area += twiceAreaOf(editor, h) / 2;
    }
  }
  return area;
}

/** The sum of a part's generalized winding numbers, without its caps, at the centroids of some tets. */
function totalWinding(editor: Editor, { tree }: Part, tets: number[]): number {
  const centroid = new Float64Array(3);
  let total = 0;
  for (const t of tets) {
    centroidOf(editor, t, centroid);
    total += windingNumber(tree, centroid[0], centroid[1], centroid[2]);
  }
  return total;
}

function isOpen({ caps }: Part): boolean {
  return caps.beside.length > 0;
}

function solidThreshold(isThin: boolean, isCapped: boolean): number {
  if (isThin) return SOLID_WINDING_IF_THIN;
  return isCapped ? SOLID_WINDING_IF_CAPPED : SOLID_WINDING;
}

/**
 * Whether a region is inside each part. For a part with holes, that is decided anew, by the mean winding number.
 * Where the two skins of a thin wall cross, the space between them is inside out, and is still the wall.
 */
function judgeRegion(
  { parts, epsilon }: Job,
  editor: Editor,
  region: Int32Array,
  classOf: Int32Array,
  windings: Int32Array,
): boolean[] {
  const insideCapped = insideByWindings(windings);
  const sixVolumes = region.reduce((sum, t) => sum + sixVolumesOf(editor, t), 0);
  const samples = sampleByVolume(editor, region, sixVolumes);
  // The thickness of a slab is twice its volume, over the area of both its sides.
  const isThin = sixVolumes / 3 < THIN * epsilon * boundaryArea(editor, region, classOf);
  return parts.map((part, index) => {
    if (isThin && windings[index] < 0) return true;
    if (!isOpen(part) || samples.length === 0) return insideCapped[index];
    const threshold = solidThreshold(isThin, insideCapped[index]);
    return totalWinding(editor, part, samples) >= threshold * samples.length;
  });
}

/**
 * Labels each tet with its material. No tet crosses the capped soup, so its whole winding numbers divide the
 * mesh into regions. For a part with holes, each region goes by the generalized winding number (Hu et al. 2018, section 3.3).
 */
export function classify(job: Job, editor: Editor, crossings: Crossings): void {
  const { labels } = editor.mesh;
  const { classOf, windingsOf } = findWindingClasses(editor, crossings, job.snap);

  const isInsideOutSomewhere = windingsOf.some((windings) =>
    windings.some((winding) => winding < 0),
  );
  if (!job.parts.some(isOpen) && !isInsideOutSomewhere) {
    const materials = windingsOf.map((windings) => job.materialOf(insideByWindings(windings)));
    for (let t = 0; t < classOf.length; t++) {
      if (classOf[t] >= 0) labels[t] = materials[classOf[t]];
    }
    return;
  }

  for (const region of findRegions(editor, classOf)) {
    const windings = windingsOf[classOf[region[0]]];
    const material = job.materialOf(judgeRegion(job, editor, region, classOf, windings));
    for (const t of region) labels[t] = material;
  }
}
