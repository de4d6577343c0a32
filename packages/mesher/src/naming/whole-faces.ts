import { boundingBox, TetkitError, type LabelNames, type Surface } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import { nameSurface, type NamedSurface, type NameSurfaceOptions } from '@tetkit/envelope';

/** The patch of each face, and the names of the patches. */
export interface FacePatches {
  patches: Int32Array;
  patchNames: LabelNames;
}

/** A patch whose area is off by more than this share is reported. Ragged borders alone cost a few times less. */
const MAX_AREA_ERROR = 0.05;
/** Two patches whose shares of a face differ by less than this are tied. */
const TIE = 1e-6;

function areasOf({ points, triangles }: Surface): Float64Array {
  const cross = new Float64Array(3);
  return new Float64Array(triangles.length / 3).map(
    (_, t) =>
      crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], cross) / 2,
  );
}

function addTo(sums: Map<number, number>, key: number, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}

/**
 * Gives each face the patch that covers most of it. A border through the middle of a row of faces would give all
 * the ties to one side, so a tie goes to the patch that is owed more. Also returns what each is owed in the end.
 */
function vote(
  named: NamedSurface,
  areas: Float64Array,
  faceOf: (t: number) => number,
  faceCount: number,
): { patches: Int32Array; owed: Map<number, number> } {
  const patches = new Int32Array(faceCount);
  const faces = named.parents.map(faceOf);
  for (let t = 0; t < faces.length; t++) patches[faces[t]] = named.patches[t];
  const divided = new Map<number, Map<number, number>>();
  for (let t = 0; t < faces.length; t++) {
    if (patches[faces[t]] !== named.patches[t]) divided.set(faces[t], new Map());
  }
  for (let t = 0; t < faces.length; t++) {
    const shares = divided.get(faces[t]);
    if (shares) addTo(shares, named.patches[t], areas[t]);
  }

  const owed = new Map<number, number>();
  for (const [face, shares] of divided) {
    const most = Math.max(...shares.values());
    const [winner] = [...shares.keys()]
      .filter((patch) => (shares.get(patch) ?? 0) >= (1 - TIE) * most)
      .sort((a, b) => (owed.get(b) ?? 0) - (owed.get(a) ?? 0));
    patches[face] = winner;
    for (const [patch, area] of shares) {
      addTo(owed, patch, area);
      addTo(owed, winner, -area);
    }
  }
  return { patches, owed };
}

/** The names of the patches that some faces are in. Throws `bad-option` if one of the user's has lost all its faces. */
export function namesInUse(
  patches: Int32Array,
  named: NamedSurface,
  { patches: rules = [] }: NameSurfaceOptions,
): LabelNames {
  const used = new Set(patches);
  const names = Object.entries(named.patchNames);
  const lost = names.find(
    ([patch, name]) => !used.has(Number(patch)) && rules.some((rule) => rule.name === name),
  );
  if (lost) {
    const box = boundingBox(named.points, named.triangles).map((x) => Number(x.toPrecision(9)));
    throw new TetkitError(
      'bad-option',
      `the patch ${JSON.stringify(lost[1])} selects nothing: it covers the greater part of no face; use a finer mesh. The bounding box is ${box.join(',')}`,
    );
  }
  return Object.fromEntries(names.filter(([patch]) => used.has(Number(patch))));
}

/** Warns of each of the user's patches whose area is far from the exact one. `errorOf` gives how much too large it is. */
export function warnOfAreas(
  named: NamedSurface,
  errorOf: (patch: number, exact: number) => number,
  options: NameSurfaceOptions,
  { areas = areasOf(named), isUnderestimate = false } = {},
): void {
  for (const [key, name] of Object.entries(named.patchNames)) {
    if (!options.patches?.some((rule) => rule.name === name)) continue;
    const patch = Number(key);
    const exact = areas.reduce(
      (sum, area, t) => (named.patches[t] === patch ? sum + area : sum),
      0,
    );
    const error = errorOf(patch, exact) / exact;
    if (!(Math.abs(error) > MAX_AREA_ERROR)) continue;
    const first = 3 * named.triangles[3 * named.patches.indexOf(patch)];
    const place = [...named.points.subarray(first, first + 3)].map((x) => Number(x.toPrecision(4)));
    options.onWarning?.({
      code: 'patch-area',
      message: `the patch ${JSON.stringify(name)} at (${place.join(', ')}) is ${isUnderestimate && error < 0 ? 'at least ' : ''}${(100 * Math.abs(error)).toFixed(0)}% too ${error < 0 ? 'small' : 'large'}, since it is made of whole faces of the mesh, which may cut across its border or a sharp edge; use a smaller --size, or --method envelope on the surface`,
    });
  }
}

/** The area of one patch of a surface. */
export function areaOfPatch(surface: Surface, patch: number): number {
  return areasOf(surface).reduce(
    (sum, area, t) => (surface.patches?.[t] === patch ? sum + area : sum),
    0,
  );
}

/**
 * Names faces without cutting any, so that borders follow their edges.
 *
 * @param skin - The faces as triangles that face outward, with the patches that they have.
 * @param faceOf - The face of each triangle. Default: each is a face.
 * @param truth - The patches on the shape itself, where that is known better than by the skin.
 */
export function nameWholeFaces(
  skin: Surface,
  options: NameSurfaceOptions,
  faceOf?: Int32Array,
  truth?: NamedSurface,
): FacePatches {
  const named = nameSurface(skin, options);
  const areas = areasOf(named);
  const faceCount = faceOf
    ? faceOf.reduce((most, face) => Math.max(most, face + 1), 0)
    : skin.triangles.length / 3;
  const { patches, owed } = vote(named, areas, (t) => faceOf?.[t] ?? t, faceCount);
  const patchNames = namesInUse(patches, named, options);
  const isTrue = ({ name }: { name: string }): boolean =>
    Object.values(truth?.patchNames ?? {}).includes(name);
  const others = { ...options, patches: options.patches?.filter((rule) => !isTrue(rule)) };
  warnOfAreas(named, (patch) => -(owed.get(patch) ?? 0), others, { areas });
  if (truth) {
    const numbers = new Map(
      Object.entries(patchNames).map(([patch, name]) => [name, Number(patch)]),
    );
    const areaOf = (name: string): number =>
      areaOfPatch({ ...skin, patches }, numbers.get(name) ?? -1);
    warnOfAreas(truth, (patch, exact) => areaOf(truth.patchNames[patch]) - exact, options, {
      isUnderestimate: true,
    });
  }
  return { patches, patchNames };
}
