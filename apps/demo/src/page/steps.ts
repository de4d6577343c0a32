import type { Step } from '../pipelines/controls.js';
import { make } from './dom.js';
import { buildForm, type Refresh } from './form.js';

/** Fills an element with numbered steps, of which one is open. */
export function buildSteps(
  parent: HTMLElement,
  steps: Step[],
  change: (key: string, value: string) => void,
): Refresh {
  const sections = steps.map(({ key, title, about, controls }, n) => {
    const summary = make('small');
    const number = make('span', { className: 'number' }, String(n + 1));
    const heading = make('button', { id: `step-${key}` }, number, ` ${title} `, summary);
    heading.onclick = () => change('step', key);
    heading.setAttribute('aria-controls', `panel-${key}`);
    const form = make('div', { className: 'form' });
    const panel = make('div', { id: `panel-${key}` }, make('p', {}, about), form);
    const following = steps.at(n + 1);
    if (following) {
      const next = make('button', { className: 'next' }, `Next: ${following.title}`);
      next.onclick = () => {
        change('step', following.key);
        sections[n + 1].heading.focus();
      };
      panel.append(next);
    }
    const element = make('section', { className: 'step' }, make('h2', {}, heading), panel);
    return { element, heading, summary, panel, refresh: buildForm(form, controls, change) };
  });
  parent.replaceChildren(...sections.map(({ element }) => element));
  return (settings, limits) =>
    sections.forEach(({ heading, summary, panel, refresh }, n) => {
      const isOpen = steps[n].key === settings.step;
      heading.ariaExpanded = String(isOpen);
      panel.hidden = !isOpen;
      summary.textContent = steps[n].summary(settings);
      refresh(settings, limits);
    });
}
