import type { Solid } from '@tetkit/envelope/internal';
import type { Bvh } from '@tetkit/surface';
import type { Entry, Ledger } from './ledger.js';
import type { Line } from './line.js';
import type { Body } from './reference.js';
import { placeAt, pointOn, Ruler, Scatter } from './samples.js';
import { shellsOf, type ShelledSkin } from './shells.js';
import { enclosedVolumes, NOTHING } from './skin.js';
import { Survey, type Scene } from './survey.js';

/** The fewest lines through a shell, however small. They show a solid that is lost or clearly off. */
const LEAST_LINES = 6;
/** The lines through a solid that seems to be off. They measure its error to about a quarter of itself. */
const THOROUGH_LINES = 200;
/** A solid seems to be off from this share on. It is under the limit for a warning, since the first look is rough. */
const SUSPECT_ERROR = 0.008;
/** The most solids that get a second look. A warning names fewer. */
const MOST_SUSPECTS = 12;
/** A volume agrees with an estimate within this many standard errors of it. */
const STANDARD_ERRORS = 3;
/** A shell whose volume is under this share of the 3/2 power of its area is a flat sheet. */
const FLAT = 1e-9;

/** One connected solid of one material. */
export interface MeasuredSolid extends Body {
  /** The shells of the input that it touches. */
  shells: number[];
  /** The largest error, as a share, that any way of measuring it gave. */
  doubt: number;
}

/** What is known of the shells before any line is cast. */
interface Shells extends Scene {
  solid: Solid;
  solidRuler: Ruler;
  inputVolumes: Float64Array;
  meshVolumes: Float64Array;
  /** A triangle of each shell of the input. */
  firstTriangles: Int32Array;
}

function sum<T>(items: T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}

/** Gives every shell of the mesh an entry. One that no line has matched goes with the nearest shell of the input. */
function linkStrays({ skin, shellOf, solidRuler }: Shells, ledger: Ledger): void {
  const isMatched = new Uint8Array(skin.shellCount);
  for (const entries of ledger.solids()) {
    if (!entries.some(({ isInput }) => isInput)) continue;
    for (const { isInput, shell } of entries) if (!isInput) isMatched[shell] = 1;
  }
  if (!isMatched.includes(0)) return;
  const point = new Float64Array(3);
  const match = (face: number, shell: number, material: number): void => {
    if (shell === NOTHING || isMatched[shell]) return;
    isMatched[shell] = 1;
    pointOn(skin, face, 1 / 3, 1 / 3, point);
    solidRuler.distanceTo(point);
    const nearest = ledger.entryOf(true, shellOf[solidRuler.triangle], material);
    ledger.link(nearest, ledger.entryOf(false, shell, material));
  };
  for (let face = 0; face < skin.inner.length; face++) {
    match(face, skin.innerShell[face], skin.inner[face]);
    match(face, skin.outerShell[face], skin.outer[face]);
  }
}

/** What a shell adds to a material's volume, if all its samples saw the same. NaN if it is partly buried. */
function exactShare({ shell, behind, inFront }: Entry, lines: number, shells: Shells): number {
  if (behind + inFront === 0) return 0;
  if (behind === lines) return shells.inputVolumes[shell];
  return inFront === lines ? -shells.inputVolumes[shell] : NaN;
}

/** A solid's volume in the input is that of its shells, unless they cross. Then it is the mesh's, plus what that lacks. */
function measure(entries: Entry[], lines: Int32Array, shells: Shells): MeasuredSolid {
  const inputs = entries.filter(({ isInput }) => isInput);
  const volume = sum(entries, ({ isInput, shell }) => (isInput ? 0 : shells.meshVolumes[shell]));
  const estimate = volume + sum(entries, ({ lack }) => lack);
  const exact = sum(inputs, (entry) => exactShare(entry, lines[entry.shell], shells));

  // A few lines can miss a crossing, so they vouch for the exact volume only if their estimate agrees with it.
  const noise = STANDARD_ERRORS * Math.sqrt(sum(entries, ({ variance }) => variance));
  const isThorough = inputs.every(({ shell }) => lines[shell] >= THOROUGH_LINES);
  const isExact = exact > 0 && (isThorough || Math.abs(exact - estimate) <= noise);
  const errorOf = (wanted: number): number => (wanted > 0 ? Math.abs(volume / wanted - 1) : 0);

  const worst = entries.reduce((a, b) => (b.worst > a.worst ? b : a));
  const { points, triangles } = shells.solid.surface;
  const corner = triangles[3 * shells.firstTriangles[inputs[0].shell]];
  return {
    material: worst.material,
    volume,
    inputVolume: isExact ? exact : Math.max(estimate, 0),
    place: worst.place ?? placeAt(points, 3 * corner),
    shells: inputs.map(({ shell }) => shell),
    doubt: Math.max(errorOf(exact), errorOf(estimate)),
  };
}

function survey(shells: Shells, lines: Int32Array): MeasuredSolid[] {
  const surveyor = new Survey(shells);
  for (const [shell, count] of lines.entries()) if (count > 0) surveyor.sample(shell, count);
  linkStrays(shells, surveyor.ledger);
  return surveyor.ledger.solids().map((entries) => measure(entries, lines, shells));
}

/** Shares out lines by area. Where there are very many shells, each small one gets fewer than it should, down to one. */
function firstLines({ scatter: { areas }, inputVolumes }: Shells, budget: number): Int32Array {
  const whole = areas.reduce((a, b) => a + b, 0);
  const least = Math.min(LEAST_LINES, Math.ceil((LEAST_LINES * budget) / areas.length));
  return Int32Array.from(areas, (area, shell) => {
    const isFlat = Math.abs(inputVolumes[shell]) <= FLAT * area * Math.sqrt(area);
    const share = (budget * area) / whole;
    return Math.round(isFlat ? share : Math.max(least, share));
  });
}

/** More lines for the solids that seem to be off, if any of those has had too few. */
function secondLines(
  solids: MeasuredSolid[],
  lines: Int32Array,
  areas: Float64Array,
): Int32Array | undefined {
  const suspects = solids
    .filter(({ doubt }) => doubt > SUSPECT_ERROR)
    .filter(({ shells }) => sum(shells, (shell) => lines[shell]) < THOROUGH_LINES)
    .sort((a, b) => b.doubt - a.doubt)
    .slice(0, MOST_SUSPECTS);
  if (suspects.length === 0) return undefined;
  const more = lines.slice();
  for (const { shells } of suspects) {
    const whole = sum(shells, (shell) => areas[shell]);
    for (const shell of shells) {
      more[shell] = Math.max(more[shell], Math.ceil(THOROUGH_LINES * (areas[shell] / whole)));
    }
  }
  return more;
}

/** The volume of each connected solid, in the input and in the mesh, by about `budget` lines. */
export function measureSolids(
  given: { solid: Solid; solidBvh: Bvh; skin: ShelledSkin; skinBvh: Bvh; line: Line },
  budget: number,
): { solids: MeasuredSolid[]; shellOf: Int32Array } {
  const { solid, solidBvh, skin } = given;
  const { shellOf, count } = shellsOf(solid.surface);
  const firstTriangles = new Int32Array(count);
  for (let t = shellOf.length - 1; t >= 0; t--) firstTriangles[shellOf[t]] = t;
  const shells: Shells = {
    ...given,
    shellOf,
    firstTriangles,
    scatter: new Scatter(solid.surface, shellOf, count),
    solidRuler: new Ruler(solidBvh),
    inputVolumes: enclosedVolumes(solid.surface, count, shellOf),
    meshVolumes: enclosedVolumes(skin, skin.shellCount, skin.innerShell, skin.outerShell),
  };
  const lines = firstLines(shells, budget);
  const rough = survey(shells, lines);
  const more = secondLines(rough, lines, shells.scatter.areas);
  const solids = more ? survey(shells, more) : rough;
  return { solids: solids.filter((body) => body.volume + body.inputVolume > 0), shellOf };
}
