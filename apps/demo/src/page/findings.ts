import type { Vec3 } from '@tetkit/core';
import { css } from '../scenes/colours.js';
import type { Finding, Scene } from '../scenes/scene.js';
import type { Pin, Viewer } from '../viewer/viewer.js';
import { make, part } from './dom.js';
import { placesIn } from './places.js';
import { sentence } from './results.js';

const WARNING_COLOUR = 0xa85f00;

function badge(number: number, { colour = WARNING_COLOUR }: Finding): HTMLElement {
  const element = make('span', { className: 'badge' }, String(number));
  element.style.background = css(colour);
  return element;
}

/** Lists the defects and warnings of a scene by number, and pins each number to the model. */
export function showFindings(scene: Scene | undefined, warnings: Finding[], viewer?: Viewer): void {
  const all = [...(scene?.defects ?? []), ...warnings];
  const findings = [...new Map(all.map((finding) => [finding.message, finding])).values()];
  const pins: Pin[] = [];
  const items = findings.map((finding, n) => {
    const places: Vec3[] = scene ? placesIn(finding.message, scene.frame) : [];
    pins.push(...places.map((point) => ({ point, element: badge(n + 1, finding) })));
    const head = make('div', {}, badge(n + 1, finding), make('code', {}, finding.code));
    if (viewer && places.length > 0) {
      const ariaLabel = `Show finding ${n + 1} on the model`;
      head.append(make('button', { ariaLabel, onclick: () => viewer.visit(places[0]) }, 'Show'));
    }
    return make('li', {}, head, sentence(finding.message));
  });
  part('warnings').replaceChildren(...items);
  part('all-clear').textContent = scene?.allClear ?? '';
  part('all-clear').hidden = findings.length > 0 || !scene?.allClear;
  if (!viewer) return;
  part('pins').replaceChildren(...pins.map(({ element }) => element));
  viewer.showPins(pins);
}
