/* The command line and the code under the picture, and the links to the rest of the site. */
import type { Scene } from '../scenes/scene.js';
import { make, part } from './dom.js';

/** How long a button says that it has copied. */
const NOTICE_MILLISECONDS = 1500;

const STRING_OR_KEYWORD =
  /('(?:\\.|[^'\\\n])*'|\b(?:import|from|const|let|new|await|for|of|return|type)\b)/;

function highlight(code: string): (HTMLElement | string)[] {
  // Splitting at a group puts what it matches in the odd places.
  return code.split(STRING_OR_KEYWORD).map((piece, n) => {
    if (n % 2 === 0) return piece;
    return make('span', { className: piece.startsWith("'") ? 'text' : 'keyword' }, piece);
  });
}

export function showSource({ code, command }: Scene): void {
  part('code').replaceChildren(...highlight(code));
  part('command').textContent = command ?? '';
  part('command-pane').hidden = !command;
}

/** A page that is not served securely has no clipboard, so there the text is selected instead. */
async function copy(text: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(text.textContent);
    return 'Copied';
  } catch {
    getSelection()?.selectAllChildren(text);
    return 'Selected: press Ctrl+C';
  }
}

export function offerCopies(): void {
  for (const id of ['command', 'code']) {
    const button = part(`copy-${id}`);
    button.onclick = async () => {
      button.textContent = await copy(part(id));
      setTimeout(() => button.replaceChildren('Copy'), NOTICE_MILLISECONDS);
    };
  }
}

/** In the site the page is in the folder `demo`, beside the manual. Served by itself, it says how to get that. */
export function linkToSite(): void {
  if (/\/demo\/[^/]*$/.test(location.pathname)) return;
  part('site').onclick = (event) => {
    if (!(event.target instanceof HTMLAnchorElement)) return;
    event.preventDefault();
    part('no-site', HTMLDialogElement).showModal();
  };
}
