import { TetkitError } from '@tetkit/core';
import { badFile } from './errors.js';
import type { Survey } from './survey.js';

/** IGES 5.3, section 2.2: a record has 80 columns. */
const RECORD_LENGTH = 80;
/** The column that holds the letter of a record's section, from 0. */
const SECTION_COLUMN = 72;
/** The width of a field of the directory and of the last record. */
const FIELD_WIDTH = 8;

const SOLID = 186;
/** Bounded and trimmed surfaces. */
const LOOSE_FACES = [143, 144];
/** The surfaces that are faces too when nothing else refers to them, and the shell and face of a B-rep. */
const OTHER_SURFACES = [108, 114, 118, 120, 122, 128, 140, 190, 192, 194, 196, 198, 510, 514];

/** The records of a file. Some writers put no line ends between them. */
function* recordsOf(bytes: Uint8Array): Generator<string> {
  const text = new TextDecoder('latin1').decode(bytes);
  const hasLines = /[\r\n]/.test(text.slice(0, 2 * RECORD_LENGTH));
  for (const [record] of text.matchAll(hasLines ? /[^\r\n]+/g : /.{1,80}/g)) yield record;
}

function fieldOf(record: string, index: number): string {
  return record.slice(FIELD_WIDTH * index, FIELD_WIDTH * (index + 1));
}

/** The last record counts the records of each section. */
function requireWhole(last: string | undefined, counts: Map<string, number>): void {
  if (last === undefined) throw badFile('the file has no Terminate section; it may be truncated');
  for (const [index, section] of [...'SGDP'].entries()) {
    const declared = Number(fieldOf(last, index).slice(1));
    const found = counts.get(section) ?? 0;
    // Writers often miscount the two sections of text, which hold no geometry.
    if (found >= declared || section === 'S' || section === 'G') continue;
    throw badFile(
      `section ${section} has ${found} of the lines that its last line counts; the file is damaged`,
    );
  }
}

/** Checks that an IGES file is whole, and counts its solids and faces. */
export function surveyIges(bytes: Uint8Array): Survey {
  const survey: Survey = {
    solids: [],
    looseFaces: 0,
    hasSurfaces: false,
    otherFiles: [],
    hasUnit: true,
  };
  const counts = new Map<string, number>();
  let last: string | undefined;
  for (const record of recordsOf(bytes)) {
    const section = record.charAt(SECTION_COLUMN);
    if (counts.size === 0 && (section === 'B' || section === 'C')) {
      throw new TetkitError(
        'unsupported',
        'the file is binary or compressed IGES; export it as plain IGES, or as STEP',
      );
    }
    if (counts.size === 0 && section !== 'S' && section !== 'G') {
      throw badFile('the file is not IGES: its first line has no "S" in column 73');
    }
    const count = (counts.get(section) ?? 0) + 1;
    counts.set(section, count);
    if (section === 'T') last = record;
    // An entity has two records in the directory.
    if (section !== 'D' || count % 2 === 0) continue;
    const type = Number(fieldOf(record, 0));
    const isIndependent = Number(fieldOf(record, 8).slice(2, 4)) === 0;
    if (type === SOLID) survey.solids.push({ name: '', faces: 0 });
    if (LOOSE_FACES.includes(type)) survey.looseFaces++;
    if (OTHER_SURFACES.includes(type) && isIndependent) survey.hasSurfaces = true;
  }
  requireWhole(last, counts);
  survey.hasSurfaces ||= survey.looseFaces > 0 || survey.solids.length === 0;
  return survey;
}
