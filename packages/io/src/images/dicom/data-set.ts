import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import type { DataSet, parseDicom, readPart10Header } from 'dicom-parser';
import { Inflate } from 'fflate';
import { badFile, quote } from '../../bytes/errors.js';
import { pushInSteps, type Spend } from '../../bytes/inflate.js';
import { decodeText } from '../../bytes/text.js';
import { joinChunks } from '../../bytes/writer.js';
import { hasPreamble, isDicom } from '../slices.js';

/** The attributes of PS3.6 that are read, as the library spells their tags. */
const TAGS = {
  TransferSyntaxUID: 'x00020010',
  ImageType: 'x00080008',
  SeriesDescription: 'x0008103e',
  SliceThickness: 'x00180050',
  SpacingBetweenSlices: 'x00180088',
  SeriesInstanceUID: 'x0020000e',
  SeriesNumber: 'x00200011',
  InstanceNumber: 'x00200013',
  ImagePositionPatient: 'x00200032',
  ImageOrientationPatient: 'x00200037',
  PlanePositionSequence: 'x00209113',
  PlaneOrientationSequence: 'x00209116',
  SamplesPerPixel: 'x00280002',
  NumberOfFrames: 'x00280008',
  Rows: 'x00280010',
  Columns: 'x00280011',
  PixelSpacing: 'x00280030',
  BitsAllocated: 'x00280100',
  BitsStored: 'x00280101',
  HighBit: 'x00280102',
  PixelRepresentation: 'x00280103',
  RescaleIntercept: 'x00281052',
  RescaleSlope: 'x00281053',
  PixelMeasuresSequence: 'x00289110',
  PixelValueTransformationSequence: 'x00289145',
  GridFrameOffsetVector: 'x3004000c',
  DoseGridScaling: 'x3004000e',
  SharedFunctionalGroupsSequence: 'x52009229',
  PerFrameFunctionalGroupsSequence: 'x52009230',
  PixelData: 'x7fe00010',
};

export type Attribute = keyof typeof TAGS;

/** The transfer syntaxes that can be decoded. */
export const SYNTAXES = {
  implicit: '1.2.840.10008.1.2',
  explicit: '1.2.840.10008.1.2.1',
  deflated: '1.2.840.10008.1.2.1.99',
  bigEndian: '1.2.840.10008.1.2.2',
  runLength: '1.2.840.10008.1.2.5',
};

/** The attributes of a file, or of an item of one of its sequences. */
export class Attributes {
  /** All the bytes that the offsets of elements count in. */
  readonly file: Uint8Array;
  private readonly dataSet: DataSet;

  constructor(dataSet: DataSet) {
    this.dataSet = dataSet;
    this.file = dataSet.byteArray as Uint8Array;
  }

  element(name: Attribute): DataSet['elements'][string] | undefined {
    return this.dataSet.elements[TAGS[name]];
  }

  /** The bytes of a value, or as many of them as the file has. */
  bytes(name: Attribute): Uint8Array {
    const { dataOffset = 0, length = 0 } = this.element(name) ?? {};
    return this.file.subarray(dataOffset, dataOffset + length);
  }

  text(name: Attribute): string {
    return decodeText(this.bytes(name)).replaceAll('\0', '').trim();
  }

  /** An unsigned short. */
  count(name: Attribute): number | undefined {
    return this.bytes(name).length === 2 ? this.dataSet.uint16(TAGS[name]) : undefined;
  }

  /** The numbers of a decimal string, which must be `length` many unless it is empty. */
  numbers(name: Attribute, length: number): number[] | undefined {
    const text = this.text(name);
    if (text === '') return undefined;
    const numbers = text.split('\\').map((word) => Number(word.trim() || NaN));
    if (numbers.length === length && numbers.every(Number.isFinite)) return numbers;
    throw badFile(
      `its ${name} must be ${length === 1 ? 'a number' : `${length} numbers`}, not ${quote(text)}`,
    );
  }

  item(name: Attribute, index = 0): Attributes | undefined {
    const dataSet = this.element(name)?.items?.[index]?.dataSet;
    return dataSet && new Attributes(dataSet);
  }
}

function inflate(data: Uint8Array, spend: Spend): Uint8Array {
  const chunks: Uint8Array[] = [];
  const stream = new Inflate((chunk) => {
    spend(chunk.length);
    chunks.push(chunk);
  });
  pushInSteps(stream, data);
  return joinChunks(chunks);
}

/** The library throws strings, errors, and objects that hold either. */
function reasonOf(thrown: unknown): string {
  const isWrapped = typeof thrown === 'object' && thrown !== null && 'exception' in thrown;
  return messageOf(isWrapped ? thrown.exception : thrown).replace(/^.*: /s, '');
}

export interface DicomParser {
  parseDicom: typeof parseDicom;
  readPart10Header: typeof readPart10Header;
}

/** The attributes of a file, and how its pixels are encoded. */
export function parseFile(
  parser: DicomParser,
  bytes: Uint8Array,
  spend: Spend,
): { attributes: Attributes; syntax: string } {
  if (!isDicom(bytes)) throw badFile('it does not begin as a DICOM file does');
  try {
    // Without a header, two letters after the first tag are its explicit type.
    const isExplicit = /^[A-Z]{2}$/.test(String.fromCharCode(bytes[4], bytes[5]));
    const bareSyntax = isExplicit ? SYNTAXES.explicit : SYNTAXES.implicit;
    const syntax = hasPreamble(bytes)
      ? new Attributes(parser.readPart10Header(bytes)).text('TransferSyntaxUID')
      : bareSyntax;
    const dataSet = parser.parseDicom(bytes, {
      TransferSyntaxUID: syntax,
      inflater: (whole, start) => inflate(whole.subarray(start), spend),
    });
    return { attributes: new Attributes(dataSet), syntax };
  } catch (thrown) {
    if (thrown instanceof TetkitError) throw thrown;
    throw badFile(`its attributes are damaged, or it is truncated: ${reasonOf(thrown)}`);
  }
}
