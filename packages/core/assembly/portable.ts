// What portable kernels use of JavaScript. A typed array is just the address of its first entry.

export type Double = f64;

@unmanaged
export class Int8Array {
  @inline @operator('[]') get(index: i32): i32 {
    return load<i8>(changetype<usize>(this) + 1 * index);
  }
  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i8>(changetype<usize>(this) + 1 * index, value);
  }
}

@unmanaged
export class Uint8Array {
  @inline @operator('[]') get(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + 1 * index);
  }
  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + 1 * index, value);
  }
}

@unmanaged
export class Uint16Array {
  @inline @operator('[]') get(index: i32): i32 {
    return load<u16>(changetype<usize>(this) + 2 * index);
  }
  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<u16>(changetype<usize>(this) + 2 * index, value);
  }
}

@unmanaged
export class Int32Array {
  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * index);
  }
  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + 4 * index, value);
  }
}

@unmanaged
export class Float64Array {
  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * index);
  }
  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * index, value);
  }
}

/* eslint-disable @typescript-eslint/no-extraneous-class -- It stands in for JavaScript's own. */
@unmanaged
export class Math {
  @inline static sqrt(x: f64): f64 {
    return sqrt(x);
  }
  @inline static abs(x: f64): f64 {
    return abs(x);
  }
  @inline static max(first: f64, second: f64): f64 {
    return max(first, second);
  }
  @inline static imul(a: i32, b: i32): i32 {
    return a * b;
  }
}

export function lowestBit(bits: i32): i32 {
  return ctz(bits);
}
