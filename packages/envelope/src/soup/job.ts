import { boundingBox, boxDiagonal, TetkitError, type Box, type Surface } from '@tetkit/core';
import { checkpoint, requireWellFormed } from '@tetkit/core/internal';
import { buildBvh } from '@tetkit/surface';
import { isCrowded } from './crowding.js';
import { givenPointsOf, type GivenPoints } from '../inner/given-points.js';
import { joinSheets } from '../inner/join-sheets.js';
import { mendSurfaces } from '../mending/mend.js';
import { nameSheets } from '../naming/name-sheets.js';
import { nameSoup } from '../naming/name-soup.js';
import type { EnvelopeOptions } from '../options.js';
import { boxSurface, joinParts, type JoinedParts } from './parts.js';
import { settingsOf, startClock, type Settings } from './settings.js';
import { Tolerances } from './tolerances.js';
import { sizingOf, type Sizing } from './sizing.js';

export type { Sheets } from './parts.js';

/** What is to be meshed, scaled to about unit size. */
export interface Job extends Settings, JoinedParts, GivenPoints {
  options: EnvelopeOptions;
  /** The local tolerance, which is at most `epsilon`. */
  tolerances: Tolerances;
  sizing: Sizing;
  /** About how many tets it takes to follow the soup's curved parts to the tolerance; 0 until that has been estimated. */
  curvedTets: number;
  /** Whether the soup has so many parts that speed comes first, unless an option asks for more. */
  isCrowded: boolean;
  /** Whether only a band along the soup is edited, and a lattice fills the rest. */
  isBand?: boolean;
  /** Whether the mesh is made at twice the size that was asked for, and will have its edges halved. */
  willBeHalved?: boolean;
  /** Whether the time limit has passed. */
  isLate: () => boolean;
}

/** The error for a surface with nothing inside it. */
export function noVolume(): TetkitError {
  return new TetkitError(
    'no-volume',
    'the surface encloses no volume; give the surface of a solid, not a sheet',
  );
}

/** The box round the triangles of all inputs. Throws if there are none, or if they are one point. */
function boxOfInputs(inputs: Surface[]): Box {
  for (const input of inputs) requireWellFormed(input);
  const boxes = inputs
    .filter(({ triangles }) => triangles.length > 0)
    .map(({ points, triangles }) => boundingBox(points, triangles));
  const box = boundingBox(Float64Array.from(boxes.flat()));
  if (boxes.length === 0 || boxDiagonal(box) === 0) throw noVolume();
  return box;
}

/** Checks the options, makes one closed soup of the inputs, and refuses at once what would be too large. */
export function makeJob(inputs: Surface[], options: EnvelopeOptions): Job {
  const isLate = startClock(options);
  const settings = settingsOf(options, inputs.length, boxOfInputs(inputs));
  const { bounds, scale, snap } = settings;

  checkpoint(options, 'orienting', 0);
  const scaled = (surface: Surface): Surface => ({
    ...surface,
    points: surface.points.map((x) => x * scale),
  });
  const parts = mendSurfaces(inputs.map(scaled), snap, options);
  if (bounds) parts.push(...mendSurfaces([scaled(boxSurface(bounds))], snap));
  const closed = nameSoup(joinParts(parts), settings, options, inputs.length);
  const joined =
    options.keepSheets || options.regions
      ? nameSheets(joinSheets(closed, settings), settings)
      : closed;
  const sizing = sizingOf(options, settings, joined);
  const { soup } = joined;
  const everywhere = new Float64Array(soup.patches.length).fill(settings.epsilon);
  everywhere.set(joined.borderTolerances ?? []);
  const tolerances = new Tolerances(soup, buildBvh(soup), everywhere);
  return {
    ...settings,
    ...joined,
    ...givenPointsOf(options, settings),
    sizing,
    tolerances,
    curvedTets: 0,
    isCrowded: isCrowded(soup),
    options,
    isLate,
  };
}
