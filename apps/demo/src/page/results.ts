import { css } from '../scenes/colours.js';
import type { Key, Paint, Scene } from '../scenes/scene.js';
import { make, part } from './dom.js';
import { showFigure } from './figures.js';
import { showSource } from './source.js';

function showKey({ name, colours, from }: Key): HTMLElement {
  const swatch = make('i', { className: from ? 'ramp' : '', hidden: colours.length === 0 });
  swatch.style.background = from
    ? `linear-gradient(90deg, ${colours.map(css).join()})`
    : colours.map(css).join();
  return make('li', {}, from ?? '', swatch, name);
}

export function showLegend({ legend = [], notes = [] }: Scene, paint?: Paint): void {
  part('legend').replaceChildren(...[...(paint?.legend ?? []), ...legend, ...notes].map(showKey));
}

/** Everything of a scene that is not drawn on the canvas. */
export function showResults(scene: Scene): void {
  const { panels, facts, figures, worst } = scene;
  part('captions').replaceChildren(...panels.map(({ caption = '' }) => make('span', {}, caption)));
  part('facts').replaceChildren(
    ...facts.map(([name, value]) => make('div', {}, make('dt', {}, name), make('dd', {}, value))),
  );
  part('figures').replaceChildren(...figures.map(showFigure));
  part('worst').hidden = !worst;
  showSource(scene);
}

/** A message with a capital, unless it starts with the name of a file. */
export function sentence(message: string): string {
  return message.replace(/^[a-z](?=[a-z']*[ ,])/, (letter) => letter.toUpperCase());
}

export function showError(message?: string): void {
  Object.assign(part('error'), { hidden: !message, textContent: message && sentence(message) });
}
