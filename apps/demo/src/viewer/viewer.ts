import type { Vec3 } from '@tetkit/core';
import { PerspectiveCamera, Raycaster, Vector2, Vector3, WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Scene } from '../scenes/scene.js';
import { aimCompass } from './compass.js';
import { PanelView, type Look, type Pick } from './panel-view.js';
import { HOME, turnUp, UP } from './pose.js';

const FIELD_OF_VIEW = 28;
/** How far an arrow key turns the camera, in radians. */
const TURN = 0.15;
/** How far an arrow key with Shift moves the camera, as a share of its distance. */
const SLIDE = 0.015;
/** A pointer that moves fewer pixels than this between going down and up has clicked, not dragged. */
const CLICK_PIXELS = 5;

/** An element that is kept over a point of the model. */
export interface Pin {
  element: HTMLElement;
  point: Vec3;
}

/** Draws the panels of a scene in rows of two through one camera, and only when something has changed. */
export class Viewer {
  private readonly canvas: HTMLCanvasElement;
  private readonly compass: Element | null;
  private readonly renderer: WebGLRenderer;
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly orbit: OrbitControls;
  private scene?: Scene;
  private views: PanelView[] = [];
  private main?: PanelView;
  private pins: Pin[] = [];
  private up = 2;
  private pendingLook?: Look;
  private isScheduled = false;

  constructor(canvas: HTMLCanvasElement, compass: Element | null) {
    this.compass = compass;
    this.canvas = canvas;
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.setScissorTest(true);
    this.camera.up.copy(UP);
    this.orbit = new OrbitControls(this.camera, canvas);
    this.orbit.maxDistance = 20;
    this.orbit.addEventListener('change', () => this.schedule());
    canvas.addEventListener('keydown', (event) => this.steer(event));
    canvas.addEventListener('webglcontextrestored', () => this.schedule());
    new ResizeObserver(() => this.schedule()).observe(canvas);
    this.reset();
  }

  /** Calls back when the model is clicked, or when Enter is pressed with the model in the middle of the picture. */
  onPick(take: (pick: Pick, event: PointerEvent | KeyboardEvent) => void): void {
    const { canvas } = this;
    const pickAt = (x: number, y: number, event: PointerEvent | KeyboardEvent): void => {
      if (this.views.length !== 1) return;
      const ray = new Raycaster();
      ray.setFromCamera(new Vector2(x, y), this.camera);
      const pick = this.views[0].pick(ray);
      if (pick) take(pick, event);
    };
    let down: PointerEvent | undefined;
    canvas.addEventListener('pointerdown', (event) => {
      down = event.isPrimary && event.button === 0 ? event : undefined;
    });
    canvas.addEventListener('click', (event) => {
      if (!down || Math.hypot(event.x - down.x, event.y - down.y) >= CLICK_PIXELS) return;
      const { left, top, width, height } = canvas.getBoundingClientRect();
      pickAt((2 * (down.x - left)) / width - 1, 1 - (2 * (down.y - top)) / height, down);
    });
    canvas.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      pickAt(0, 0, event);
    });
  }

  showPins(pins: Pin[]): void {
    this.pins = pins;
    this.schedule();
  }

  show(scene: Scene, look: Look): void {
    for (const view of this.views) view.dispose();
    this.scene = scene;
    this.views = scene.panels.map((panel) => new PanelView(panel, scene.frame));
    this.main = this.views[scene.panels.findLastIndex(({ solid }) => solid)];
    this.restyle(look);
  }

  restyle(look: Look): void {
    this.pendingLook = look;
    this.up = look.up;
    this.schedule();
  }

  reset(): void {
    this.aim(new Vector3(), HOME);
  }

  /** Looks closely at a cell of the main panel, from the side that the cut opens. */
  approach(cell: number, axis: number): void {
    const solid = this.scene?.panels.findLast((panel) => panel.solid)?.solid;
    const view = this.main;
    if (!solid || !view) return;
    const centre = view.place(solid.centres, cell);
    const corners = [...solid.cells.subarray(solid.cellOffsets[cell], solid.cellOffsets[cell + 1])];
    const reach = Math.max(
      ...corners.map((point) => view.place(solid.points, point).distanceTo(centre)),
    );
    const turn = turnUp(this.up);
    const across = new Vector3().setComponent(axis, 1).applyQuaternion(turn);
    const offset = HOME.clone().addScaledVector(across, 3 * HOME.dot(across));
    this.aim(centre.applyQuaternion(turn), offset.setLength(Math.min(20 * reach, HOME.length())));
  }

  /** Looks at a point of the model from outside, at half the usual distance. */
  visit(point: Vec3): void {
    const target = this.main?.locate(point);
    if (!target) return;
    const offset = HOME.clone().setLength(0.1).add(target);
    this.aim(target, offset.setLength(HOME.length() / 2));
  }

  private aim(target: Vector3, offset: Vector3): void {
    this.orbit.target.copy(target);
    this.camera.position.copy(target).add(offset);
    this.orbit.update();
    this.schedule();
  }

  private steer(event: KeyboardEvent): void {
    const { target } = this.orbit;
    const offset = this.camera.position.clone().sub(target);
    const across = offset.clone().cross(UP).normalize();
    const tilt = offset.angleTo(UP);
    const moves: Record<string, (() => Vector3) | undefined> = {
      ArrowLeft: () => offset.applyAxisAngle(UP, TURN),
      ArrowRight: () => offset.applyAxisAngle(UP, -TURN),
      ArrowUp: () => offset.applyAxisAngle(across, tilt < Math.PI - 1.1 * TURN ? -TURN : 0),
      ArrowDown: () => offset.applyAxisAngle(across, tilt > 1.1 * TURN ? TURN : 0),
      '+': () => offset.multiplyScalar(0.8),
      '=': () => offset.multiplyScalar(0.8),
      '-': () => offset.multiplyScalar(1.25),
      Home: () => {
        target.set(0, 0, 0);
        return HOME;
      },
    };
    const move = moves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (event.shiftKey && event.key.startsWith('Arrow')) {
      const isSideways = event.key === 'ArrowLeft' || event.key === 'ArrowRight';
      const sign = event.key === 'ArrowLeft' || event.key === 'ArrowDown' ? -1 : 1;
      const step = new Vector3().setFromMatrixColumn(this.camera.matrix, isSideways ? 0 : 1);
      return this.aim(target.addScaledVector(step, sign * SLIDE * offset.length()), offset);
    }
    this.aim(target, move());
  }

  private schedule(): void {
    if (!this.isScheduled) requestAnimationFrame(() => this.draw());
    this.isScheduled = true;
  }

  /** Makes the triangles of each panel afresh. The browser tests read their number and the time taken. */
  private updateViews(look: Look): void {
    const { views } = this;
    const start = performance.now();
    for (const view of views) {
      view.update(view === this.main ? look : { ...look, singled: undefined, paint: undefined });
    }
    performance.clearMeasures('cut');
    performance.measure('cut', { start });
    this.canvas.dataset.triangles = String(views.reduce((sum, view) => sum + view.triangles, 0));
  }

  private draw(): void {
    const { canvas, renderer, camera, views } = this;
    this.isScheduled = false;
    if (this.pendingLook) this.updateViews(this.pendingLook);
    this.pendingLook = undefined;
    const { clientWidth, clientHeight } = canvas;
    const rows = Math.max(1, Math.ceil(views.length / 2));
    const width = views.length > 1 ? clientWidth / 2 : clientWidth;
    const height = clientHeight / rows;
    const distance = this.orbit.getDistance();
    if (
      canvas.width !== Math.floor(clientWidth * devicePixelRatio) ||
      canvas.height !== Math.floor(clientHeight * devicePixelRatio)
    ) {
      renderer.setDrawingBufferSize(clientWidth, clientHeight, devicePixelRatio);
    }
    const aspect = width / height;
    Object.assign(camera, {
      aspect,
      zoom: Math.min(1, aspect),
      near: distance / 20,
      far: distance + 4,
    });
    camera.updateProjectionMatrix();
    views.forEach((view, n) => {
      const left = (n % 2) * width;
      const bottom = (rows - 1 - Math.floor(n / 2)) * height;
      renderer.setViewport(left, bottom, width, height);
      renderer.setScissor(left, bottom, width, height);
      renderer.render(view.world, camera);
    });
    this.placePins();
    if (this.compass) aimCompass(this.compass, camera, this.up);
  }

  private placePins(): void {
    for (const { element, point } of this.pins) {
      const place = this.views.length === 1 && this.main?.locate(point).project(this.camera);
      element.hidden = !place || place.toArray().some((x) => Math.abs(x) > 1);
      if (!place) continue;
      element.style.left = `${50 + 50 * place.x}%`;
      element.style.top = `${50 - 50 * place.y}%`;
    }
  }
}
