import type { Limits } from '../jobs/protocol.js';
import { OFF, ON, type Control, type Settings } from '../pipelines/controls.js';
import { make } from './dom.js';

/** Brings some controls up to date with the settings. */
export type Refresh = (settings: Settings, limits: Limits) => void;

interface Widget {
  element: HTMLElement;
  show: (value: string, limit: Limits[string]) => void;
}

function widgetOf(control: Control, change: (value: string) => void): Widget {
  const { key: name, kind } = control;
  const className = `control ${kind}`;
  const title = make('span', {}, control.label);
  if (kind === 'steps') {
    const radios = Object.keys(control.choices).map((value) =>
      make('input', { type: 'radio', name, value, onchange: () => change(value) }),
    );
    const labels = radios.map((radio) =>
      make('label', {}, radio, ` ${control.choices[radio.value]}`),
    );
    return {
      element: make('fieldset', { className }, make('legend', {}, control.label), ...labels),
      show: (value) => radios.forEach((radio) => (radio.checked = radio.value === value)),
    };
  }
  if (kind === 'select') {
    const options = Object.entries(control.choices).map(([value, text]) =>
      make('option', { value }, text),
    );
    const select = make('select', { name, onchange: () => change(select.value) }, ...options);
    return {
      element: make('label', { className }, title, select),
      show(value, limit) {
        for (const option of options) {
          option.disabled = limit?.choices?.includes(option.value) === false;
        }
        select.value = limit?.choices?.includes(value) === false ? control.initial : value;
      },
    };
  }
  const input = make('input', {
    name,
    type: kind === 'toggle' ? 'checkbox' : kind,
    spellcheck: false,
  });
  input.oninput = () => change(kind !== 'toggle' ? input.value : input.checked ? ON : OFF);
  if (kind === 'range') {
    const output = make('output', { ariaHidden: 'true' });
    Object.assign(input, { min: control.min, step: control.step, id: `range-${name}` });
    return {
      element: make('label', { className, htmlFor: input.id }, title, output, input),
      show(value, limit) {
        Object.assign(input, { max: limit?.max ?? control.max, value });
        output.value = input.value + (control.unit ?? '');
      },
    };
  }
  return {
    element: make('label', { className }, ...(kind === 'toggle' ? [input, title] : [title, input])),
    show: (value) =>
      Object.assign(input, kind === 'toggle' ? { checked: value === ON } : { value }),
  };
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
      widgets[n].show(settings[key], limits[key]);
    });
}
