import type { HybridMesh } from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { listNames, warnDropped } from '../losses.js';
import type { ReadOptions } from '../options.js';
import { Deck } from './deck.js';
import { expandIncludes, type Block } from './keyword-blocks.js';
import { newScope, type Scope } from './model.js';
import { placeInstance, readPlacement } from './place-instance.js';
import { readElements, readNodes } from './read-cells.js';
import { readSection, readSet, readSurface } from './read-sets.js';

/** Keywords that make or move nodes and elements; to skip one would give a wrong mesh. */
const GENERATORS = /^(ngen|nfill|ncopy|nmap|elgen|elcopy|system|import)$/;

/** Instances count as expansion. This is the cost of reading a block again, besides its text, so that empty ones are not free. */
const BLOCK_OVERHEAD_BYTES = 256;

type BlockReader = (deck: Deck, block: Block, scope: Scope) => void;

function refuseGenerator(deck: Deck, block: Block): void {
  // A *SYSTEM without data only goes back to the global axes.
  if (block.keyword === 'system' && !deck.text.more()) return;
  deck.refuse(block, `*${block.keyword.toUpperCase()}`);
}

/** Keywords may come in any order, so they are read in passes, each of which needs only those before it. */
const PASSES: [RegExp, BlockReader][] = [
  [GENERATORS, refuseGenerator],
  [/^node$/, readNodes],
  [/^element$/, readElements],
  [/^elset$/, readSet],
  [/^nset$/, readSet],
  [/^(solid|shell|cohesive|gasket)section$/, readSection],
  [/^surface$/, readSurface],
];

function readBlocks(deck: Deck, blocks: Block[], scope: Scope): void {
  for (const [keywords, read] of PASSES) {
    for (const block of blocks) {
      if (!keywords.test(block.keyword)) continue;
      deck.text.select(block.start, block.end);
      read(deck, block, scope);
    }
  }
}

/** A *PART or an *INSTANCE. */
interface Enclosure {
  head: Block;
  name: string;
  blocks: Block[];
}

/** Sorts the blocks into those of parts, those of instances, and the rest. */
function outline(
  deck: Deck,
  all: Block[],
): { top: Block[]; parts: Enclosure[]; instances: Enclosure[] } {
  const found = { top: [] as Block[], parts: [] as Enclosure[], instances: [] as Enclosure[] };
  let open: Enclosure | undefined;
  for (const block of all) {
    const { keyword, parameters } = block;
    if (open && keyword === `end${open.head.keyword}`) open = undefined;
    else if (open) open.blocks.push(block);
    else if (keyword === 'part' || keyword === 'instance') {
      open = { head: block, name: parameters.get('name') ?? '', blocks: [] };
      found[`${keyword}s`].push(open);
    } else found.top.push(block);
  }
  if (open) deck.fail(open.head, `this ${open.head.keyword} never ends; the file may be truncated`);
  return found;
}

/** The sets and surfaces that some blocks define, as "kind name" in lower case. */
function namesDefinedIn(blocks: Block[]): Set<string> {
  const names = blocks.flatMap(({ keyword, parameters }) => {
    if (/^(node|nset)$/.test(keyword)) return `node ${parameters.get('nset') ?? ''}`;
    if (/^(element|elset)$/.test(keyword)) return `element ${parameters.get('elset') ?? ''}`;
    if (keyword !== 'surface') return [];
    // A surface may become a set of either kind.
    return ['surface', 'node', 'element'].map((kind) => `${kind} ${parameters.get('name') ?? ''}`);
  });
  return new Set(names.map((name) => name.toLowerCase()));
}

/** The instances, each with the blocks of its part before its own. A file of parts with no assembly means each part once. */
function withParts(deck: Deck, instances: Enclosure[], parts: Enclosure[]): Enclosure[] {
  if (instances.length === 0) return parts;
  const byName = new Map(parts.map((part) => [part.name.toLowerCase(), part.blocks]));
  return instances.map((instance) => {
    const name = instance.head.parameters.get('part') ?? '';
    const part = byName.get(name.toLowerCase());
    if (!part && instance.blocks.length === 0) {
      deck.fail(instance.head, `there is no part ${quote(name)}`);
    }
    const blocks = [...(part ?? []), ...instance.blocks];
    for (const { start, end } of blocks) deck.spend(end - start + BLOCK_OVERHEAD_BYTES);
    return { ...instance, blocks };
  });
}

function instantiate(deck: Deck, { head, name, blocks }: Enclosure, scope: Scope): void {
  deck.instances.set(name.toLowerCase(), scope);
  const { points } = deck.model.builder;
  const first = points.length;
  readBlocks(deck, blocks, scope);
  const placement = head.keyword === 'instance' && readPlacement(deck, head);
  if (placement) placeInstance(points.data.subarray(first, points.length), placement);
}

function readDeck(deck: Deck, blocks: Block[]): void {
  const { top, parts, instances } = outline(deck, blocks);
  const placed = withParts(deck, instances, parts);
  const topScope = newScope((_, name) => name);
  const taken = namesDefinedIn(top);
  for (const instance of placed) {
    // The names within a lone instance go without its own, unless the assembly has them too.
    const scope = newScope((kind, name) =>
      placed.length > 1 || taken.has(`${kind} ${name.toLowerCase()}`)
        ? `${instance.name}.${name}`
        : name,
    );
    instantiate(deck, instance, scope);
  }
  readBlocks(deck, top, topScope);
}

function warnOfLosses(deck: Deck, options: ReadOptions): void {
  const { leftOut, overlong, lostSurfaces, missingSets } = deck;
  if (leftOut.size > 0) {
    const count = [...leftOut.values()].reduce((sum, more) => sum + more);
    options.onWarning?.({
      code: 'cells-dropped',
      message: `the elements of type ${listNames([...leftOut.keys()])}, ${count} in all, were left out: they have no shape that a mesh could hold`,
    });
  }
  if (overlong.length > 0) {
    const reason = 'the TYPE of their *ELEMENT has fewer';
    warnDropped(options, 'the last nodes of the elements', overlong.map(String), reason);
  }
  if (lostSurfaces.size > 0) {
    const reason = 'the file does not list them as elements with their sides';
    warnDropped(options, 'the faces of the surfaces', [...lostSurfaces], reason);
  }
  if (missingSets.length > 0) {
    warnDropped(options, 'the sections of', missingSets, 'there are no such element sets');
  }
}

export function readInp(file: Uint8Array, options: ReadOptions): HybridMesh {
  const { bytes, blocks } = expandIncludes(file, options, expansionBudget(file, options));
  const deck = new Deck(bytes, expansionBudget(bytes, options));
  readDeck(deck, blocks);
  if (deck.model.builder.pointCount === 0) {
    throw badFile('the file has no *NODE; is it really an Abaqus input file?');
  }
  warnOfLosses(deck, options);
  return deck.model.finish();
}
