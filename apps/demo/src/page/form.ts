import type { Limits } from '../jobs/protocol.js';
import { OFF, ON, type Control, type Settings } from '../pipelines/controls.js';
import { make, offerChoices, part, showText } from './dom.js';
import { listWidget, type Widget } from './list-widget.js';

/** Brings some controls up to date with the settings. */
export type Refresh = (settings: Settings, limits: Limits) => void;

type Change = (value: string) => void;
type ChoiceControl = Extract<Control, { choices: unknown }>;
type RangeControl = Extract<Control, { kind: 'range' }>;

const classOf = ({ kind, isHalf }: Control): string => `control ${kind}${isHalf ? ' half' : ''}`;
const titleOf = ({ label }: Control): HTMLElement => make('span', {}, label);

function stepsWidget(control: ChoiceControl, change: Change): Widget {
  const radios = Object.keys(control.choices).map((value) =>
    make('input', { type: 'radio', name: control.key, value, onchange: () => change(value) }),
  );
  const labels = radios.map((radio) =>
    make('label', {}, radio, ` ${control.choices[radio.value]}`),
  );
  const legend = make('legend', {}, control.label);
  return {
    element: make('fieldset', { className: classOf(control) }, legend, ...labels),
    show(value) {
      for (const radio of radios) radio.checked = radio.value === value;
    },
  };
}

function selectWidget(control: ChoiceControl, change: Change): Widget {
  const options = Object.entries(control.choices).map(([value, text]) =>
    make('option', { value }, text),
  );
  const select = make('select', { name: control.key }, ...options);
  select.onchange = () => change(select.value);
  return {
    element: make('label', { className: classOf(control) }, titleOf(control), select),
    show(value, limits) {
      const fits = (choice: string): boolean =>
        limits[control.key]?.choices?.includes(choice) ?? true;
      for (const option of options) option.disabled = !fits(option.value);
      select.value = fits(value) ? value : control.initial;
    },
  };
}

function offeredWidget(control: Control, change: Change): Widget {
  const select = make('select', { name: control.key });
  select.onchange = () => change(select.value);
  return {
    element: make('label', { className: classOf(control) }, titleOf(control), select),
    show(value, limits) {
      offerChoices(select, limits[control.key]?.offered ?? {});
      select.value = value;
    },
  };
}

function inputOf({ key }: Control, type: string): HTMLInputElement {
  return make('input', { name: key, type, spellcheck: false });
}

function rangeWidget(control: RangeControl, change: Change): Widget {
  const input = inputOf(control, 'range');
  Object.assign(input, { min: control.min, step: control.step, id: `range-${control.key}` });
  const output = make('output', { ariaHidden: 'true' });
  function showValue(): void {
    output.value = input.value + (control.unit ?? '');
  }
  input.oninput = showValue;
  input.addEventListener(control.isCostly ? 'change' : 'input', () => change(input.value));
  const properties = { className: classOf(control), htmlFor: input.id };
  return {
    element: make('label', properties, titleOf(control), output, input),
    show(value, limits) {
      input.max = String(limits[control.key]?.max ?? control.max);
      if (control.isCostly) showText(input, value);
      else input.value = value;
      showValue();
    },
  };
}

function toggleWidget(control: Control, change: Change): Widget {
  const input = inputOf(control, 'checkbox');
  input.oninput = () => change(input.checked ? ON : OFF);
  return {
    element: make('label', { className: classOf(control) }, input, titleOf(control)),
    show(value) {
      input.checked = value === ON;
    },
  };
}

function textWidget(control: Control, change: Change): Widget {
  const input = inputOf(control, 'text');
  input.addEventListener(control.kind === 'entry' ? 'change' : 'input', () => change(input.value));
  return {
    element: make('label', { className: classOf(control) }, titleOf(control), input),
    show(value, limits) {
      if (control.kind === 'entry') {
        input.placeholder = limits[control.key]?.placeholder ?? control.placeholder;
      }
      showText(input, value);
    },
  };
}

function widgetOf(control: Control, change: Change): Widget {
  switch (control.kind) {
    case 'steps':
      return stepsWidget(control, change);
    case 'select':
      return selectWidget(control, change);
    case 'range':
      return rangeWidget(control, change);
    case 'toggle':
      return toggleWidget(control, change);
    case 'text':
    case 'entry':
      return textWidget(control, change);
    case 'offered':
      return offeredWidget(control, change);
    case 'list':
      return listWidget(control, change);
    case 'slot':
      return { element: part(control.key), show: () => undefined };
  }
}

/** Fills an element with controls. */
export function buildForm(
  parent: HTMLElement,
  controls: Control[],
  change: (key: string, value: string) => void,
): Refresh {
  const widgets = controls.map((control) =>
    widgetOf(control, (value) => change(control.key, value)),
  );
  parent.replaceChildren(...widgets.map(({ element }) => element));
  return (settings, limits) =>
    controls.forEach(({ key, when }, n) => {
      widgets[n].element.hidden = when?.(settings) === false || limits[key]?.unused === true;
      widgets[n].show(settings[key], limits);
    });
}
