export type Vec4 = readonly [number, number, number, number];
export type Size = readonly [width: number, height: number, depth: number];
export type Interval = readonly [low: number, high: number];

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/** The remainder of floored division, which is never negative. */
export function mod(value: number, size: number): number {
  return value - size * Math.floor(value / size);
}

export function frac(value: number): number {
  return value - Math.floor(value);
}

export function roundEven(value: number): number {
  return frac(value) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

export function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

export function vec4(channel: (index: number) => number): Vec4 {
  return [channel(0), channel(1), channel(2), channel(3)];
}

/** The whole numbers from `first` to `last`. */
export function range(first: number, last: number): number[] {
  const numbers: number[] = [];
  for (let value = first; value <= last; value++) numbers.push(value);
  return numbers;
}
