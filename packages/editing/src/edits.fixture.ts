import { roughCube, skinOf } from '@tetkit/core/fixtures';
import { seededRandom } from '@tetkit/core/internal';
import {
  CavityInserter,
  Collapser,
  Editor,
  Flipper,
  Mover,
  openMesh,
  releaseCreases,
  Splitter,
  TetShape,
} from './index.js';

export function editorOf(mesh, options = {}) {
  const open = openMesh(mesh, options);
  return { open, editor: new Editor({ ...open, metric: new TetShape() }) };
}

export const pointOf = ({ points }, v) => [...points.subarray(3 * v, 3 * v + 3)];

/** A function that proposes an edit of any kind at a random tet, and gives the kind with the proposal, if there is one. */
export function randomProposer(editor, seed) {
  const { mesh } = editor;
  const random = seededRandom(seed);
  const splitter = new Splitter(editor);
  const collapser = new Collapser(editor);
  const flipper = new Flipper(editor);
  const inserter = new CavityInserter(editor);
  const mover = new Mover(editor);
  const between = (a, b, share) =>
    Float64Array.from(pointOf(mesh, a), (x, k) => x + share * (mesh.points[3 * b + k] - x));
  const proposers = Object.entries({
    splitEdge: (t, a, b) => splitter.proposeEdge(t, a, b),
    splitFace: (t) => splitter.proposeFace(4 * t + Math.floor(4 * random())),
    splitTet: (t) => splitter.proposeTet(t),
    collapse: (t, a, b) => collapser.propose(a, b),
    collapseReleased(t, a, b) {
      releaseCreases(mover.star, a, 2);
      return collapser.propose(a, b);
    },
    removeEdge: (t, a, b) => flipper.proposeEdgeRemoval(t, a, b, 0),
    removeFace: (t) => flipper.proposeFaceRemoval(4 * t + Math.floor(4 * random()), 0),
    insert: (t, a, b) => inserter.propose(t, between(a, b, 0.4)),
    move: (t, a, b) => mover.propose(a, between(a, b, 0.3)),
  });
  return (kinds) => {
    const slots = [...Array(mesh.slots).keys()].filter((t) => mesh.isSolid(t));
    const t = slots[Math.floor(random() * slots.length)];
    const first = Math.floor(4 * random());
    const second = (first + 1 + Math.floor(3 * random())) % 4;
    const allowed = proposers.filter(([kind]) => !kinds || kinds(kind));
    const [kind, propose] = allowed[Math.floor(random() * allowed.length)];
    return { kind, proposal: propose(t, mesh.tets[4 * t + first], mesh.tets[4 * t + second]) };
  };
}

/** Commits many random edits, and counts those of each kind that were made. */
export function editAtRandom(editor, seed, steps, made = {}) {
  const next = randomProposer(editor, seed);
  for (let step = 0; step < steps; step++) {
    const { kind, proposal } = next();
    if (proposal?.commit(1e-3)) made[kind] = (made[kind] ?? 0) + 1;
  }
  return made;
}

/** A rough unit cube whose sides x = 0 and x = 1 are the patches `left` and `right`, and whose others are patch 3. */
export function patchedCube(n, seed) {
  const mesh = roughCube(n, seed, 0.2);
  const { triangles } = skinOf(mesh);
  const patches = Int32Array.from({ length: triangles.length / 3 }, (_, t) => {
    const xs = [...triangles.subarray(3 * t, 3 * t + 3)].map((v) => mesh.points[3 * v]);
    const side = [0, 1].findIndex((x) => xs.every((other) => other === x));
    return side < 0 ? 3 : side + 1;
  });
  return { ...mesh, boundary: { triangles, patches, patchNames: { 1: 'left', 2: 'right' } } };
}

/** One patch of a mesh, as a surface. */
export function patchOf({ points, boundary }, patch) {
  const triangles = boundary.triangles.filter(
    (_, at) => boundary.patches[Math.floor(at / 3)] === patch,
  );
  return { points, triangles };
}

/** The triangles of a surface by their coordinates, whatever their numbering. */
export function trianglesByPlace(surface) {
  return Array.from({ length: surface.triangles.length / 3 }, (_, t) =>
    Array.from(surface.triangles.subarray(3 * t, 3 * t + 3), (v) => pointOf(surface, v).join())
      .sort()
      .join(' '),
  ).sort();
}
