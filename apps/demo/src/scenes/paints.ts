import type { DataArray, LabelNames } from '@tetkit/core';
import { along, PALETTE, PLAIN, SEQUENTIAL } from './colours.js';
import type { Colour, Key, Paint } from './scene.js';
import { figure } from './solids.js';

/** The most names that a legend lists. */
const MAX_KEYS = 12;
/** How many it lists when it cannot list all. */
const FEW_KEYS = 7;

/** The first colours of the palette are kept for the user's patches. */
const KEPT_COLOURS = 4;

/** The patch of the faces that nobody has named. */
export const UNNAMED = 'boundary';

function legendOf(names: string[], colours: ArrayLike<Colour>): Key[] {
  const keys = names.map((name, n) => ({ name, colours: [colours[n]] }));
  if (names.length <= MAX_KEYS) return keys;
  return [...keys.slice(0, FEW_KEYS), { name: `and ${names.length - FEW_KEYS} more`, colours: [] }];
}

export function materialPaint(materials: Int32Array, materialNames: LabelNames = {}): Paint {
  const labels = [...new Set(materials)].sort((a, b) => a - b);
  const colours = labels.map((_, n) => PALETTE[n % PALETTE.length]);
  const byLabel = new Map(labels.map((label, n) => [label, colours[n]]));
  const names = labels.map((label) => materialNames[label] ?? `material ${label}`);
  return {
    key: 'labels',
    label: 'material',
    on: 'cells',
    colours: materials.map((label) => byLabel.get(label) ?? PLAIN),
    legend: legendOf(names, colours),
  };
}

/**
 * A colour for each of some patches, which stays the same from step to step: the user's own in their order, and the
 * others by name. With `fadesOthers` those are pale, so that the user's stand out among the many faces of a CAD part.
 */
export function patchPaint(names: string[], given: string[], fadesOthers = false): Paint {
  const own = [...new Set(given)];
  const others = names
    .filter((name) => name !== UNNAMED && !own.includes(name))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  const spare = PALETTE.slice(Math.min(Math.max(own.length, KEPT_COLOURS), PALETTE.length - 2));
  const colours = new Map(own.map((name, n) => [name, PALETTE[n % PALETTE.length]]));
  for (const [n, name] of others.entries()) {
    colours.set(name, along([spare[n % spare.length], PLAIN], fadesOthers ? 0.75 : 0));
  }
  const colourOf = (name: string): Colour => colours.get(name) ?? PLAIN;
  const present = new Set(names);
  const listed = [...new Set([...colours.keys(), UNNAMED])].filter((name) => present.has(name));
  return {
    key: 'patch',
    label: 'patch',
    on: 'patches',
    colours: Int32Array.from(names, colourOf),
    legend: legendOf(listed, listed.map(colourOf)),
  };
}

/** Boundary layers in two colours by turns, so that they can be counted. */
export function layerPaint({ values }: DataArray, places: Int32Array): Paint {
  const [odd, even] = PALETTE;
  return {
    key: 'layers',
    label: 'layer',
    on: 'cells',
    colours: places.map((cell) => (values[cell] > 0 ? [even, odd][values[cell] % 2] : PLAIN)),
    legend: legendOf(['layers 1, 3, …', 'layers 2, 4, …', 'beyond the layers'], [odd, even, PLAIN]),
  };
}

/** A field's values, or its lengths if it has several components, at some of its places. */
export function fieldPaint(
  { name, components, values }: DataArray,
  on: 'points' | 'cells',
  places?: Int32Array,
): Paint {
  const sizes = new Float64Array(places?.length ?? values.length / components).map((_, n) => {
    const at = components * (places?.[n] ?? n);
    return components === 1 ? values[at] : Math.hypot(...values.subarray(at, at + components));
  });
  const finite = sizes.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), Infinity);
  const high = finite.reduce((a, b) => Math.max(a, b), -Infinity);
  const title = components === 1 ? name : `|${name}|`;
  return {
    key: `${on}:${name}`,
    label: `field ${title}`,
    on,
    colours: Int32Array.from(sizes, (size) =>
      Number.isFinite(size) ? along(SEQUENTIAL, (size - low) / (high - low)) : PLAIN,
    ),
    legend:
      finite.length > 0
        ? [{ from: `${title}: ${figure(low, 4)}`, colours: SEQUENTIAL, name: figure(high, 4) }]
        : [{ name: `${title} has no finite value`, colours: [PLAIN] }],
  };
}
