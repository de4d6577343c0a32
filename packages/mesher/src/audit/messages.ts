import type { Vec3 } from '@tetkit/core';
import type { Method } from '../options.js';
import { POOR_ANGLE, type PoorAngles } from './poor-angles.js';
import type { Body, Comparison, Dropped, Reference } from './reference.js';

/** A solid or material may be off by this share of its volume, unless the user sets another. */
const VOLUME_LIMIT = 0.02;
/** A label of a scan may be off by this share, since its voxels give its volume only roughly. */
const LABEL_LIMIT = 0.05;
/** This share of the input's area may be missing from the mesh. */
const AREA_LIMIT = 0.01;
/** A kept triangle with an angle under this many degrees is taken as the cause of a poor tet at it. */
const SLIM_TRIANGLE = 15;
/** A message names at most this many things, and counts the rest. */
const MOST_NAMED = 3;
/** Names are cut to this many characters, since they come from files. */
const LONGEST_NAME = 40;
/** A place is rounded to about this share of the size: enough to find it, in few digits. */
const PLACE_PRECISION = 0.01;

/** What the wording depends on. */
export interface Context {
  method: Method;
  kind: Reference['kind'];
  size: number;
  /** Whether `minDihedral` was set. */
  hasAngleTarget: boolean;
  /** Whether `keepSheets` was set. */
  keepsSheets?: boolean;
  /** Whether `regions` was set. */
  hasRegions?: boolean;
  /** Whether `combine` asked for one solid. */
  unitesParts?: boolean;
  /** The user's own limit for volumes. */
  maxVolumeError?: number;
}

const hasTolerance = ({ method }: Context): boolean =>
  method === 'envelope' || method === 'meccano';

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function percent(share: number): string {
  return `${rounded(100 * share, share < 0.1 ? 2 : 3)}%`;
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

function quoted(name: string): string {
  return JSON.stringify(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name);
}

function at(place: Vec3, { size }: Context): string {
  const extent = Math.max(...place.map(Math.abs));
  const step = PLACE_PRECISION * Math.min(size, extent || size);
  const coordinate = (x: number): number => {
    if (!(Math.abs(x) >= step)) return 0;
    return rounded(x, Math.min(15, String(Math.round(Math.abs(x) / step)).length + 1));
  };
  return `(${place.map(coordinate).join(', ')})`;
}

function listed<T>(items: T[], describe: (item: T) => string, separator: string): string {
  const named = items.slice(0, MOST_NAMED).map(describe).join(separator);
  const rest = items.length - MOST_NAMED;
  return rest > 0 ? `${named}${separator}and ${rest.toLocaleString('en-US')} more` : named;
}

/** The flag that brings a mesh nearer to its input. */
function closerAdvice(context: Context): string {
  const { method, kind } = context;
  if (method === 'lattice-refine') {
    return 'this method covers the shape and does not follow it; use a smaller --size, or another --method';
  }
  if (kind !== 'surface') return 'use a smaller --size';
  if (hasTolerance(context)) return 'use a smaller --epsilon';
  return 'use a smaller --size, or --method envelope';
}

/** What would keep a surface that has the same material on both sides. */
function keepingAdvice({ method, keepsSheets, hasRegions, unitesParts }: Context): string {
  if (keepsSheets && hasRegions) {
    return 'it lies outside the solids; --outside add meshes that space too';
  }
  const regions = unitesParts ? '--regions in place of --combine' : '--regions';
  const union = unitesParts
    ? ''
    : '; where shells overlap, --combine union accepts the hidden area';
  if (keepsSheets) {
    return `it is a buried shell, which ${regions} keeps, or lies outside the solids, where --outside add keeps it${union}`;
  }
  if (hasRegions) return 'it encloses nothing; --keep sheets keeps such a sheet within a region';
  const flags = `--keep sheets keeps a sheet, and ${regions} makes a material of a shell${union}`;
  return `a loose sheet or a buried surface bounds no material: ${method === 'envelope' ? '' : 'with --method envelope, '}${flags}`;
}

export function surfaceDropped(dropped: Dropped | undefined, context: Context): string | undefined {
  // Lattice refinement has no face on the input, which its `volume-error` says.
  if (!dropped || context.method === 'lattice-refine') return undefined;
  const { share, place, patches, boundsNothing } = dropped;
  if (share <= AREA_LIMIT && !patches.some((patch) => patch.share === 1)) return undefined;
  const describe = (patch: Dropped['patches'][number]): string =>
    `${patch.share === 1 ? 'all' : percent(patch.share)} of ${quoted(patch.name)}`;
  const names = patches.length > 0 ? `: ${listed(patches, describe, ', ')}` : '';
  const advice = boundsNothing ? keepingAdvice(context) : closerAdvice(context);
  return `${percent(share)} of the input's area is not in the mesh, as at ${at(place, context)}${names}; ${advice}`;
}

function errorOf({ volume, inputVolume }: Body): number {
  return inputVolume > 0 ? volume / inputVolume - 1 : Infinity;
}

function describeError(subject: string, body: Body, context: Context): string {
  const { volume, inputVolume, place } = body;
  const where = `near ${at(place, context)}`;
  if (volume === 0) {
    return `${subject} ${where} is lost, with a volume of ${rounded(inputVolume, 3)}`;
  }
  if (inputVolume === 0) return `${subject} ${where} is not in the input`;
  const error = errorOf(body);
  const amount = `${percent(Math.abs(error))} too ${error < 0 ? 'little' : 'much'} volume`;
  return `${subject} has ${amount} (${rounded(volume, 4)} for ${rounded(inputVolume, 4)}), ${where}`;
}

export function volumeError(
  { materials, solids }: Comparison,
  context: Context,
): string | undefined {
  const isImage = context.kind === 'image';
  const limit = isImage ? LABEL_LIMIT : (context.maxVolumeError ?? VOLUME_LIMIT);
  // No limit excuses a solid that is lost whole.
  const isOff = (body: Body): boolean => Math.abs(errorOf(body)) > limit || body.volume === 0;
  const worstFirst = (bodies: Body[]): Body[] =>
    bodies
      .filter(isOff)
      .sort((a, b) => Math.abs(errorOf(b)) - Math.abs(errorOf(a)) || b.inputVolume - a.inputVolume);
  const nameOf = ({ material, name }: Body): string => {
    if (!isImage && materials.length === 1) return 'the mesh';
    return `${isImage ? 'label' : 'material'} ${material}${name ? ` ${quoted(name)}` : ''}`;
  };
  const partOf = (body: Body): string =>
    materials.length === 1 ? 'a separate solid' : `a solid of ${nameOf(body)}`;
  // The warning `small-labels` names the labels that are mostly lost, so the others have the room here.
  const off = worstFirst(materials);
  const unnamed = off.filter((body) => !isImage || errorOf(body) >= -1 / 2);
  const named = unnamed.length > 0 ? unnamed : off;
  const faults = [
    ...named.map((body) => ({ body, subject: nameOf(body) })),
    ...worstFirst(solids).map((body) => ({ body, subject: partOf(body) })),
  ];
  if (faults.length === 0) return undefined;
  const words = listed(faults, ({ body, subject }) => describeError(subject, body, context), '; ');
  const rest =
    named.length < off.length
      ? `, besides ${counted(off.length - named.length, 'label')} mostly lost`
      : '';
  return `${words}${rest}; ${closerAdvice(context)}`;
}

/** What causes a poor tet where triangles are kept. Neither the size nor the tolerance can change those. */
function blameKept({ triangleAngle = Infinity, wedge }: PoorAngles, context: Context): string {
  const remesh = 'remesh the surface, as the default method does';
  if (triangleAngle < SLIM_TRIANGLE) {
    return `a kept triangle there has an angle of ${rounded(triangleAngle, 2)}°, which forces poor tets; ${remesh}`;
  }
  if (wedge !== undefined) {
    return `kept triangles meet there in a wedge of ${rounded(wedge, 2)}°, which forces that; ${remesh}`;
  }
  const effort = context.hasAngleTarget ? '' : 'try --min-dihedral 15, or ';
  return `the kept triangles may be too large for a thin part, or for the sizes; ${effort}${remesh}`;
}

export function poorAngles(poor: PoorAngles | undefined, context: Context): string | undefined {
  if (!poor) return undefined;
  const { count, least, place, wedge, elsewhere } = poor;
  // Rounding to the nearest could show the limit itself.
  const worst = `${Math.floor(100 * least) / 100}° at ${at(place, context)}`;
  const amount = `${counted(count, 'tet')} with a dihedral angle under ${POOR_ANGLE}°, down to ${worst}`;
  if (poor.triangleAngle !== undefined) return `${amount}; ${blameKept(poor, context)}`;
  const remedy = context.hasAngleTarget
    ? 'try a smaller --size or a larger --epsilon'
    : 'try --min-dihedral 15';
  if (wedge === undefined) return `${amount}; ${remedy}`;
  const forced = `${amount}; a wedge of ${rounded(wedge, 2)}° in the shape forces that, unless a larger --epsilon lets the mesh blunt it, which in a thin solid also takes a larger --max-volume-error`;
  return elsewhere ? `${forced}; for others, as at ${at(elsewhere, context)}, ${remedy}` : forced;
}

export function nonManifold(
  { count, place }: { count: number; place?: Vec3 },
  context: Context,
): string | undefined {
  if (!place) return undefined;
  const advice =
    context.method === 'envelope'
      ? 'a smaller --epsilon keeps them apart'
      : 'a smaller --size may help';
  return `the boundary has ${counted(count, 'edge')} with more than two faces, as at ${at(place, context)}; unless the input's solids touch there, ${advice}`;
}
