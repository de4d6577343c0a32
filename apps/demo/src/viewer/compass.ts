import { Vector3, type Camera } from 'three';
import { turnUp } from './pose.js';

/** Points the lines and letters of an SVG element along the model's axes. Its view box is the square from -1 to 1. */
export function aimCompass(compass: Element, camera: Camera, up: number): void {
  const turn = camera.quaternion.clone().invert().multiply(turnUp(up));
  for (const [axis, [line, letter]] of [...compass.children]
    .map((group) => group.children)
    .entries()) {
    const { x, y } = new Vector3().setComponent(axis, 1).applyQuaternion(turn);
    line.setAttribute('d', `M0 0L${0.55 * x} ${-0.55 * y}`);
    letter.setAttribute('transform', `translate(${0.78 * x} ${-0.78 * y}) scale(0.032)`);
  }
}
