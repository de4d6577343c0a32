import { FORMATS } from './jobs/formats.js';
import type { Dropped, Limits } from './jobs/protocol.js';
import { Runner } from './jobs/runner.js';
import { make, offerChoices, part } from './page/dom.js';
import { acceptFiles, offerDownload } from './page/files.js';
import { buildForm, type Refresh } from './page/form.js';
import { showError } from './page/results.js';
import { linkToSite, offerCopies } from './page/source.js';
import { Stage } from './page/stage.js';
import { buildSteps } from './page/steps.js';
import { PIPELINES, type PipelineName } from './pipelines/catalogue.js';
import { readSettings, writeSettings, type Settings } from './pipelines/controls.js';
import { editForPick, followPatches, startAfresh } from './workbench/edits.js';
import { placeOfStep } from './workbench/steps.js';

/** Browsers refuse more than a few changes of the URL a second. */
const URL_MILLISECONDS = 200;
const NAMES = Object.keys(PIPELINES) as PipelineName[];

let name = NAMES[0];
let settings: Settings = {};
let limits: Limits = {};
/** The user's files, and a number by which the worker knows that it has them already. */
let dropped = { files: [] as Dropped[], id: 0 };
let forms: Refresh[] = [];
/** Whether the picture is of the file that is open, and not of one before it. */
let showsOpenFile = false;
let startedAt = 0;
let urlTimer: ReturnType<typeof setTimeout> | undefined;

const stage = new Stage();
const links = NAMES.map((key) => {
  const { title, opening } = PIPELINES[key];
  return make('a', { href: opening ? `#${key}?${opening}` : `#${key}` }, title);
});

function refreshForms(): void {
  const paints = stage.scene?.paints ?? [];
  const offered = Object.fromEntries(paints.map(({ key, label }) => [key, label]));
  const known = {
    ...limits,
    colour: { offered, unused: paints.length < 2 },
    example: { unused: dropped.files.length > 0 },
  };
  for (const refresh of forms) refresh({ ...settings, colour: stage.paint?.key ?? '' }, known);
}

function setState(state: 'working' | 'done' | 'failed' | 'cancelled', status: string): void {
  document.body.dataset.state = state;
  part('working').hidden = state !== 'working';
  part('again').hidden = state !== 'cancelled';
  part('status').textContent = status;
  // The workbench's download must be the job that its steps and commands describe.
  part('save', HTMLButtonElement).disabled = state !== 'done';
  part('saving').hidden = name === 'file' || !stage.scene?.download;
}

const runner = new Runner({
  onStart() {
    startedAt = performance.now();
    showError();
    setState('working', 'Working…');
    part('stage-name').textContent = 'starting';
    part('progress').removeAttribute('value');
  },
  onNotice(notice) {
    if ('limits' in notice) {
      limits = { ...limits, ...notice.limits };
      return refreshForms();
    }
    part('stage-name').textContent = notice.progress.stage;
    part('progress', HTMLProgressElement).value = notice.progress.fraction || 0;
  },
  onAnswer(answer, isLatest) {
    if ('scene' in answer) {
      showsOpenFile = true;
      stage.show(answer.scene, answer.warnings, settings);
      refreshForms();
      setState('done', `Made in ${((performance.now() - startedAt) / 1000).toFixed(2)} s`);
    } else if ('error' in answer && isLatest) {
      showError(answer.error);
      setState('failed', stage.scene ? 'Failed; this is the last result.' : 'Failed.');
    }
  },
});

function run(buildsOnLast = false): void {
  const own = name === 'file' ? dropped : undefined;
  runner.run({ job: 'run', pipeline: name, settings, dropped: own }, buildsOnLast);
}

/** Settings are kept after the #, which a browser never sends to the server. */
function hashOf(pipeline: PipelineName, values: Settings): string {
  const { controls, view } = PIPELINES[pipeline];
  const query = writeSettings([...controls, ...view], values);
  return query ? `#${pipeline}?${query}` : `#${pipeline}`;
}

function apply(changes: Settings, buildsOnLast = false): void {
  settings = { ...settings, ...changes };
  const hash = hashOf(name, settings);
  links[NAMES.indexOf(name)].href = hash;
  clearTimeout(urlTimer);
  urlTimer = setTimeout(() => history.replaceState(null, '', hash), URL_MILLISECONDS);
  document.body.dataset.step = name === 'file' ? settings.step : '';
  if (PIPELINES[name].controls.some(({ key }) => key in changes)) run(buildsOnLast);
  else stage.restyle(settings);
  refreshForms();
}

/** Starts the workbench on another file. */
function begin(changes: Settings): void {
  showsOpenFile = false;
  limits = {};
  runner.cancel();
  stage.reset();
  apply({ ...startAfresh(), ...changes });
}

function change(key: string, value: string): void {
  if (name !== 'file') return apply({ [key]: value });
  if (key === 'example') return begin({ example: value });
  if (key === 'patches') return apply({ ...followPatches(settings, value), patches: value });
  if (key !== 'step') return apply({ [key]: value }, key === 'format');
  apply({ step: value, colour: 'auto' }, placeOfStep(value) >= placeOfStep(settings.step));
}

function readHash(hash: string): [PipelineName, Settings] {
  const [wanted, query = ''] = hash.slice(1).split(/\?(.*)/s);
  const pipeline = NAMES.find((key) => key === wanted) ?? NAMES[0];
  const { controls, view } = PIPELINES[pipeline];
  return [pipeline, readSettings([...controls, ...view], query)];
}

function open(hash: string): void {
  [name, settings] = readHash(hash);
  const { title, about, controls, steps, view } = PIPELINES[name];
  clearTimeout(urlTimer);
  limits = {};
  showsOpenFile = false;
  document.title = `${title} · tetkit`;
  Object.assign(document.body.dataset, { tab: name, step: steps ? settings.step : '' });
  for (const [n, link] of links.entries()) link.ariaCurrent = NAMES[n] === name ? 'page' : null;
  links[NAMES.indexOf(name)].href = hashOf(name, settings);
  part('about').textContent = about;
  part('spare').append(part('opener'), part('save'));
  forms = [
    steps
      ? buildSteps(part('controls'), steps, change)
      : buildForm(part('controls'), controls, change),
    buildForm(part('view-controls'), view, change),
  ];
  refreshForms();
  stage.viewer?.reset();
  runner.cancel();
  run();
}

function cancel(): void {
  if (document.body.dataset.state !== 'working') return;
  runner.cancel();
  setState('cancelled', stage.scene ? 'Cancelled; this is the last result.' : 'Cancelled.');
}

function takeFiles(files: Dropped[]): void {
  dropped = { files, id: dropped.id + 1 };
  // glTF has y up by its specification.
  const up = files.some((file) => /\.(glb|gltf)$/i.test(file.name)) ? 'y' : 'z';
  if (name === 'file') return begin({ up });
  const [, last] = readHash(links[NAMES.indexOf('file')].hash);
  const hash = hashOf('file', { ...last, ...startAfresh(), up });
  history.pushState(null, '', hash);
  open(hash);
}

stage.viewer?.onPick((pick, event) => {
  if (name !== 'file' || !showsOpenFile || !stage.scene) return;
  if (settings.step === 'mesh' && limits.sizes?.unused) return;
  const edit = editForPick(settings, pick, stage.scene.frame.radius, event.shiftKey);
  if (!edit) return;
  apply(edit.changes, true);
  // On a touch screen the keyboard would cover the model.
  const isTouch = event instanceof PointerEvent && event.pointerType === 'touch';
  const entry = edit.focus && !isTouch ? document.getElementsByName(edit.focus)[0] : undefined;
  entry?.focus();
  if (entry instanceof HTMLInputElement) entry.select();
});

const format = part('format', HTMLSelectElement);
offerChoices(format, FORMATS);
const onWarnings = stage.addWarnings.bind(stage);
offerDownload(part('download'), () => [stage.scene?.download, format.value], onWarnings);
offerDownload(part('save'), () => [stage.scene?.download, settings.format], onWarnings);
acceptFiles(takeFiles);
offerCopies();
linkToSite();
part('pipelines').append(...links);
part('cancel').onclick = cancel;
part('again').onclick = () => run();
addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') cancel();
});
addEventListener('hashchange', () => open(location.hash));
open(location.hash);
