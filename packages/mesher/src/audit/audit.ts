import type { HybridMesh, LabelNames, Surface, TaggedTriangles, TetMesh } from '@tetkit/core';
import { checkpoint, distanceBetween } from '@tetkit/core/internal';
import { buildBvh, type Bvh } from '@tetkit/surface';
import { keepsTriangles } from '../methods/kept-surface.js';
import { asksForPatches } from '../naming/tag-mesh.js';
import type { MesherOptions, Method } from '../options.js';
import { compareWithField } from './compare-field.js';
import { compareWithImage } from './compare-image.js';
import { compareWithSurfaces } from './compare-surface.js';
import { curveSkin, forPieces } from './curved-skin.js';
import { examine, type Shortcut } from './examine.js';
import { AUDIT_CODES, type Audit, type AuditCode } from './figures.js';
import { nonManifold, poorAngles, surfaceDropped, volumeError } from './messages.js';
import { findNonManifold } from './non-manifold.js';
import { findPoorAngles, type PoorAngles } from './poor-angles.js';
import type { Body, Comparison, Reference, SurfaceReference } from './reference.js';
import { withShells, type ShelledSkin } from './shells.js';
import { skinOfInside, skinOfSurface, type Skin } from './skin.js';

/** The fewest samples for each measure. One is then about 0.4% of an area, against a limit of 1%. */
const LEAST_SAMPLES = 256;
/** The most samples for each measure. More would change no figure that is shown. */
const MOST_SAMPLES = 2048;
/** Between those, each method gets a sample for so many faces of its skin, which keeps the audit a small share of its time. */
const FACES_PER_SAMPLE: Record<Method, number> = {
  envelope: 4,
  stuff: 400,
  cleave: 100,
  particles: 10,
  'red-green': 10,
  meccano: 10,
  'lattice-refine': 10,
};

/** What was made, and of what. */
export interface Subject {
  method: Method;
  size: number;
  /** Absent if the input has no shape, as a cloud of points has none. */
  reference?: Reference;
  /** The same mesh with curved edges, if that is the result. */
  curved?: HybridMesh;
  shortcut?: Shortcut;
}

type Options = MesherOptions<1 | 2>;

/** A subject whose surfaces have their hierarchy. */
type Prepared = Omit<Subject, 'reference'> & {
  reference?: Exclude<Reference, SurfaceReference> | (SurfaceReference & { bvh: Bvh });
};

function prepare(subject: Subject): Prepared {
  const { reference } = subject;
  if (reference?.kind !== 'surface') return { ...subject, reference };
  const bvh = reference.bvh ?? buildBvh(reference.solid.surface);
  return { ...subject, reference: { ...reference, bvh } };
}

/** Whether a rule that makes one solid was asked for. The default rule unites the parts of an input too, but unasked. */
function unitesParts({ combine }: Options): boolean {
  return combine !== undefined && combine !== 'materials';
}

/** The shells are found before curving, which parts the faces. */
function shelled(skin: Skin, curved: HybridMesh | undefined): ShelledSkin {
  const flat = withShells(skin);
  if (!curved) return flat;
  return {
    ...curveSkin(flat, curved),
    innerShell: forPieces(flat.innerShell),
    outerShell: forPieces(flat.outerShell),
    shellCount: flat.shellCount,
  };
}

function compare(
  whole: Skin,
  tags: TaggedTriangles | undefined,
  { method, size, reference, curved }: Prepared,
  options: Options,
): Comparison {
  // The box that stuffing fills round a shape is its own choice, so only the shape can be compared.
  const skin = method === 'stuff' && options.bothSides ? skinOfInside(whole) : whole;
  const wanted = Math.round(skin.inner.length / FACES_PER_SAMPLE[method]);
  const samples = Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, wanted));
  const isSeeded = Boolean(options.seeds);
  switch (reference?.kind) {
    case 'surface':
      return compareWithSurfaces(shelled(skin, curved), reference, {
        samples,
        size,
        // A patch that the user has renamed is not lost.
        tags: tags && asksForPatches(options) ? { triangles: tags.triangles } : tags,
        isSeeded,
        unitesParts: unitesParts(options),
      });
    case 'field': {
      const fitted = curved ? curveSkin(skin, curved) : skin;
      // With only a sizing there is no size, so the faces give one.
      const reach = size < Infinity ? size : longestSide(skin);
      return compareWithField(fitted, reference, { samples, size: reach, isSeeded });
    }
    case 'image':
      return compareWithImage(skin, reference.indicators, {
        samples,
        hasBackground: Boolean(options.background),
      });
    default:
      return { materials: [], solids: [], meshToInput: 0, inputToMesh: 0 };
  }
}

function longestSide({ points, triangles }: Surface): number {
  let longest = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    longest = Math.max(longest, distanceBetween(points, triangles[at], triangles[at + 1]));
  }
  return longest;
}

/** What has been found in a mesh or a surface. */
interface Findings {
  skin: Skin;
  comparison: Comparison;
  poor?: PoorAngles;
  names?: LabelNames;
}

/** Gives the warnings, and returns the figures. */
function report(findings: Findings, subject: Subject, options: Options): Audit {
  const { skin, comparison, poor, names } = findings;
  const { dropped, materials, solids, ...figures } = comparison;
  const named = (body: Body): Body => ({ ...body, name: names?.[body.material] });
  const bodies = { materials: materials.map(named), solids: solids.map(named) };
  const edges = findNonManifold(skin);
  const context = {
    method: subject.method,
    // Kept triangles need no size, but places are rounded to a share of one.
    size: subject.size === Infinity && keepsTriangles(options) ? longestSide(skin) : subject.size,
    kind: subject.reference?.kind ?? 'field',
    hasAngleTarget: options.minDihedral !== undefined,
    keepsSheets: options.keepSheets,
    hasRegions: options.regions,
    unitesParts: unitesParts(options),
    maxVolumeError: options.maxVolumeError,
  };
  const messages: Record<AuditCode, string | undefined> = {
    'surface-dropped': surfaceDropped(dropped, context),
    'volume-error': volumeError({ ...comparison, ...bodies }, context),
    'poor-angles': poorAngles(poor, context),
    'non-manifold': nonManifold(edges, context),
  };
  for (const code of AUDIT_CODES) {
    const message = messages[code];
    if (message) options.onWarning?.({ code, message });
  }
  checkpoint(options, 'auditing', 1);
  return {
    failed: AUDIT_CODES.filter((code) => messages[code]),
    materials: bodies.materials.map(({ material, name, volume, inputVolume }) => ({
      material,
      ...(name && { name }),
      volume,
      inputVolume,
    })),
    ...figures,
    ...(dropped && { droppedShare: dropped.share }),
    nonManifoldEdges: edges.count,
  };
}

/** Compares a mesh with its input, and warns of what it lacks. With `isSurfaceOnly` its angles do not matter. */
export function auditMesh(
  mesh: TetMesh,
  given: Subject & { isSurfaceOnly: boolean },
  options: Options,
): Audit {
  checkpoint(options, 'auditing', 0);
  const subject = prepare(given);
  const { method, reference } = subject;
  const { skin, doubtful } = examine(mesh, subject);
  const hasWedges = method === 'envelope' && reference?.kind === 'surface';
  const shape = hasWedges
    ? { surface: reference.solid.surface, bvh: reference.bvh, isKept: keepsTriangles(options) }
    : undefined;
  const poor = given.isSurfaceOnly ? undefined : findPoorAngles(doubtful, shape);

  const comparison = compare(skin, mesh.boundary, subject, options);
  return report({ skin, comparison, poor, names: mesh.materialNames }, subject, options);
}

/** Compares a closed surface of one material with its input. */
export function auditSurface(surface: Surface, subject: Subject, options: Options): Audit {
  checkpoint(options, 'auditing', 0);
  const skin = skinOfSurface(surface);
  const comparison = compare(skin, surface, prepare(subject), options);
  return report({ skin, comparison }, subject, options);
}
