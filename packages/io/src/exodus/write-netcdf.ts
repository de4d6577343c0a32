import { TetkitError } from '@tetkit/core';
import { bytesOf, scalarOf, swapBytes } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';

/*
 * The classic netCDF format with 64-bit offsets, after Unidata's "NetCDF File Format Specifications":
 * a header of three lists, then each variable, big-endian and padded to four bytes.
 */

/** Bytes stand for characters. */
type Values = Uint8Array | Int32Array | Float32Array | Float64Array;
type Attributes = Record<string, string | Values>;

/** What marks the header's lists of dimensions, variables and attributes. */
export const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 };
const TYPE_CODES: Record<string, number> = { UInt8: 2, Int32: 4, Float32: 5, Float64: 6 };
/** A variable's size is stored in 32 bits. */
const MAX_VARIABLE_BYTES = 2 ** 32 - 4;
/** Values are turned big-endian this many bytes at a time. */
const STEP_BYTES = 1 << 20;

interface Variable {
  name: string;
  dimensions: string[];
  values: Values;
  attributes: Attributes;
}

const paddingOf = (bytes: number): number => -bytes & 3;
const paddedSize = ({ byteLength }: Values): number => byteLength + paddingOf(byteLength);

function writeValues(out: Writer, given: string | Values): void {
  const values = typeof given === 'string' ? new TextEncoder().encode(given) : given;
  out.number(values.length).numbers(values, scalarOf(values));
  out.numbers(new Uint8Array(paddingOf(values.byteLength)), 'UInt8');
}

function writeAttributes(out: Writer, attributes: Attributes): void {
  const entries = Object.entries(attributes);
  out.number(entries.length > 0 ? LIST_TAGS.attributes : 0).number(entries.length);
  for (const [name, values] of entries) {
    writeValues(out, name);
    out.number(TYPE_CODES[typeof values === 'string' ? 'UInt8' : scalarOf(values)]);
    writeValues(out, values);
  }
}

/** Collects a netCDF file that has at most one record. */
export class NetcdfFile {
  readonly attributes: Attributes = {};
  private readonly dimensions = new Map<string, number>();
  private readonly variables: Variable[] = [];
  private readonly recordDimension: string;

  constructor(recordDimension: string) {
    this.recordDimension = recordDimension;
    // The length 0 marks it, so no other dimension may be empty.
    this.dimensions.set(recordDimension, 0);
  }

  /** Declares a dimension, and returns its name. */
  dimension(name: string, length: number): string {
    this.dimensions.set(name, length);
    return name;
  }

  variable(name: string, dimensions: string[], values: Values, attributes: Attributes = {}): void {
    if (values.byteLength > MAX_VARIABLE_BYTES) {
      throw new TetkitError(
        'limit-exceeded',
        `the array ${name} is over netCDF's limit of 4 GiB; write VTU instead`,
      );
    }
    this.variables.push({ name, dimensions, values, attributes });
  }

  private isRecord({ dimensions }: Variable): boolean {
    return dimensions[0] === this.recordDimension;
  }

  private header(variables: Variable[], dataStart: number): Uint8Array {
    const out = new Writer(true, false);
    const hasRecord = variables.some((own) => this.isRecord(own) && own.values.length > 0);
    out.text('CDF\x02').number(hasRecord ? 1 : 0);
    out.number(LIST_TAGS.dimensions).number(this.dimensions.size);
    const ids = new Map<string, number>();
    for (const [name, length] of this.dimensions) {
      ids.set(name, ids.size);
      writeValues(out, name);
      out.number(length);
    }
    writeAttributes(out, this.attributes);
    out.number(LIST_TAGS.variables).number(variables.length);
    let start = dataStart;
    for (const { name, dimensions, values, attributes } of variables) {
      writeValues(out, name);
      writeValues(
        out,
        Int32Array.from(dimensions, (own) => ids.get(own) as number),
      );
      writeAttributes(out, attributes);
      // A record has a size even if there is none.
      const size = paddedSize(values) || values.BYTES_PER_ELEMENT;
      out.number(TYPE_CODES[scalarOf(values)]).number(size, 'UInt32').number(start, 'UInt64');
      start += size;
    }
    return out.take();
  }

  *write(): Chunks {
    // The record comes after all other data.
    const variables = this.variables.toSorted(
      (a, b) => Number(this.isRecord(a)) - Number(this.isRecord(b)),
    );
    yield this.header(variables, this.header(variables, 0).length);
    for (const { values } of variables) {
      const bytes = bytesOf(values);
      for (let at = 0; at < bytes.length; at += STEP_BYTES) {
        yield swapBytes(bytes.subarray(at, at + STEP_BYTES), values.BYTES_PER_ELEMENT);
      }
      yield new Uint8Array(paddingOf(bytes.length));
    }
  }
}
