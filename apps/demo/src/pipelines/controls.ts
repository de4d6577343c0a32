/** The value of each control, as it stands in the URL. */
export type Settings = Record<string, string>;

export type Control = {
  key: string;
  label: string;
  initial: string;
  /** Whether it applies. Default: always. */
  when?: (settings: Settings) => boolean;
  /** Whether it shares its line with the next. */
  isHalf?: boolean;
} & (
  | { kind: 'select' | 'steps'; choices: Record<string, string> }
  /** A slider. One that `isCostly` counts only once it is let go. */
  | { kind: 'range'; min: number; max: number; step: number; unit?: string; isCostly?: boolean }
  | { kind: 'text' | 'toggle' }
  /** A text that counts only once it is finished, by Enter or by leaving it. */
  | { kind: 'entry'; placeholder: string }
  /** A menu whose choices come with the result. */
  | { kind: 'offered' }
  /** The element of index.html whose id is the key. It has no value. */
  | { kind: 'slot' }
  /** Rows, whose value is JSON. `colouredBy` is the column by which they get the colours of patches. */
  | { kind: 'list'; columns: Column[]; add: string; hint?: string; colouredBy?: string }
);

export type ListControl = Extract<Control, { kind: 'list' }>;

/** The value of each column. */
export type Row = Record<string, string>;

/** A column of a list: a text, or else a menu. */
export interface Column {
  key: string;
  label: string | ((row: Row) => string);
  placeholder?: string;
  isCode?: boolean;
  choices?: Record<string, string>;
  /** The limit whose choices it offers. */
  offers?: string;
  when?: (row: Row) => boolean;
}

/** Some controls under a heading. */
export interface Step {
  key: string;
  title: string;
  about: string;
  /** A few words on what has been set. */
  summary: (settings: Settings) => string;
  controls: Control[];
}

export const OFF = '0';
export const ON = '1';

/** Choices that are shown as they are spelled. */
export function named(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

export const readRows = (value: string): Row[] => JSON.parse(value) as Row[];

export function isFilled(columns: Column[], row: Row): boolean {
  return columns.every(({ key, when }) => when?.(row) === false || row[key].trim() !== '');
}

function areRows(columns: Column[], value: string): boolean {
  const fits = (row: Row): boolean =>
    columns.every(
      ({ key, choices }) =>
        typeof row[key] === 'string' && (!choices || Object.hasOwn(choices, row[key])),
    );
  try {
    return readRows(value).every(fits);
  } catch {
    // It is no JSON, or no list of objects.
    return false;
  }
}

function allows(control: Control, value: string): boolean {
  if ('choices' in control) return Object.hasOwn(control.choices, value);
  if (control.kind === 'list') return areRows(control.columns, value);
  if (control.kind === 'toggle') return value === OFF || value === ON;
  if (control.kind !== 'range') return control.kind !== 'slot';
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
