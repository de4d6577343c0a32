import type { Warning } from '@tetkit/core';
import type { Dropped } from '../jobs/protocol.js';
import { Runner } from '../jobs/runner.js';
import type { Scene } from '../scenes/scene.js';
import { make, part } from './dom.js';
import { showError } from './results.js';

/** How long a download's bytes are kept, since a browser does not say when it has taken them. */
const KEEP_MILLISECONDS = 60_000;

/** The most names of files that the page lists. */
const MAX_NAMES = 4;

const byOwnName = (file: File): Dropped => ({ name: file.name, file });

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const all: FileSystemEntry[] = [];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((ok, fail) => reader.readEntries(ok, fail));
    if (some.length === 0) return all.sort((a, b) => (a.name < b.name ? -1 : 1));
    all.push(...some);
  }
}

/** A file, or those in a folder that are not hidden, each by its path. */
async function filesUnder(entry: FileSystemEntry): Promise<Dropped[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((ok, fail) =>
      (entry as FileSystemFileEntry).file(ok, fail),
    );
    return [{ name: entry.fullPath.slice(1), file }];
  }
  const entries = await entriesIn(entry as FileSystemDirectoryEntry);
  const visible = entries.filter(({ name }) => !name.startsWith('.'));
  return (await Promise.all(visible.map(filesUnder))).flat();
}

/** Scans come as folders of slices, and OpenFOAM cases as trees. */
async function filesDropped({ items, files }: DataTransfer): Promise<Dropped[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files].map(byOwnName);
  return (await Promise.all(entries.map(filesUnder))).flat();
}

/** Takes the files that are chosen, or dropped anywhere on the page. Clearing gives none. */
export function acceptFiles(take: (files: Dropped[]) => void): void {
  const input = part('files', HTMLInputElement);
  const names = part('file-names');
  const clear = part('clear');
  const promise = names.textContent;
  const { body } = document;
  function show(files: Dropped[]): void {
    const listed = files.slice(0, MAX_NAMES).map(({ name }) => name);
    if (files.length > MAX_NAMES) listed.push(`and ${files.length - MAX_NAMES} more`);
    names.textContent = listed.join(', ') || promise;
    clear.hidden = files.length === 0;
    take(files);
  }
  input.onchange = () => {
    const files = Array.from(input.files ?? [], byOwnName);
    // The same file may be chosen again after it has been edited.
    input.value = '';
    if (files.length > 0) show(files);
  };
  clear.onclick = () => {
    show([]);
    input.focus();
  };
  function followDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    body.classList.toggle('dragging', event.type === 'dragover');
    if (event.type !== 'drop') return;
    filesDropped(event.dataTransfer).then(
      (files) => (files.length > 0 ? show(files) : showError('the folder has no files')),
      (thrown: unknown) => showError(`the folder could not be read: ${String(thrown)}`),
    );
  }
  body.ondragover = followDrag;
  body.ondragleave = followDrag;
  body.ondrop = followDrag;
}

function save(file: File): void {
  const href = URL.createObjectURL(file);
  make('a', { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

/** Makes a button download a mesh. Writing has a worker of its own, so that it neither waits for a run nor stops one. */
export function offerDownload(
  button: HTMLElement,
  current: () => [download: Scene['download'], format: string],
  onWarnings: (warnings: Warning[]) => void,
): void {
  const writer = new Runner({
    onStart() {
      button.textContent = 'Writing…';
    },
    onNotice: () => undefined,
    onAnswer(answer) {
      button.textContent = 'Download';
      onWarnings(answer.warnings);
      showError('error' in answer ? answer.error : undefined);
      if ('file' in answer) save(answer.file);
    },
  });
  button.onclick = () => {
    const [download, format] = current();
    if (download) writer.run({ job: 'write', ...download, format });
  };
}
