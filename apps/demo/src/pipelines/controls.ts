/** The value of each control, as it stands in the URL. */
export type Settings = Record<string, string>;

export type Control = {
  key: string;
  label: string;
  initial: string;
  /** Whether it applies. Default: always. */
  when?: (settings: Settings) => boolean;
} & (
  | { kind: 'select' | 'steps'; choices: Record<string, string> }
  | { kind: 'range'; min: number; max: number; step: number; unit?: string }
  | { kind: 'text' | 'toggle' }
);

export const OFF = '0';
export const ON = '1';

/** Choices that are shown as they are spelled. */
export function named(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

function allows(control: Control, value: string): boolean {
  if ('choices' in control) return Object.hasOwn(control.choices, value);
  if (control.kind !== 'range') return control.kind === 'text' || value === OFF || value === ON;
  const number = value.trim() === '' ? NaN : Number(value);
  return (
    number >= control.min &&
    number <= control.max &&
    (control.step !== 1 || Number.isInteger(number))
  );
}

/** The settings in a query. Those that are missing or impossible take their initial values. */
export function readSettings(controls: Control[], query: string): Settings {
  const given = new URLSearchParams(query);
  return Object.fromEntries(
    controls.map((control) => {
      const value = given.get(control.key);
      return [control.key, value !== null && allows(control, value) ? value : control.initial];
    }),
  );
}

/** The query of those settings that have been changed. */
export function writeSettings(controls: Control[], settings: Settings): string {
  const changed = controls.filter(({ key, initial }) => settings[key] !== initial);
  return new URLSearchParams(changed.map(({ key }) => [key, settings[key]])).toString();
}
