import { WRITE_FORMATS } from '@tetkit/io';
import type { NamedBytes } from '../jobs/protocol.js';
import { Runner } from '../jobs/runner.js';
import type { Scene } from '../scenes/scene.js';
import { make, part } from './dom.js';
import { showError, showWarnings } from './results.js';

/** How long a download's bytes are kept, since a browser does not say when it has taken them. */
const KEEP_MILLISECONDS = 60_000;

/** Takes the files that are chosen, or dropped anywhere on the page. */
export function acceptFiles(take: (files: File[]) => void): void {
  const input = part('files', HTMLInputElement);
  const { body } = document;
  const receive = (list?: FileList | null): void => {
    const files = Array.from(list ?? []);
    // The same file may be chosen again after it has been edited.
    input.value = '';
    if (files.length === 0) return;
    part('file-names').textContent = files.map(({ name }) => name).join(', ');
    take(files);
  };
  input.onchange = () => receive(input.files);
  const followDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    body.classList.toggle('dragging', event.type === 'dragover');
    if (event.type === 'drop') receive(event.dataTransfer.files);
  };
  body.ondragover = followDrag;
  body.ondragleave = followDrag;
  body.ondrop = followDrag;
}

function save({ name, bytes }: NamedBytes): void {
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

/** TetGen's files all come with `node`, and an OpenFOAM case is a tree of folders, which a browser cannot save. */
const NOT_OFFERED = ['ele', 'face', 'foam'];

/** Writing has a worker of its own, so that a download neither waits for a run nor stops one. */
export function offerDownloads(current: () => Scene['download']): void {
  const format = part('format', HTMLSelectElement);
  const button = part('download', HTMLButtonElement);
  format.append(
    ...WRITE_FORMATS.filter((name) => !NOT_OFFERED.includes(name)).map((value) =>
      make('option', { value }, `.${value}`),
    ),
  );
  const writer = new Runner({
    onStart() {
      button.textContent = 'Writing…';
    },
    onNotice: () => undefined,
    onAnswer(answer) {
      button.textContent = 'Download';
      showWarnings(answer.warnings);
      showError('error' in answer ? answer.error : undefined);
      if ('files' in answer) answer.files.forEach(save);
    },
  });
  button.onclick = () => {
    const download = current();
    if (download) {
      writer.run({ job: 'write', mesh: download.mesh, name: `${download.name}.${format.value}` });
    }
  };
}
