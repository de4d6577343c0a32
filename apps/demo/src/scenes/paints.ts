import type { DataArray, LabelNames } from '@tetkit/core';
import { along, PALETTE, PLAIN, SEQUENTIAL } from './colours.js';
import type { Colour, Key, Paint } from './scene.js';
import { figure } from './solids.js';

/** The most names that a legend lists. */
const MAX_KEYS = 12;

/** The patch of the faces that nobody has named. */
export const UNNAMED = 'boundary';

function legendOf(names: string[], colours: ArrayLike<Colour>): Key[] {
  const keys = names.slice(0, MAX_KEYS).map((name, n) => ({ name, colours: [colours[n]] }));
  if (names.length <= MAX_KEYS) return keys;
  return [...keys, { name: `and ${names.length - MAX_KEYS} more`, colours: [] }];
}

export function materialPaint(materials: Int32Array, materialNames: LabelNames = {}): Paint {
  const labels = [...new Set(materials)].sort((a, b) => a - b);
  const colours = labels.map((_, n) => PALETTE[n % PALETTE.length]);
  const byLabel = new Map(labels.map((label, n) => [label, colours[n]]));
  const names = labels.map((label) => materialNames[label] ?? `material ${label || 1}`);
  return {
    key: 'labels',
    label: 'material',
    on: 'cells',
    colours: materials.map((label) => byLabel.get(label) ?? PLAIN),
    legend: legendOf(names, colours),
  };
}

/**
 * A colour for each of some patches. The user's own come first, so that each keeps its colour from step to step.
 * With `fadesOthers` the rest are pale, so that the user's stand out among the many faces of a CAD part.
 */
export function patchPaint(names: string[], own: string[], fadesOthers = false): Paint {
  const ordered = [...new Set([...own, ...names.filter((name) => name !== UNNAMED)])];
  const places = new Map(ordered.map((name, n) => [name, n]));
  function colourOf(name: string): Colour {
    const place = places.get(name);
    if (place === undefined) return PLAIN;
    const colour = PALETTE[place % PALETTE.length];
    return fadesOthers && !own.includes(name) ? along([colour, PLAIN], 0.75) : colour;
  }
  const present = new Set(names);
  const listed = [...new Set([...ordered, UNNAMED])].filter((name) => present.has(name));
  return {
    key: 'patch',
    label: 'patch',
    on: 'patches',
    colours: Int32Array.from(names, colourOf),
    legend: legendOf(listed, listed.map(colourOf)),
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
        ? [{ from: `${title} from ${figure(low, 4)}`, colours: SEQUENTIAL, name: figure(high, 4) }]
        : [{ name: `${title} has no finite value`, colours: [PLAIN] }],
  };
}
