import type { IntList } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import {
  Collapser,
  Editor,
  Flipper,
  Mover,
  OPEN_GUARD,
  openMesh,
  Splitter,
  TetShape,
  VertexKind,
  type Constraints,
  type Guard,
  type OpenMesh,
} from '@tetkit/editing';
import { worstAngleStepper } from '@tetkit/smoothing';
import { segmentsOf, SurfaceEnvelope } from '@tetkit/surface';
import { Role, type Region, type RegionFace } from './regions.js';

/** Tets that the layers have squeezed under this rating, the sine of 20°, are mended. */
const GOOD_RATING = 0.34;

/** Under this rating, the sine of 17°, a tet is worth a vertex more or less. */
const POOR_RATING = 0.29;

/** A split must leave tets at this share of the rating to beat, since smoothing its new vertex gains much. */
const SPLIT_SETBACK = 0.3;

/** A trial must raise the worst rating by this factor, so that one place is not worked on for ever. */
const LEAST_GAIN = 1.1;

/** What pushing the tets back must keep. */
export interface Held {
  /** 1 for each point that must stay. */
  points: Uint8Array;
  /** The ends of the edges that must. */
  edges: number[];
  /** How far the sides may leave their surface. */
  sideTolerance: number;
  maxVolume?: number;
}

/** A number for each face, which those share that have the same role and patch. */
function kindsOf(faces: RegionFace[]): Int32Array {
  const kinds = new Map<string, number>();
  return Int32Array.from(faces, ({ role, patch }) => {
    const key = `${role} ${patch}`;
    if (!kinds.has(key)) kinds.set(key, kinds.size + 1);
    return kinds.get(key) ?? 0;
  });
}

/** Holds the faces with the `sideTags` within an envelope, and creases near where they are. It lets the sides shrink. */
function guardSides(open: OpenMesh, sides: SurfaceEnvelope, sideTags: boolean[]): Guard {
  const ends: number[] = [];
  open.constraints.forEachCrease((a, b) => ends.push(a, b));
  const segments = segmentsOf(open.input.points, Int32Array.from(ends));
  const creases = new SurfaceEnvelope(segments, sides.reach);
  function admitsFaces(points: Float64Array, _: IntList, { data, length }: IntList): boolean {
    for (let at = 0; at < length; at += 4) {
      if (!sideTags[data[at + 3]]) continue;
      if (!sides.contains(points, data[at], data[at + 1], data[at + 2])) return false;
    }
    return true;
  }
  return {
    ...OPEN_GUARD,
    project: (point, onCurve, reach) =>
      (onCurve ? creases : sides).project(point, reach + sides.reach),
    admitsFaces,
    admitsTets: open.guard.admitsTets,
    admitsCrease: (points, a, b) => creases.contains(points, a, b, b),
  };
}

/**
 * The tets of a region, as the layers push them back. A wall vertex of the tets is the top of its column.
 * The walls keep their triangles, and only {@link moveTop} moves them.
 */
export class Interior {
  readonly open: OpenMesh;
  readonly editor: Editor;
  /** The envelope of the sides as they were. */
  readonly sides: SurfaceEnvelope;
  private readonly mover: Mover;
  private readonly flipper: Flipper;
  private readonly collapser: Collapser;
  private readonly splitter: Splitter;
  private readonly stepper = worstAngleStepper();
  /** The editor's clock when tets were last mended. */
  private mendedAt: number;

  constructor(points: Float64Array, { tets, faces }: Region, held: Held) {
    const cornersOf = (some: RegionFace[]): Int32Array =>
      Int32Array.from(some.flatMap(({ corners }) => corners));
    const boundary = { triangles: cornersOf(faces), patches: kindsOf(faces) };
    const open = openMesh(
      { points, tets, boundary },
      { fixedBoundary: true, keptEdges: held.edges, maxVolume: held.maxVolume },
    );
    const sideTags = open.triangleOfTag.map((f) => f >= 0 && faces[f].role === Role.side);
    const sideFaces = faces.filter(({ role }) => role === Role.side);
    this.open = open;
    this.sides = new SurfaceEnvelope(
      { points, triangles: cornersOf(sideFaces) },
      held.sideTolerance,
    );
    holdAllButSides(open.constraints, faces, sideTags, held);

    const guard = guardSides(open, this.sides, sideTags);
    this.editor = new Editor({ ...open, guard, metric: new TetShape({ needleWeight: 2 }) });
    this.mover = new Mover(this.editor);
    this.flipper = new Flipper(this.editor);
    this.collapser = new Collapser(this.editor);
    this.splitter = new Splitter(this.editor);
    this.mendedAt = this.editor.clock;
  }

  /** Whether solids touch at a vertex, so that it cannot move. */
  isFrozen(v: number): boolean {
    return this.open.constraints.kinds[v] === VertexKind.frozen;
  }

  /** The lowest rating of the tets at a vertex. */
  worstAt(v: number): number {
    return this.mover.star.gather(v).worst;
  }

  /** The tets at a vertex. Where solids touch, they are only those of one. */
  tetsAt(v: number): number[] {
    return [...this.mover.star.gather(v).tets()].filter((t) => this.editor.isSolid(t));
  }

  /** Moves a wall vertex, if its tets stay above a rating or get no worse, and the sides stay in their envelope. */
  moveTop(v: number, point: Float64Array, floor: number): boolean {
    const { constraints } = this.open;
    const bound = Math.min(floor, this.worstAt(v));
    constraints.setKind(v, VertexKind.onWall);
    const hasMoved = this.mover.propose(v, point)?.commit(bound) ?? false;
    constraints.pin(v);
    return hasMoved;
  }

  /** Works once on each bad tet near which something has changed since the last time. */
  mend(): void {
    const { editor } = this;
    const since = this.mendedAt;
    this.mendedAt = editor.clock;
    for (const t of editor.tetsBelow(GOOD_RATING)) {
      if (editor.ratings[t] < GOOD_RATING && editor.lastChangeAt(t) > since) this.mendTet(t);
    }
  }

  private mendTet(t: number): void {
    const { editor } = this;
    const corners = editor.mesh.tets.slice(4 * t, 4 * t + 4);
    for (const v of corners) {
      this.mover.smooth(v, this.stepper, Infinity);
      if (editor.ratings[t] >= GOOD_RATING) return;
    }
    if (this.flipper.improve(t) || editor.ratings[t] >= POOR_RATING) return;
    if (corners.some((v) => this.collapser.removeIfBetter(v) >= 0)) return;
    for (let e = 0; e < 6; e++) {
      if (this.trySplit(t, corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]])) return;
    }
  }

  /** Splits an edge and smooths the new vertex. That frees a tet whose vertices are all held by the walls. */
  private trySplit(t: number, a: number, b: number): boolean {
    const { editor } = this;
    const before = editor.ratings[t];
    editor.beginTrial();
    const v = this.splitter.splitEdge(t, a, b, undefined, SPLIT_SETBACK * before);
    if (v >= 0 && this.mover.smooth(v, this.stepper, Infinity)) {
      this.mover.smooth(v, this.stepper, Infinity);
    }
    return editor.endTrial(v >= 0 && this.worstAt(v) > LEAST_GAIN * before);
  }
}

function holdAllButSides(
  constraints: Constraints,
  faces: RegionFace[],
  sideTags: boolean[],
  held: Held,
): void {
  sideTags.forEach((isSide, tag) => {
    if (tag > 0 && !isSide) constraints.fixFaces(tag);
  });
  for (const { role, corners } of faces) {
    if (role !== Role.side) for (const v of corners) constraints.pin(v);
  }
  held.points.forEach((isHeld, v) => {
    if (isHeld) constraints.pin(v);
  });
}
