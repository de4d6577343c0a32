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
  const showsQuality = byQuality && worst !== undefined;
  const keys = showsQuality ? [QUALITY_KEY] : [];
  // Only the last panel can show quality, so any other keeps its own colours.
  if (!showsQuality || panels.length > 1) keys.push(...legend);
  part('legend').replaceChildren(...[...keys, ...notes].map(showKey));
}

const STRING_OR_KEYWORD = /('(?:\\.|[^'\n])*'|\b(?:import|from|const|let|new)\b)/;

function highlight(code: string): (HTMLElement | string)[] {
  // Splitting at a group puts what it matches in the odd places.
  return code.split(STRING_OR_KEYWORD).map((piece, n) => {
    if (n % 2 === 0) return piece;
    return make('span', { className: piece.startsWith("'") ? 'text' : 'keyword' }, piece);
  });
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
