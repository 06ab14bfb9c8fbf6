import type { Call, CallList, Output } from "../suite/adapters/adapter.js";
import { NEVER_GENERATED_NAME, UNTOUCHED_BITS } from "../suite/adapters/gl-functions.js";
import { packageFile } from "../suite/package-files.js";
import { compileC, HOST_SOURCE, SHARED } from "./compile-c.js";

export const STUB_GL = packageFile("test-support", "stub-gl.c");
export const STUB_HOOKS = packageFile("test-support", "stub-hooks.c");

export const stubHost = (...flags: string[]): string =>
  compileC("stub-host", [...flags, HOST_SOURCE, STUB_GL, STUB_HOOKS]);
export const stubLibrary = (...flags: string[]): string =>
  compileC("libstub.so", [...SHARED, ...flags, STUB_GL, STUB_HOOKS]);

export const CRASH: Call = ["glClear", 0x57ab0001];
export const HANG: Call = ["glClear", 0x57ab0002];
export const PRINT: Call = ["glClear", 0x57ab0003];
export const EXIT: Call = ["glClear", 0x57ab0004];

const integers: Call = ["glGetIntegerv", 4];

const ECHOES: readonly (readonly [Call, Output?])[] = [
  [["glGetError"], 0x80000501],
  [["glGetString", 0x1f02], "2.1 stub"],
  [["glGetString", 0], null],
  [["glCheckFramebufferStatus", 41], 42],
  [["glClearColor", 0.25, -0, Number.NaN, -1e30]],
  [
    ["glGetFloatv", 4],
    [0.25, -0, Number.NaN, Math.fround(-1e30)],
  ],
  [["glVertexAttribPointer", 0, -3, 0, 1, 0xfffffffe, 0x01020304]],
  [integers, [-3, 1, -2, 0x01020304]],
  [
    ["glGetIntegerv", 1],
    [-3, UNTOUCHED_BITS, UNTOUCHED_BITS, UNTOUCHED_BITS],
  ],
  [["glBufferData", 1, Uint8Array.of(9, 1, 2, 3).subarray(1), 0]],
  [integers, [3, 3, 6, 1]],
  [["glBufferData", 2, Uint16Array.of(0x100, 0x200, 0x301), 0]],
  [integers, [6, 0x301, 0x601, 1]],
  [["glBufferData", 4, Float32Array.of(0, 1), 0]],
  [integers, [8, 0x3f800000, 0x3f800000, 1]],
  [["glGenTextures", 4095]],
  [["glBindTexture", 0, 4095]],
  [["glBindTexture", 1, 0]],
  [["glBindTexture", 2, 77]],
  [["glDeleteTextures", 4095]],
  [integers, [1, 0, NEVER_GENERATED_NAME, 1]],
  [["glCreateShader", 5, 2]],
  [["glShaderSource", 2, "λ = log2(ρ)"]],
  [["glGetShaderInfoLog", 2], "105:λ = log2(ρ)"],
  [["glReadPixels", 3, 62, 1, 2, 0x1908, 0x1401, 8], Uint8Array.of(3, 62, 0, 255, 3, 63, 0, 255)],
];

/** Calls that pass values of every width both ways, and what a new stub context gives for them. */
export const ECHO_CALLS: CallList = ECHOES.map(([call]) => call);
export const ECHO_OUTPUTS: Output[] = ECHOES.flatMap(([, output]) => (output === undefined ? [] : [output]));
