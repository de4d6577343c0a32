import { basename, parse, relative, resolve } from 'node:path';

/** The names that an input may give its output, the shortest first. The last is its alone. */
function candidateNames(path: string, index: number, folder: string): string[] {
  const fileName = basename(path);
  const stem = parse(fileName.replace(/\.gz$/i, '')).name;
  const withFolders = relative(folder, resolve(folder, path))
    .replace(/[\\/:]/g, '_')
    .replace(/^[._]+/, '');
  return [stem, fileName, withFolders, `${fileName}.${index}`];
}

/** The places in a list of the names that occur twice or more. Some file systems ignore case. */
function clashesIn(names: string[]): number[] {
  const folded = names.map((name) => name.toLowerCase());
  const uses = new Map<string, number>();
  for (const name of folded) uses.set(name, (uses.get(name) ?? 0) + 1);
  return [...folded.keys()].filter((n) => uses.get(folded[n]) !== 1);
}

/**
 * An output is named after its input. Those that would clash keep the input's extension, and then
 * its path from the working folder too.
 */
export function outputNames(paths: string[], workingFolder: string): string[] {
  const candidates = paths.map((path, n) => candidateNames(path, n, workingFolder));
  for (;;) {
    const names = candidates.map(([shortest]) => shortest);
    const clashes = clashesIn(names);
    if (clashes.length === 0) return names;
    for (const n of clashes) {
      if (candidates[n].length > 1) candidates[n].shift();
    }
  }
}
