import type { Limits } from '../jobs/protocol.js';
import { named, readRows, type Column, type ListControl, type Row } from '../pipelines/controls.js';
import { css, PALETTE } from '../scenes/colours.js';
import { make, offerChoices, showText } from './dom.js';

export interface Widget {
  element: HTMLElement;
  show: (value: string, limits: Limits) => void;
}

interface Part<Value> {
  element: HTMLElement;
  show: (value: Value, limits: Limits) => void;
}

/** What a column may hold, if it is a choice. A name that the mesh has lost stays on offer while its row has it. */
function choicesOf(
  { choices, offers }: Column,
  limits: Limits,
  value = '',
): Record<string, string> | undefined {
  if (offers === undefined) return choices;
  const names = limits[offers]?.choices ?? [];
  return named(value === '' || names.includes(value) ? names : [value, ...names]);
}

function cellOf(column: Column, name: string, change: (value: string) => void): Part<Row> {
  const { label, placeholder = '', isCode } = column;
  const field =
    (column.choices ?? column.offers)
      ? make('select')
      : make('input', { type: 'text', placeholder, spellcheck: false, autocomplete: 'off' });
  Object.assign(field, { name, required: true, className: isCode ? 'code' : '' });
  field.onchange = () => change(field.value);
  const title = make('span');
  const element = make('label', {}, title, field);
  return {
    element,
    show(row, limits) {
      const value = row[column.key];
      element.hidden = column.when?.(row) === false;
      title.textContent = typeof label === 'string' ? label : label(row);
      if (field instanceof HTMLInputElement) return showText(field, value);
      offerChoices(field, choicesOf(column, limits, value) ?? {});
      field.value = value;
    },
  };
}

/** A list whose rows can be added, edited and removed. Its entries are called `list.row.column`. */
export function listWidget(control: ListControl, change: (value: string) => void): Widget {
  const { key, label, columns, colouredBy } = control;
  let rows: Row[] = [];
  let known: Limits = {};
  let parts: Part<Row>[] = [];
  const list = make('ol');
  const add = make('button', { className: 'add', id: `add-${key}` }, `+ ${control.add}`);
  const commit = (next: Row[]): void => change(JSON.stringify(next));

  function rowOf(n: number): Part<Row> {
    const cells = columns.map((column) =>
      cellOf(column, `${key}.${n}.${column.key}`, (value) =>
        commit(rows.with(n, { ...rows[n], [column.key]: value })),
      ),
    );
    const ariaLabel = `Remove row ${n + 1} of ${label}`;
    const remove = make('button', { className: 'remove', ariaLabel, title: 'Remove' }, '×');
    remove.onclick = () => {
      commit(rows.toSpliced(n, 1));
      add.focus();
    };
    const element = make('li', {}, make('div', {}, ...cells.map((cell) => cell.element)), remove);
    return {
      element,
      show(row, limits) {
        for (const cell of cells) cell.show(row, limits);
        if (colouredBy === undefined) return;
        const names = [...new Set(rows.map((each) => each[colouredBy].trim()))];
        const place = names.indexOf(row[colouredBy].trim());
        element.style.borderLeftColor = css(PALETTE[place % PALETTE.length]);
      },
    };
  }

  function freshRow(): Row {
    const entries = columns.map((column): [string, string] => {
      const choices = Object.keys(choicesOf(column, known) ?? {});
      const isFree = (name: string): boolean => rows.every((row) => row[column.key] !== name);
      const first = (column.offers ? choices.find(isFree) : undefined) ?? choices.at(0);
      return [column.key, first ?? ''];
    });
    return { ...Object.fromEntries(entries), ...known[key]?.fresh };
  }

  add.onclick = () => {
    commit([...rows, freshRow()]);
    list.lastElementChild?.querySelector<HTMLElement>('input, select')?.focus();
  };
  const hint = make('small', { hidden: !control.hint }, control.hint ?? '');
  return {
    element: make(
      'fieldset',
      { className: 'control list' },
      make('legend', {}, label),
      hint,
      list,
      add,
    ),
    show(value, limits) {
      rows = readRows(value);
      known = limits;
      // Rows stay in the page while they last, so that an entry keeps the focus.
      for (const { element } of parts.slice(rows.length)) element.remove();
      parts = rows.map((_, n) => parts.at(n) ?? rowOf(n));
      list.append(...parts.slice(list.children.length).map(({ element }) => element));
      for (const [n, part] of parts.entries()) part.show(rows[n], limits);
    },
  };
}
