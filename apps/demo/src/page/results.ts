import { css, QUALITY_KEY } from '../scenes/colours.js';
import type { Key, Scene } from '../scenes/scene.js';
import { make, part } from './dom.js';
import { showFigure } from './figures.js';

function showKey({ name, colours, from }: Key): HTMLElement {
  const swatch = make('i', { className: from ? 'ramp' : '' });
  swatch.style.background = from
    ? `linear-gradient(90deg, ${colours.map(css).join()})`
    : colours.map(css).join();
  return make('li', {}, from ?? '', swatch, name);
}

export function showLegend({ legend, notes = [], worst, panels }: Scene, byQuality: boolean): void {
  const cells = byQuality && worst ? [QUALITY_KEY, ...(panels.length > 1 ? legend : [])] : legend;
  part('legend').replaceChildren(...[...cells, ...notes].map(showKey));
}

function highlight(code: string): (HTMLElement | string)[] {
  return code
    .split(/('(?:\\.|[^'\n])*'|\b(?:import|from|const|let|new)\b)/)
    .map((piece, n) =>
      n % 2 ? make('span', { className: piece[0] === "'" ? 'text' : 'keyword' }, piece) : piece,
    );
}

/** Everything of a scene that is not drawn on the canvas. */
export function showResults({ panels, facts, figures, code, worst, download }: Scene): void {
  part('captions').replaceChildren(...panels.map(({ caption = '' }) => make('span', {}, caption)));
  part('facts').replaceChildren(
    ...facts.flatMap(([name, value]) => [make('dt', {}, name), make('dd', {}, value)]),
  );
  part('figures').replaceChildren(...figures.map(showFigure));
  part('code').replaceChildren(...highlight(code));
  part('worst').hidden = !worst;
  part('saving').hidden = !download;
}

export function showWarnings(warnings: string[]): void {
  part('warnings').replaceChildren(...[...new Set(warnings)].map((text) => make('li', {}, text)));
}

export function showError(message?: string): void {
  Object.assign(part('error'), {
    hidden: !message,
    textContent: message && message[0].toUpperCase() + message.slice(1),
  });
}
