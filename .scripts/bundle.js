// npm cannot resolve `workspace:` dependencies, so users install one package, `tetkit`, which has the
// built packages in its folder `bundle`. Each file `bundle/<name>.js` passes one of them on as `tetkit/<name>`.
import {
  cpSync,
  existsSync,
  mkdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { publishedPackages, root } from './pnpm.js';

const placeOf = (bundle, { manifest }) => join(bundle, 'node_modules', manifest.name);

function writeEntry(bundle, { folder, manifest }) {
  if (!manifest.exports) return;
  for (const extension of ['.js', '.d.ts']) {
    writeFileSync(
      join(bundle, basename(folder) + extension),
      `export * from '${manifest.name}';\n`,
    );
  }
}

/** Makes the bundle that is packed, of copies. */
export function copyBundle() {
  const bundle = join(root, 'bundle');
  rmSync(bundle, { recursive: true, force: true });
  for (const entry of publishedPackages()) {
    for (const name of ['package.json', ...entry.manifest.files]) {
      cpSync(join(entry.folder, name), join(placeOf(bundle, entry), name), { recursive: true });
    }
    writeEntry(bundle, entry);
  }
}

/** Makes a bundle of links, which follow every later build. With it, a program in a clone can import `tetkit/<name>`. */
export function linkBundle(bundle = join(root, 'bundle')) {
  for (const entry of publishedPackages()) {
    const place = placeOf(bundle, entry);
    // What is there may be a copy that was packed, or a link into the clone that this one was copied from.
    if (existsSync(place) && realpathSync(place) === realpathSync(entry.folder)) continue;
    rmSync(place, { recursive: true, force: true });
    mkdirSync(dirname(place), { recursive: true });
    symlinkSync(entry.folder, place, 'junction');
    writeEntry(bundle, entry);
  }
}

/** Gives a folder the package `tetkit` as an install would, but in an instant. */
export function installInto(folder) {
  const installed = join(folder, 'node_modules/tetkit');
  linkBundle(join(installed, 'bundle'));
  cpSync(join(root, 'package.json'), join(installed, 'package.json'));
}
