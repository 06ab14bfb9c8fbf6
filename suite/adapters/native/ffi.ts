import { existsSync } from "node:fs";
import { resolve } from "node:path";
import koffi, { type LibraryHandle } from "koffi";
import { messageOf, UserError } from "../../user-error.js";

// Native calls run on koffi's own stack. Shader compilers count on as much as a main thread has.
koffi.config({ ...koffi.config(), sync_stack_size: 8 * 1024 * 1024 });

/** Pointers are bigints, and null is null. */
export type Pointer = bigint | null;
export type NativeFunction<Result = unknown> = (...values: unknown[]) => Result;
type TypeSpec = Parameters<typeof koffi.sizeof>[0];

/** Koffi unloads a library that is no longer referenced, which would leave its function addresses dangling. */
const loaded: LibraryHandle[] = [];

/** GL, EGL and OSMesa are `__stdcall` on 32-bit Windows only; 32-bit Linux would obey the keyword too. */
export function functionAt<Result>(address: unknown, result: string, parameters: TypeSpec[]): NativeFunction<Result> {
  const prototype =
    process.platform === "win32" ? koffi.proto("__stdcall", null, result, parameters) : koffi.proto(result, parameters);
  return koffi.decode(address, prototype);
}

export class SharedLibrary {
  private constructor(
    readonly name: string,
    private readonly handle: LibraryHandle,
  ) {
    loaded.push(handle);
  }

  /** The first of `names` that loads. Otherwise a `UserError` that ends with `advice`. */
  static load(names: readonly string[], advice: string, { global = false } = {}): SharedLibrary {
    const reasons: string[] = [];
    for (const name of names) {
      try {
        // Lazy, as a linked program would be: partial implementations have undefined symbols that they never call.
        return new SharedLibrary(name, koffi.load(name, { lazy: true, global }));
      } catch (error) {
        reasons.push(messageOf(error).replace("Failed to load shared library: ", ""));
      }
    }
    // Windows says the same of a DLL and of one that it imports.
    const lacksImport = process.platform === "win32" && existsSync(names[0]) && /not found/i.test(reasons[0]);
    const remedy = lacksImport ? "A DLL that it imports is missing: put that beside it, or on PATH." : advice;
    throw new UserError(`cannot load ${names.join(" or ")} (${reasons[0]}). ${remedy}`);
  }

  /** The library given with `--library`, or else the system's. */
  static loadChosen(path: string | undefined, usualNames: readonly string[], installAdvice: string): SharedLibrary {
    if (!path) return SharedLibrary.load(usualNames, `${installAdvice}, or name one with --library.`);
    // The loader would look for a bare file name everywhere but in the current folder.
    return SharedLibrary.load([existsSync(path) ? resolve(path) : path], "Check the path given to --library.");
  }

  static loadIfPresent(names: readonly string[]): SharedLibrary | undefined {
    try {
      return SharedLibrary.load(names, "");
    } catch {
      return undefined;
    }
  }

  address(symbol: string): Pointer {
    try {
      return this.handle.symbol(symbol);
    } catch {
      return null;
    }
  }

  optional<Result>(symbol: string, result: string, parameters: TypeSpec[]): NativeFunction<Result> | undefined {
    const address = this.address(symbol);
    return address ? functionAt(address, result, parameters) : undefined;
  }

  /** A function of a C library, which is never `__stdcall`. Its result is dropped. */
  optionalCdecl(symbol: string, parameters: TypeSpec[]): NativeFunction | undefined {
    return this.address(symbol) ? this.handle.func(symbol, "void", parameters) : undefined;
  }

  required<Result>(symbol: string, result: string, parameters: TypeSpec[]): NativeFunction<Result> {
    const found = this.optional<Result>(symbol, result, parameters);
    if (!found) throw new UserError(`${this.name} does not export ${symbol}. Is it the right library for this target?`);
    return found;
  }
}

export function windowsLibrary(name: string): SharedLibrary {
  return SharedLibrary.load([name], "It is a part of Windows that this edition lacks.");
}

/** Calls `fill` with room for an array of pointers and for its length. */
export function pointerList(fill: (room: Uint8Array, capacity: number, count: Int32Array) => unknown): bigint[] {
  const capacity = 256;
  const room = new Uint8Array(capacity * koffi.sizeof("void *"));
  const count = new Int32Array(1);
  return fill(room, capacity, count) ? pointersAt(room, Math.min(count[0], capacity)) : [];
}

export function pointersAt(array: unknown, count: number): bigint[] {
  return Array.from({ length: count }, (_, index) => koffi.decode(array, index * koffi.sizeof("void *"), "void *"));
}
