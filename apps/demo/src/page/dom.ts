/** A new element. Strings among its children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function makeSvg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** An element of index.html. */
export function part(id: string): HTMLElement;
export function part<T extends HTMLElement>(id: string, type: new () => T): T;
export function part(id: string, type = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${type.name} #${id}`);
}

/** Gives an entry a value, unless it was given that one last: the user may be typing in it. */
export function showText(input: HTMLInputElement, value: string): void {
  if (input.dataset.shown === value) return;
  input.dataset.shown = value;
  input.value = value;
}

/** Gives a menu its choices, unless it has them: it may be open. */
export function offerChoices(select: HTMLSelectElement, choices: Record<string, string>): void {
  const entries = Object.entries(choices);
  const offered = [...select.options].map(({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(offered) === JSON.stringify(entries)) return;
  select.replaceChildren(...entries.map(([value, text]) => make('option', { value }, text)));
}
