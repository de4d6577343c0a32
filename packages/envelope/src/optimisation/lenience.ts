import type { Editor } from '@tetkit/editing';
import { FILLER } from '../insertion/background.js';
import { OPTIMISING } from './schedule.js';

/** The same editor, with filler that may be so many times worse than the tets that are kept. */
export function withLenience(editor: Editor, lenience: number): Editor {
  if (lenience <= editor.lenience) return editor;
  return editor.with({ filler: { label: FILLER, lenience } });
}

/**
 * The lenience at which the filler has no more tets below a bar than a share of the solids' number. The filler is not
 * refined, so it gets worse beside the tets that are. Most of the work would then go into tets that are dropped in the end.
 */
export function fairLenience(editor: Editor, bar: number, share: number): number {
  const bad = editor.tetsBelow(bar);
  const badFiller = bad.filter((t) => !editor.isSolid(t));
  const allowed = Math.floor(share * (bad.length - badFiller.length));
  if (badFiller.length <= allowed) return editor.lenience;
  const lenience = (editor.lenience * bar) / editor.ratings[badFiller[allowed]];
  return Math.max(editor.lenience, Math.min(OPTIMISING.mostLenience, lenience));
}
