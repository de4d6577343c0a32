// Writes the public API of each built package to docs/api/, so that a change to it shows in a diff.
// With --check it writes nothing, and fails if a report is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { publishedPackages, root } from './pnpm.js';

const REPORTS = join(root, 'docs/api');

const libraries = publishedPackages().filter(({ manifest }) => manifest.exports);
const entryOf = ({ folder, manifest }) => join(folder, manifest.exports['.'].types);
const program = ts.createProgram(libraries.map(entryOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** What a name stands for, through any imports and exports. */
function targetOf(symbol) {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The names that a library exports. */
function exportsOf(library) {
  const entry = program.getSourceFile(entryOf(library));
  if (!entry) throw new Error(`${library.manifest.name} is not built; run npm run build`);
  return checker.getExportsOfModule(checker.getSymbolAtLocation(entry));
}

/** The statements that declare a symbol at the top level of one of our files. A function has one for each overload. */
function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter((node) => !node.getSourceFile().fileName.includes('/node_modules/'));
}

/** A statement without what its users cannot see: comments, private members, and the files of types. */
function print(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ +(private (?!constructor)|#private).*\n/gm, '')
    .replace(/import\(["'][^)]*\)\./g, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/** Adds to `found` each symbol of ours that a node mentions, and those that they mention, short of public ones. */
function addMentioned(node, publicSymbols, found) {
  const named = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  const symbol = named && targetOf(named);
  if (symbol && !publicSymbols.has(symbol) && !found.has(symbol)) {
    found.add(symbol);
    for (const statement of statementsOf(symbol)) addMentioned(statement, publicSymbols, found);
  }
  ts.forEachChild(node, (child) => addMentioned(child, publicSymbols, found));
}

/** The declarations of an exported name, and a note if it is exported otherwise than it is declared. */
function printExport(exported) {
  const target = targetOf(exported);
  const lines = statementsOf(target).map((statement) => `export ${print(statement)}`);
  if (lines.length === 0) throw new Error(`found no declaration of ${exported.name}`);
  if (exported.name !== target.name) lines.unshift(`// Exported as ${exported.name}.`);
  const isTypeOnly = exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
  if (isTypeOnly && target.flags & ts.SymbolFlags.Value) {
    lines.unshift('// Only its type is exported.');
  }
  return lines.join('\n');
}

const byName = (a, b) => a.name.localeCompare(b.name, 'en');
const codeBlock = (declarations) => `\`\`\`ts\n${declarations.join('\n\n')}\n\`\`\``;

function reportOf(library, publicSymbols) {
  const exported = exportsOf(library).sort(byName);
  const mentioned = new Set();
  for (const statement of exported.map(targetOf).flatMap(statementsOf)) {
    addMentioned(statement, publicSymbols, mentioned);
  }
  const hidden = [...mentioned].sort(byName).flatMap(statementsOf);
  const paragraphs = [
    `# The public API of ${library.manifest.name}`,
    '`npm run api` writes this file.',
    codeBlock(exported.map(printExport)),
  ];
  if (hidden.length > 0) {
    paragraphs.push('## Used above, but not exported', codeBlock(hidden.map(print)));
  }
  return `${paragraphs.join('\n\n')}\n`;
}

/** The text of each report, by the name of its file. */
function makeReports() {
  const publicSymbols = new Set(libraries.flatMap(exportsOf).map(targetOf));
  return new Map(
    libraries.map((library) => [
      `${basename(library.folder)}.md`,
      reportOf(library, publicSymbols),
    ]),
  );
}

function writeReports(reports) {
  rmSync(REPORTS, { recursive: true, force: true });
  mkdirSync(REPORTS);
  for (const [name, text] of reports) writeFileSync(join(REPORTS, name), text);
}

function checkReports(reports) {
  const names = existsSync(REPORTS) ? readdirSync(REPORTS) : [];
  const saved = new Map(names.map((name) => [name, readFileSync(join(REPORTS, name), 'utf8')]));
  const stale = [...new Set([...reports.keys(), ...names])].filter(
    (name) => reports.get(name) !== saved.get(name),
  );
  if (stale.length === 0) return;
  console.error(`The public API differs from docs/api: ${stale.join(', ')}.`);
  console.error('Run npm run api, see in the diff that nothing breaks, and commit the reports.');
  process.exitCode = 1;
}

if (process.argv.includes('--check')) checkReports(makeReports());
else writeReports(makeReports());
