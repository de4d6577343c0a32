import type { Limits } from './jobs/protocol.js';
import { Runner } from './jobs/runner.js';
import { make, part } from './page/dom.js';
import { acceptFiles, offerDownloads } from './page/files.js';
import { buildForm, type Refresh } from './page/form.js';
import { showError, showLegend, showResults, showWarnings } from './page/results.js';
import { PIPELINES, type PipelineName } from './pipelines/catalogue.js';
import { readSettings, writeSettings, type Settings } from './pipelines/controls.js';
import type { Scene } from './scenes/scene.js';
import type { Look } from './viewer/panel-view.js';
import { Viewer } from './viewer/viewer.js';

/** Browsers refuse more than a few changes of the URL a second. */
const URL_MILLISECONDS = 200;
const NAMES = Object.keys(PIPELINES) as PipelineName[];

let name = NAMES[0];
let settings: Settings = {};
let limits: Limits = {};
let files: File[] = [];
let forms: Refresh[] = [];
let scene: Scene | undefined;
/** The cell that the user asked to look at. */
let singled: number | undefined;
let startedAt = 0;
let urlTimer: ReturnType<typeof setTimeout> | undefined;

/** Without WebGL there is no picture, but meshing and downloads still work. */
function openViewer(): Viewer | undefined {
  try {
    return new Viewer(part('canvas', HTMLCanvasElement));
  } catch {
    part('canvas').replaceWith(
      make('p', {}, 'This browser has no WebGL 2, so the mesh is not drawn.'),
    );
    return undefined;
  }
}

const viewer = openViewer();
const links = NAMES.map((key) => make('a', { href: `#${key}` }, PIPELINES[key].title));

const look = (): Look => ({
  axis: 'xyz'.indexOf(settings.axis),
  cut: Number(settings.cut) / 100,
  shrink: Number(settings.shrink ?? 0) / 100,
  byQuality: settings.colour === 'quality',
  singled,
});

function restyle(): void {
  viewer?.restyle(look());
  if (scene) showLegend(scene, look().byQuality);
}

function refreshForms(): void {
  for (const refresh of forms) refresh(settings, limits);
}

function setState(state: 'working' | 'done' | 'failed' | 'cancelled', status: string): void {
  document.body.dataset.state = state;
  part('working').hidden = state !== 'working';
  part('status').textContent = status;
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
      limits = notice.limits;
      return refreshForms();
    }
    part('stage-name').textContent = notice.progress.stage;
    part('progress', HTMLProgressElement).value = notice.progress.fraction || 0;
  },
  onAnswer(answer, isLatest) {
    if ('scene' in answer) {
      if (singled !== undefined) viewer?.reset();
      scene = answer.scene;
      singled = undefined;
      viewer?.show(scene, look());
      showResults(scene);
      showWarnings(answer.warnings);
      restyle();
      setState('done', `Made in ${((performance.now() - startedAt) / 1000).toFixed(2)} s`);
    } else if ('error' in answer && isLatest) {
      showError(answer.error);
      setState('failed', scene ? 'Failed; this is the last result.' : 'Failed.');
    }
  },
});

function run(): void {
  runner.run({ job: 'run', pipeline: name, settings, files: name === 'file' ? files : [] });
}

/** Settings are kept after the #, which a browser never sends to the server. */
function change(key: string, value: string): void {
  const { controls, view } = PIPELINES[name];
  settings = { ...settings, [key]: value };
  const query = writeSettings([...controls, ...view], settings);
  const hash = query ? `#${name}?${query}` : `#${name}`;
  links[NAMES.indexOf(name)].href = hash;
  clearTimeout(urlTimer);
  urlTimer = setTimeout(() => history.replaceState(null, '', hash), URL_MILLISECONDS);
  refreshForms();
  if (controls.some((control) => control.key === key)) return run();
  if (key === 'cut') singled = undefined;
  restyle();
}

function openFromUrl(): void {
  const [wanted, query = ''] = location.hash.slice(1).split(/\?(.*)/s);
  name = NAMES.find((key) => key === wanted) ?? NAMES[0];
  const { title, about, controls, view } = PIPELINES[name];
  clearTimeout(urlTimer);
  settings = readSettings([...controls, ...view], query);
  limits = {};
  document.title = `${title} · tetkit`;
  for (const [n, link] of links.entries()) link.ariaCurrent = NAMES[n] === name ? 'page' : null;
  part('about').textContent = about;
  part('drop').hidden = name !== 'file';
  forms = [
    buildForm(part('controls'), controls, change),
    buildForm(part('view-controls'), view, change),
  ];
  refreshForms();
  viewer?.reset();
  runner.cancel();
  run();
}

function cancel(): void {
  if (document.body.dataset.state !== 'working') return;
  runner.cancel();
  setState('cancelled', scene ? 'Cancelled; this is the last result.' : 'Cancelled.');
}

part('pipelines').append(...links);
part('cancel').onclick = cancel;
addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') cancel();
});
part('worst').onclick = () => {
  if (!scene?.worst) return;
  singled = scene.worst.cell;
  part('status').textContent = `Tet ${singled} has an angle of ${scene.worst.angle.toFixed(1)}°`;
  viewer?.approach(singled, look().axis);
  restyle();
};
part('reset').onclick = () => {
  singled = undefined;
  viewer?.reset();
  restyle();
};
acceptFiles((given) => {
  files = given;
  if (name === 'file') run();
  else location.href = links[NAMES.indexOf('file')].href;
});
offerDownloads(() => scene?.download);
addEventListener('hashchange', openFromUrl);
openFromUrl();
