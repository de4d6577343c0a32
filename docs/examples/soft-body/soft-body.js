// An elastic body by extended position-based dynamics, in many small steps of one iteration each:
// Macklin et al., "Small Steps in Physics Simulation" (2019). Each edge is a spring, and each tet keeps its volume.
import { Vector3 } from 'three';

const GRAVITY = 9.81;
const DENSITY = 1000;
/** The inverse of an edge's stiffness, in metres per newton. Raise it for a softer body. */
const EDGE_COMPLIANCE = 4e-4;
/** The share of its speed that a node loses in a second. */
const DAMPING = 1;
const STEP_SECONDS = 1 / 900;

/** For each corner of a positive tet, the face opposite it, wound so that its normal points at the corner. */
const OPPOSITE_FACES = [
  [1, 3, 2],
  [0, 2, 3],
  [0, 3, 1],
  [0, 1, 2],
];

const side = new Vector3();
const gradients = OPPOSITE_FACES.map(() => new Vector3());

/** The volume of a tet. Leaves its derivative by each corner's position in `gradients`. */
function volumeAndGradients(corners) {
  for (let n = 0; n < 4; n++) {
    const face = OPPOSITE_FACES[n];
    const origin = corners[face[0]].position;
    side.subVectors(corners[face[2]].position, origin);
    gradients[n].subVectors(corners[face[1]].position, origin).cross(side).divideScalar(6);
  }
  return gradients[3].dot(side.subVectors(corners[3].position, corners[0].position));
}

function restoreLength({ a, b, restLength }) {
  const length = side.subVectors(a.position, b.position).length();
  const give = 1 / a.mass + 1 / b.mass + EDGE_COMPLIANCE / STEP_SECONDS ** 2;
  const push = (restLength - length) / give / length;
  a.position.addScaledVector(side, push / a.mass);
  b.position.addScaledVector(side, -push / b.mass);
}

function restoreVolume({ corners, restVolume }) {
  const excess = volumeAndGradients(corners) - restVolume;
  let give = 0;
  for (let n = 0; n < 4; n++) give += gradients[n].lengthSq() / corners[n].mass;
  for (let n = 0; n < 4; n++) {
    corners[n].position.addScaledVector(gradients[n], -excess / give / corners[n].mass);
  }
}

/** Each edge of some tets, once. */
function edgesOf(tets) {
  const edges = new Map();
  for (const { corners } of tets) {
    for (const a of corners) {
      for (const b of corners.filter(({ index }) => index > a.index)) {
        edges.set(`${a.index} ${b.index}`, { a, b, restLength: a.position.distanceTo(b.position) });
      }
    }
  }
  return [...edges.values()];
}

/** A tet mesh that falls on the floor y = 0. Its lengths are metres. */
export class SoftBody {
  constructor(mesh) {
    this.nodes = Array.from({ length: mesh.points.length / 3 }, (_, index) => ({
      index,
      position: new Vector3().fromArray(mesh.points, 3 * index),
      previous: new Vector3(),
      velocity: new Vector3(),
      mass: 0,
    }));
    this.tets = Array.from({ length: mesh.tets.length / 4 }, (_, tet) => {
      const corners = Array.from(mesh.tets.subarray(4 * tet, 4 * tet + 4), (n) => this.nodes[n]);
      return { corners, restVolume: volumeAndGradients(corners) };
    });
    for (const { corners, restVolume } of this.tets) {
      for (const node of corners) node.mass += (DENSITY * restVolume) / 4;
    }
    this.edges = edgesOf(this.tets);
  }

  /** Tilts the body by an angle about the z axis, and lifts it by a height. */
  lift(height, angle) {
    for (const { position } of this.nodes) {
      position.applyAxisAngle(new Vector3(0, 0, 1), angle);
      position.y += height;
    }
  }

  /** Moves the body on by some seconds. */
  advance(seconds) {
    for (let n = Math.round(seconds / STEP_SECONDS); n > 0; n--) this.#step();
  }

  #step() {
    for (const { position, previous, velocity } of this.nodes) {
      velocity.y -= GRAVITY * STEP_SECONDS;
      previous.copy(position);
      position.addScaledVector(velocity, STEP_SECONDS);
    }
    for (const edge of this.edges) restoreLength(edge);
    for (const tet of this.tets) restoreVolume(tet);
    for (const { position, previous, velocity } of this.nodes) {
      // A node on the floor does not slide.
      if (position.y < 0) position.set(previous.x, 0, previous.z);
      velocity.subVectors(position, previous).multiplyScalar(1 / STEP_SECONDS - DAMPING);
    }
  }

  /** The volume of each tet over its volume at rest. */
  volumeRatios() {
    return this.tets.map(({ corners, restVolume }) => volumeAndGradients(corners) / restVolume);
  }

  /** Writes the present place of each embedded vertex to `positions`. */
  move({ tets, weights }, positions) {
    const place = new Vector3();
    for (let vertex = 0; vertex < tets.length; vertex++) {
      const { corners } = this.tets[tets[vertex]];
      place.set(0, 0, 0);
      for (let n = 0; n < 4; n++) {
        place.addScaledVector(corners[n].position, weights[4 * vertex + n]);
      }
      place.toArray(positions, 3 * vertex);
    }
  }
}
