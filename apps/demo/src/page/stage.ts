import type { Warning } from '@tetkit/core';
import type { Settings } from '../pipelines/controls.js';
import type { Paint, Scene } from '../scenes/scene.js';
import type { Look } from '../viewer/panel-view.js';
import { Viewer } from '../viewer/viewer.js';
import { make, part } from './dom.js';
import { showFindings } from './findings.js';
import { showLegend, showResults } from './results.js';

/** Without WebGL there is no picture, but meshing and downloads still work. */
function openViewer(): Viewer | undefined {
  try {
    return new Viewer(part('canvas', HTMLCanvasElement), document.getElementById('compass'));
  } catch {
    part('canvas').replaceWith(
      make('p', {}, 'This browser has no WebGL 2, so the mesh is not drawn.'),
    );
    return undefined;
  }
}

/** The last result: its picture, its legend, its figures and its warnings. */
export class Stage {
  readonly viewer = openViewer();
  scene?: Scene;
  private warnings: Warning[] = [];
  private settings: Settings = {};
  /** The cell that the user asked to look at. */
  private singled?: number;

  constructor() {
    part('worst').onclick = () => this.showWorst();
    part('reset').onclick = () => this.reset();
  }

  /** The colouring that was asked for, if the scene has it, or else the scene's first. */
  get paint(): Paint | undefined {
    const paints = this.scene?.paints;
    return paints?.find(({ key }) => key === this.settings.colour) ?? paints?.at(0);
  }

  show(scene: Scene, warnings: Warning[], settings: Settings): void {
    if (this.singled !== undefined) this.viewer?.reset();
    Object.assign(this, { scene, warnings, settings, singled: undefined });
    this.viewer?.show(scene, this.look());
    showResults(scene);
    showLegend(scene, this.paint);
    showFindings(scene, warnings, this.viewer);
  }

  /** Lists the warnings of a download after those of the mesh. */
  addWarnings(more: Warning[]): void {
    showFindings(this.scene, [...this.warnings, ...more], this.viewer);
  }

  restyle(settings: Settings): void {
    if (settings.cut !== this.settings.cut) this.singled = undefined;
    this.settings = settings;
    this.viewer?.restyle(this.look());
    if (this.scene) showLegend(this.scene, this.paint);
  }

  reset(): void {
    this.singled = undefined;
    this.viewer?.reset();
    this.restyle(this.settings);
  }

  private look(): Look {
    const { axis, cut, shrink = '0', up = 'z' } = this.settings;
    return {
      axis: 'xyz'.indexOf(axis),
      cut: Number(cut) / 100,
      shrink: Number(shrink) / 100,
      up: 'xyz'.indexOf(up),
      paint: this.paint,
      singled: this.singled,
    };
  }

  private showWorst(): void {
    const worst = this.scene?.worst;
    if (!worst) return;
    this.singled = worst.cell;
    part('status').textContent = `Tet ${worst.cell} has an angle of ${worst.angle.toFixed(1)}°`;
    this.viewer?.approach(worst.cell, this.look().axis);
    this.restyle(this.settings);
  }
}
