import type { Colour, Key } from './scene.js';

/** Categories, apart also for the colour-blind. */
export const PALETTE = [
  0x6fa8dc, 0xf0b04f, 0x62bd97, 0xd98bb5, 0xa595d9, 0x7fcfd6, 0xd8d06a, 0xe07a56, 0xb8936f,
  0x5f80cc, 0x9cc45a, 0xc06a7d,
];
/** For what a colouring says nothing about. */
export const PLAIN = 0xd3d9e0;
export const INK = 0x1d2733;
export const ALARM = 0xd42a3c;
export const DIVERGING = [0x2b62ab, 0x93bde0, 0xf7f5ef, 0xf3a770, 0xbf2f2a];
/** From low to high; it gets lighter all the way. */
export const SEQUENTIAL = [0x3b3a8f, 0x8a3fa0, 0xd1537a, 0xf58d4a, 0xf9e06a];
const QUALITY = [0xb8202e, 0xee7d43, 0xf8d77a, 0xcfe5c8, 0x7db8d9];
/** The worst angle, in degrees, that gets the best colour. */
const GOOD_ANGLE = 60;

export const QUALITY_KEY: Key = {
  from: 'worst angle 0°',
  colours: QUALITY,
  name: `${GOOD_ANGLE}°`,
};

/** The colour at a share of the way along a ramp. */
export function along(ramp: Colour[], share: number): Colour {
  // Just short of 1, so that there is always a next colour to mix with.
  const place = Math.min(Math.max(share || 0, 0), 0.99999) * (ramp.length - 1);
  const low = Math.floor(place);
  let colour = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const from = (ramp[low] >> shift) & 255;
    const to = (ramp[low + 1] >> shift) & 255;
    colour |= (from + (place - low) * (to - from)) << shift;
  }
  return colour;
}

export const qualityColour = (margin: number): Colour => along(QUALITY, margin / GOOD_ANGLE);

export const css = (colour: Colour): string => `#${colour.toString(16).padStart(6, '0')}`;
