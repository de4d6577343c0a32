import { boundingBox, cellShape, type Vec3 } from '@tetkit/core';
import {
  BufferGeometry,
  Color,
  Group,
  HemisphereLight,
  IcosahedronGeometry,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  MeshLambertMaterial,
  Scene as World,
  Vector3,
  type Raycaster,
} from 'three';
import { ALARM, PLAIN } from '../scenes/colours.js';
import type { Colouring, Panel, Scene, Solid } from '../scenes/scene.js';
import { Faces, Side } from './faces.js';
import { drawLines, type DrawnLines } from './lines.js';
import { facesCamera, turnUp } from './pose.js';
import { Slicer } from './slicer.js';

/** How a scene is drawn. */
export interface Look {
  axis: number;
  /** The share of the model that is kept, from 0 to 1. */
  cut: number;
  /** The share by which each cell is drawn smaller. */
  shrink: number;
  /** The axis of the model that points up. */
  up: number;
  /** Colours in place of the solid's own. */
  paint?: Colouring;
  /** A cell that is drawn with bold edges. The cut then passes through it, and its edges show through whatever still hides it. */
  singled?: number;
}

/** A place on the model that the user has pointed at, and the patch there. */
export interface Pick {
  point: Vec3;
  patch?: string;
}

/** A bit for each side of a face. */
const ALL_BOLD = 0b1111;
/** Two bits for each side of a triangle. */
const ALL_THIN = Side.thin * 0b010101;
const ballMaterial = new MeshLambertMaterial();

/** How often a ball's icosahedron is subdivided: the more balls, the coarser, to keep drawing quick. */
function ballDetail(balls: number): number {
  if (balls > 20_000) return 0;
  return balls > 1000 ? 1 : 3;
}

/** A bit for each side of a face that is drawn bold. */
function boldSidesOf(
  { boldSides }: Solid,
  cell: number,
  halfFace: number,
  singled?: number,
): number {
  if (singled === undefined) return boldSides?.[halfFace] ?? 0;
  return cell === singled ? ALL_BOLD : 0;
}

function styleOf(bold: number, side: number): number {
  return (bold >> side) & 1 ? Side.bold : Side.thin;
}

/** How to draw the sides of the triangle 0, k, k + 1 of a face's fan, two bits each. Those within the face are hidden. */
function fanSides(bold: number, k: number, lastCorner: number): number {
  const first = k === 1 ? styleOf(bold, 0) : Side.hidden;
  const third = k + 1 === lastCorner ? styleOf(bold, lastCorner) : Side.hidden;
  return first | (styleOf(bold, k) << 2) | (third << 4);
}

/** One panel of a scene, as three.js objects within the unit ball. */
export class PanelView {
  readonly world = new World();
  /** All that turns with the model. */
  private readonly model = new Group();
  private readonly panel: Panel;
  private readonly frame: Scene['frame'];
  private readonly faces: Faces;
  private readonly balls?: InstancedMesh;
  private readonly lines: DrawnLines[];
  private readonly cage = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ color: ALARM, depthTest: false }),
  );
  private slicer?: Slicer;
  private up = 2;

  constructor(panel: Panel, frame: Scene['frame']) {
    this.panel = panel;
    this.frame = frame;
    this.faces = new Faces(frame);
    this.lines = (panel.lines ?? [])
      .filter(({ points }) => points.length > 0)
      .map((lines) => drawLines(lines, frame));
    const light = new HemisphereLight(0xffffff, 0x777777, 3.2);
    light.position.set(0, -0.5, 1);
    this.world.add(light, this.model);
    this.model.add(this.faces.object, ...this.lines, this.cage);
    this.cage.renderOrder = 1;
    const dots = panel.dots?.radii.length;
    if (!dots) return;
    this.balls = new InstancedMesh(
      new IcosahedronGeometry(1, ballDetail(dots)),
      ballMaterial,
      dots,
    );
    this.balls.frustumCulled = false;
    this.model.add(this.balls);
  }

  get triangles(): number {
    return this.faces.triangles;
  }

  /** Point `n` of some points, within the unit ball. */
  place(points: Float64Array, n: number): Vector3 {
    return new Vector3()
      .fromArray(points, 3 * n)
      .sub(new Vector3(...this.frame.centre))
      .divideScalar(this.frame.radius);
  }

  /** Where a point of the model is in the world. */
  locate(point: ArrayLike<number>): Vector3 {
    return this.model.localToWorld(this.place(Float64Array.from(point), 0));
  }

  /** The first face that a ray meets. */
  pick(ray: Raycaster): Pick | undefined {
    const hit = ray.intersectObject(this.faces.object).at(0);
    if (!hit) return undefined;
    const { centre, radius } = this.frame;
    const { x, y, z } = this.model.worldToLocal(hit.point).multiplyScalar(radius);
    return {
      point: [centre[0] + x, centre[1] + y, centre[2] + z],
      patch: this.panel.solid?.patchNames?.[this.faces.tagOf(hit.faceIndex ?? 0)],
    };
  }

  update(look: Look): void {
    const { solid, sheet } = this.panel;
    if (look.up !== this.up) this.slicer = undefined;
    this.up = look.up;
    this.model.quaternion.copy(turnUp(look.up));
    this.model.updateMatrixWorld();
    this.faces.clear();
    const drawn = solid ? this.drawSolid(solid, look) : undefined;
    this.drawDots(drawn);
    if (sheet) this.drawSheet(sheet);
    this.outline(solid, look);
    this.faces.upload();
  }

  dispose(): void {
    this.faces.object.geometry.dispose();
    this.balls?.geometry.dispose();
    this.balls?.dispose();
    for (const { geometry, material } of [...this.lines, this.cage]) {
      geometry.dispose();
      material.dispose();
    }
  }

  private outline(solid: Solid | undefined, { singled, shrink }: Look): void {
    this.cage.visible = singled !== undefined;
    if (!solid || singled === undefined) return;
    const { points, cells, cellOffsets, cellTypes, centres } = solid;
    const ends = cellShape(cellTypes[singled])
      .edges.flat()
      .map((k) =>
        this.place(points, cells[cellOffsets[singled] + k]).lerp(
          this.place(centres, singled),
          shrink,
        ),
      );
    this.cage.geometry.setFromPoints(ends).computeBoundingSphere();
  }

  private drawSheet({ points, triangles, colours }: NonNullable<Panel['sheet']>): void {
    for (const [corner, point] of triangles.entries()) {
      const at = 3 * point;
      const colour = colours[Math.floor(corner / 3)];
      this.faces.addCorner(points[at], points[at + 1], points[at + 2], colour, ALL_THIN);
    }
  }

  /** The slicer for an axis, which is kept while only the cut moves. */
  private slicerAlong(solid: Solid, axis: number): Slicer {
    if (this.slicer?.axis === axis) return this.slicer;
    // The cut comes from the side that the camera starts on.
    const box = boundingBox(solid.points);
    const span = [box[axis], box[axis + 3]];
    if (!facesCamera(axis, this.up)) span.reverse();
    this.slicer = new Slicer(solid, axis, span);
    return this.slicer;
  }

  /** Returns a 1 for each point that was drawn. */
  private drawSolid(solid: Solid, { axis, cut, shrink, paint, singled }: Look): Uint8Array {
    const { points, cells, cellOffsets, centres, patches, isSmooth } = solid;
    const { on, colours } = paint ?? solid.colouring;
    const { faces } = this;
    const drawn = new Uint8Array(points.length / 3);
    const drawFace = (cell: number, halfFace: number, corners: readonly number[]): void => {
      const patch = patches?.[halfFace] ?? -1;
      const entry = on === 'patches' ? patch : cell;
      const colour = entry < 0 ? PLAIN : colours[entry];
      const bold = boldSidesOf(solid, cell, halfFace, singled);
      const last = corners.length - 1;
      for (let k = 1; k < last; k++) {
        const sides = isSmooth ? Side.hidden : fanSides(bold, k, last);
        for (let n = 0; n < 3; n++) {
          const point = cells[cellOffsets[cell] + corners[n === 0 ? 0 : k + n - 1]];
          const x = points[3 * point];
          const y = points[3 * point + 1];
          const z = points[3 * point + 2];
          drawn[point] = 1;
          faces.addCorner(
            x + shrink * (centres[3 * cell] - x),
            y + shrink * (centres[3 * cell + 1] - y),
            z + shrink * (centres[3 * cell + 2] - z),
            on === 'points' ? colours[point] : colour,
            sides,
            patch,
          );
        }
      }
    };
    const slicer = this.slicerAlong(solid, axis);
    const depth = singled === undefined ? cut : slicer.depths[singled];
    slicer.forEachFace(depth, shrink > 0, drawFace);
    return drawn;
  }

  private drawDots(drawn?: Uint8Array): void {
    const { balls } = this;
    const { dots } = this.panel;
    if (!balls || !dots) return;
    const { anchors, points, radii, colours } = dots;
    const matrix = new Matrix4();
    const colour = new Color();
    balls.count = 0;
    radii.forEach((size, n) => {
      if (anchors && !(drawn?.[anchors[2 * n]] && drawn[anchors[2 * n + 1]])) return;
      const radius = size / this.frame.radius;
      balls.setMatrixAt(
        balls.count,
        matrix.makeScale(radius, radius, radius).setPosition(this.place(points, n)),
      );
      balls.count++;
      balls.setColorAt(balls.count - 1, colour.set(colours[n]));
    });
    balls.instanceMatrix.needsUpdate = true;
    if (balls.instanceColor) balls.instanceColor.needsUpdate = true;
  }
}
