import { PerspectiveCamera, Vector3, WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Scene } from '../scenes/scene.js';
import { PanelView, type Look } from './panel-view.js';

const FIELD_OF_VIEW = 28;
/** Where the camera starts, with the model in the unit ball. */
const HOME = new Vector3(0.5, -1, 0.55).setLength(4.2);
/** How far an arrow key turns the camera, in radians. */
const TURN = 0.15;
const UP = new Vector3(0, 0, 1);

/** Draws the panels of a scene side by side through one camera, and only when something has changed. */
export class Viewer {
  private readonly canvas: HTMLCanvasElement;
  private readonly renderer: WebGLRenderer;
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly orbit: OrbitControls;
  private scene?: Scene;
  private views: PanelView[] = [];
  private pendingLook?: Look;
  private isScheduled = false;

  constructor(canvas: HTMLCanvasElement) {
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

  show(scene: Scene, look: Look): void {
    for (const view of this.views) view.dispose();
    this.scene = scene;
    this.views = scene.panels.map((panel) => new PanelView(panel, scene.frame));
    this.restyle(look);
  }

  restyle(look: Look): void {
    this.pendingLook = look;
    this.schedule();
  }

  reset(): void {
    this.aim(new Vector3(), HOME);
  }

  /** Looks closely at a cell of the last panel, from the side that the cut opens. */
  approach(cell: number, axis: number): void {
    const solid = this.scene?.panels.at(-1)?.solid;
    const view = this.views.at(-1);
    if (!solid || !view) return;
    const centre = view.place(solid.centres, cell);
    const corners = [...solid.cells.subarray(solid.cellOffsets[cell], solid.cellOffsets[cell + 1])];
    const reach = Math.max(
      ...corners.map((point) => view.place(solid.points, point).distanceTo(centre)),
    );
    const offset = HOME.clone().setComponent(axis, 4 * HOME.getComponent(axis));
    this.aim(centre, offset.setLength(Math.min(20 * reach, HOME.length())));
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
      view.update(view === views.at(-1) ? look : { ...look, singled: undefined });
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
    const { clientWidth, clientHeight: height } = canvas;
    const width = clientWidth / views.length;
    const distance = this.orbit.getDistance();
    if (
      canvas.width !== Math.floor(clientWidth * devicePixelRatio) ||
      canvas.height !== Math.floor(height * devicePixelRatio)
    ) {
      renderer.setDrawingBufferSize(clientWidth, height, devicePixelRatio);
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
      renderer.setViewport(n * width, 0, width, height);
      renderer.setScissor(n * width, 0, width, height);
      renderer.render(view.world, camera);
    });
  }
}
