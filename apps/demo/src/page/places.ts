import type { Vec3 } from '@tetkit/core';
import type { Scene } from '../scenes/scene.js';

const NUMBER = String.raw`(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)`;
const PLACE = new RegExp(String.raw`\(${NUMBER}, ${NUMBER}, ${NUMBER}\)`, 'g');

/** A place may be this many radii from the model's centre. Any farther, and the numbers mean something else. */
const REACH = 1.5;

/** The places that a message of tetkit gives. It writes each as "(x, y, z)". */
export function placesIn(message: string, { centre, radius }: Scene['frame']): Vec3[] {
  return [...message.matchAll(PLACE)]
    .map(([, x, y, z]): Vec3 => [Number(x), Number(y), Number(z)])
    .filter((place) => Math.hypot(...place.map((x, k) => x - centre[k])) <= REACH * radius);
}
