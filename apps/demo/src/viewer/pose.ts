import { Quaternion, Vector3 } from 'three';

/** Where the camera starts, with the model in the unit ball. */
export const HOME = new Vector3(0.5, -1, 0.55).setLength(4.2);
/** The world's up. To put another axis up, the model is turned. */
export const UP = new Vector3(0, 0, 1);

const axisVector = (axis: number): Vector3 => new Vector3().setComponent(axis, 1);

/** The turn that brings an axis of the model up. */
export function turnUp(axis: number): Quaternion {
  return new Quaternion().setFromUnitVectors(axisVector(axis), UP);
}

/** Whether an axis of the model points toward the side that the camera starts on. */
export function facesCamera(axis: number, up: number): boolean {
  return axisVector(axis).applyQuaternion(turnUp(up)).dot(HOME) > 0;
}
