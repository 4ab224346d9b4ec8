// The loops on orbits are built twice: as they stand, and with f32 in the next line.
export type Real = f64;

/** Bytes in one number, and in a complex one for each lane. */
export const REAL: usize = sizeof<Real>();
export const POINT: usize = 32;
export const LANES: i32 = 16 / sizeof<Real>();

export function splat(value: f64): v128 {
  return v128.splat<Real>(value as Real);
}

export function loadSplat(address: usize): v128 {
  return v128.load_splat<Real>(address);
}

export function add(a: v128, b: v128): v128 {
  return v128.add<Real>(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return v128.sub<Real>(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return v128.mul<Real>(a, b);
}

/** a·b + c·d */
export function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** a·b − c·d */
export function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

export function storePoint(address: usize, re: v128, im: v128): void {
  v128.store(address, re);
  v128.store(address, im, 16);
}

export function addToPoint(address: usize, re: v128, im: v128): void {
  storePoint(address, add(v128.load(address), re), add(v128.load(address, 16), im));
}
