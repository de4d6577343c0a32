import { UnionFind } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { FILLER } from '../insertion/background.js';
import { findRegions, findWindingClasses } from '../insertion/classify.js';
import type { Crossings } from '../insertion/crossings.js';
import { centroidOf, sixVolumesOf, twiceAreaOf } from '../insertion/tet-geometry.js';
import type { Job, Sheets } from '../soup/job.js';
import { facesOnSoup, OFF_SOUP } from './faces-on-soup.js';
import { INNER } from './schedule.js';

/** Tets that no surface divides. */
interface Space {
  tets: Int32Array;
  volume: number;
  area: number;
  /** The area that it shares with each other space, by their numbers. */
  shared: Map<number, number>;
  /** Whether it is open to the hull, or is beyond the bounds. */
  isOpen: boolean;
  /** Whether only the bounds close it. */
  isOutside: boolean;
}

/** The spaces between the inserted triangles. A change of winding number divides two even where rounding hides the face. */
function findSpaces(job: Job, editor: Editor, soup: Sheets, crossings: Crossings): Space[] {
  const { mesh } = editor;
  const { classOf, windingsOf } = findWindingClasses(editor, crossings, job.snap);
  const triangleOf = facesOnSoup(mesh, soup, job.snap);
  const regions = findRegions(editor, classOf, (h) => triangleOf[h] !== OFF_SOUP);
  const spaceOf = new Int32Array(mesh.slots).fill(-1);
  for (const [space, tets] of regions.entries()) for (const t of tets) spaceOf[t] = space;
  const isInBounds = (t: number): boolean => !job.bounds || windingsOf[classOf[t]].at(-1) !== 0;

  return regions.map((tets, own) => {
    const windings = windingsOf[classOf[tets[0]]];
    const isInNoInput = windings.subarray(0, -1).every((winding) => winding === 0);
    const isOpen = !isInBounds(tets[0]);
    const space: Space = { tets, volume: 0, area: 0, shared: new Map(), isOpen, isOutside: false };
    for (const t of tets) {
      space.volume += sixVolumesOf(editor, t) / 6;
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        const beyond = mesh.opposite[h] >> 2;
        const other = spaceOf[beyond];
        if (other < 0) space.isOpen = true;
        if (other < 0 || other === own) continue;
        if (isInNoInput && !isInBounds(beyond)) space.isOutside = true;
        const area = twiceAreaOf(editor, h) / 2;
        space.area += area;
        space.shared.set(other, (space.shared.get(other) ?? 0) + area);
      }
    }
    return space;
  });
}

/** The thickness of a slab is twice its volume, over the area of both its sides. */
function thicknessOfSpace({ volume, area }: Space): number {
  return (2 * volume) / area;
}

function isThin({ tolerances }: Job, editor: Editor, space: Space): boolean {
  const centroid = new Float64Array(3);
  centroidOf(editor, space.tets[0], centroid);
  return !(thicknessOfSpace(space) >= INNER.thinnestRegion * tolerances.at(centroid, 0));
}

/** The neighbour that a thin space should join, or nothing if it is a film that stands alone. */
function hostOf(space: Space, isEmpty: boolean[], snap: number): number | undefined {
  let shared = [...space.shared];
  const inTheOpen = shared.reduce((sum, [other, area]) => sum + (isEmpty[other] ? area : 0), 0);
  const isFlat = !(thicknessOfSpace(space) > INNER.onSoupSnaps * snap);
  if (!isFlat && inTheOpen > INNER.filmShare * space.area) {
    shared = shared.filter(([other]) => !isEmpty[other]);
  }
  const largest = shared.reduce((most, [, area]) => Math.max(most, area), 0);
  const hosts = shared.filter(([, area]) => area >= INNER.sharedArea * largest);
  // A flat space on the boundary is best left out, and any other is best kept.
  const rank = (other: number): number => Number(isEmpty[other] !== isFlat);
  return hosts.map(([other]) => other).sort((a, b) => rank(a) - rank(b) || a - b)[0];
}

/** Merges each thin space in turn with a neighbour, which may be thin itself. Returns the space that each ends up in. */
function mergeThinSpaces(
  job: Job,
  spaces: Space[],
  isEmpty: boolean[],
  thin: number[],
): Int32Array {
  const groups = new UnionFind(spaces.length);
  const hostOfGroup = Int32Array.from(spaces.keys());
  const hostFor = (space: number): number => hostOfGroup[groups.find(space)];
  for (const own of thin) {
    const space = spaces[own];
    const shared = new Map<number, number>();
    for (const [other, area] of space.shared) {
      const host = hostFor(other);
      if (host !== own) shared.set(host, (shared.get(host) ?? 0) + area);
    }
    const area = [...shared.values()].reduce((a, b) => a + b, 0);
    const host = hostOf({ ...space, shared, area }, isEmpty, job.snap);
    if (host === undefined) continue;
    spaces[host].volume += space.volume;
    for (const [other, more] of shared) {
      spaces[host].shared.set(other, (spaces[host].shared.get(other) ?? 0) + more);
    }
    groups.join(own, host);
    hostOfGroup[groups.find(own)] = host;
  }
  return hostOfGroup.map((_, space) => hostFor(space));
}

/**
 * Labels each tet with the space that encloses it, from 1 and in no set order. Returns the label of the space between
 * the shape and the bounds, if that is meshed.
 */
export function labelRegions(
  job: Job,
  editor: Editor,
  soup: Sheets,
  crossings: Crossings,
): number | undefined {
  const spaces = findSpaces(job, editor, soup, crossings);
  const isEmpty = spaces.map(
    ({ isOpen, isOutside }) => isOpen || (isOutside && !job.options.outside),
  );
  const thin = [...spaces.keys()]
    .filter((space) => !spaces[space].isOpen && isThin(job, editor, spaces[space]))
    .sort((a, b) => spaces[a].area - spaces[b].area);
  const hostOfSpace = mergeThinSpaces(job, spaces, isEmpty, thin);

  const outside = spaces.findIndex(
    ({ isOutside }, space) => isOutside && !isEmpty[space] && hostOfSpace[space] === space,
  );
  for (const [space, { tets }] of spaces.entries()) {
    const host = hostOfSpace[space];
    const label = 1 + (spaces[host].isOutside ? outside : host);
    for (const t of tets) editor.mesh.labels[t] = isEmpty[host] ? FILLER : label;
  }
  return outside < 0 ? undefined : 1 + outside;
}
