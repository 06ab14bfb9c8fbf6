import type { Argument, Call } from "../adapter.js";
import { GL_FUNCTIONS } from "../gl-functions.js";

/** Spelled as in the `create…` method that makes one. */
export type ObjectKind =
  | "Texture"
  | "Sampler"
  | "Buffer"
  | "VertexArray"
  | "Framebuffer"
  | "Renderbuffer"
  | "Shader"
  | "Program"
  | "UniformLocation";

export type PixelView = `${"Int" | "Uint"}${8 | 16 | 32}Array` | "Float32Array";

export type WebGlArgument =
  | { readonly is: "value"; readonly value: Argument | boolean }
  | { readonly is: "object"; readonly slot: number; readonly kind: ObjectKind }
  /** A new array for the method to fill. */
  | { readonly is: "pixels"; readonly view: PixelView; readonly length: number };

/** A GL call in WebGL's terms. It is plain data, so it can be printed as well as made. */
export interface WebGlCall {
  readonly method: string;
  readonly args: readonly WebGlArgument[];
  /** The slot that receives the returned object. */
  readonly into?: number;
  /** What the call adds to the reply. All but `pixels` come from the returned value. */
  readonly output?: "int" | "text" | "ints" | "floats" | "pixels";
}

/** The method, then the kind of each object that it takes. */
type Method = readonly [name: string, ...objects: ObjectKind[]];

const METHODS: Readonly<Record<string, Method>> = {
  glGetError: ["getError"],
  glGetString: ["getParameter"],
  glGetIntegerv: ["getParameter"],
  glGetFloatv: ["getParameter"],
  glEnable: ["enable"],
  glDisable: ["disable"],
  glViewport: ["viewport"],
  glClearColor: ["clearColor"],
  glClear: ["clear"],
  glPixelStorei: ["pixelStorei"],
  glReadPixels: ["readPixels"],
  glDrawArrays: ["drawArrays"],

  glGenTextures: ["createTexture"],
  glDeleteTextures: ["deleteTexture", "Texture"],
  glBindTexture: ["bindTexture", "Texture"],
  glActiveTexture: ["activeTexture"],
  glTexImage2D: ["texImage2D"],
  glTexImage3D: ["texImage3D"],
  glTexSubImage2D: ["texSubImage2D"],
  glTexSubImage3D: ["texSubImage3D"],
  glTexStorage2D: ["texStorage2D"],
  glTexStorage3D: ["texStorage3D"],
  glCopyTexImage2D: ["copyTexImage2D"],
  glCopyTexSubImage2D: ["copyTexSubImage2D"],
  glGenerateMipmap: ["generateMipmap"],

  glTexParameteri: ["texParameteri"],
  glTexParameterf: ["texParameterf"],
  glGetTexParameteriv: ["getTexParameter"],
  glGetTexParameterfv: ["getTexParameter"],
  glSamplerParameteri: ["samplerParameteri", "Sampler"],
  glSamplerParameterf: ["samplerParameterf", "Sampler"],
  glGetSamplerParameteriv: ["getSamplerParameter", "Sampler"],
  glGetSamplerParameterfv: ["getSamplerParameter", "Sampler"],
  glGenSamplers: ["createSampler"],
  glDeleteSamplers: ["deleteSampler", "Sampler"],
  glBindSampler: ["bindSampler", "Sampler"],

  glCreateShader: ["createShader"],
  glShaderSource: ["shaderSource", "Shader"],
  glCompileShader: ["compileShader", "Shader"],
  glGetShaderInfoLog: ["getShaderInfoLog", "Shader"],
  glDeleteShader: ["deleteShader", "Shader"],
  glCreateProgram: ["createProgram"],
  glAttachShader: ["attachShader", "Program", "Shader"],
  glBindAttribLocation: ["bindAttribLocation", "Program"],
  glLinkProgram: ["linkProgram", "Program"],
  glGetProgramiv: ["getProgramParameter", "Program"],
  glGetProgramInfoLog: ["getProgramInfoLog", "Program"],
  glUseProgram: ["useProgram", "Program"],
  glDeleteProgram: ["deleteProgram", "Program"],
  glGetUniformLocation: ["getUniformLocation", "Program"],
  glUniform1i: ["uniform1i", "UniformLocation"],
  glGenBuffers: ["createBuffer"],
  glBindBuffer: ["bindBuffer", "Buffer"],
  glBufferData: ["bufferData"],
  glGenVertexArrays: ["createVertexArray"],
  glBindVertexArray: ["bindVertexArray", "VertexArray"],
  glEnableVertexAttribArray: ["enableVertexAttribArray"],
  glDisableVertexAttribArray: ["disableVertexAttribArray"],
  glVertexAttribPointer: ["vertexAttribPointer"],

  glGenFramebuffers: ["createFramebuffer"],
  glDeleteFramebuffers: ["deleteFramebuffer", "Framebuffer"],
  glBindFramebuffer: ["bindFramebuffer", "Framebuffer"],
  glCheckFramebufferStatus: ["checkFramebufferStatus"],
  glFramebufferTexture2D: ["framebufferTexture2D", "Texture"],
  glGenRenderbuffers: ["createRenderbuffer"],
  glBindRenderbuffer: ["bindRenderbuffer", "Renderbuffer"],
  glRenderbufferStorage: ["renderbufferStorage"],
  glFramebufferRenderbuffer: ["framebufferRenderbuffer", "Renderbuffer"],
  glBlitFramebuffer: ["blitFramebuffer"],
  glClearBufferuiv: ["clearBufferuiv"],
};

/** `readPixels` refuses an array that does not match its `type`. */
const PIXEL_VIEWS: Readonly<Record<number, PixelView>> = {
  5120: "Int8Array", // BYTE
  5122: "Int16Array", // SHORT
  5123: "Uint16Array", // UNSIGNED_SHORT
  5124: "Int32Array", // INT
  5125: "Uint32Array", // UNSIGNED_INT
  5126: "Float32Array", // FLOAT
  5131: "Uint16Array", // HALF_FLOAT
  32819: "Uint16Array", // UNSIGNED_SHORT_4_4_4_4
  32820: "Uint16Array", // UNSIGNED_SHORT_5_5_5_1
  33635: "Uint16Array", // UNSIGNED_SHORT_5_6_5
  33640: "Uint32Array", // UNSIGNED_INT_2_10_10_10_REV
};

/** Undefined for a function that no version of WebGL has. */
export function methodFor(glFunction: string): string | undefined {
  return METHODS[glFunction]?.[0];
}

/** Undefined for a function that no version of WebGL has. */
export function toWebGlCall([name, ...values]: Call): WebGlCall | undefined {
  if (!METHODS[name]) return undefined;
  const [method, ...objects] = METHODS[name];
  const { args: kinds, returns } = GL_FUNCTIONS[name];
  const args: WebGlArgument[] = [];
  let into = returns === "object" ? (values.at(-1) as number) : undefined;
  let output: WebGlCall["output"] = returns === "object" ? undefined : returns;

  // Kinds that take no value come last, so kinds and values share their indices.
  for (const [index, kind] of kinds.entries()) {
    const value = values[index];
    switch (kind) {
      case "new":
        into = value as number;
        break;
      case "object":
      case "old":
        args.push({ is: "object", slot: value as number, kind: objects.shift() as ObjectKind });
        break;
      case "bool":
        args.push({ is: "value", value: value !== 0 });
        break;
      case "outPixels": {
        const view = PIXEL_VIEWS[values[index - 1] as number] ?? "Uint8Array";
        args.push({ is: "pixels", view, length: (value as number) / globalThis[view].BYTES_PER_ELEMENT });
        output = "pixels";
        break;
      }
      case "outInts":
      case "outUints":
        output = "ints";
        break;
      case "outFloats":
        output = "floats";
        break;
      case "outLog":
        output = "text";
        break;
      default:
        args.push({ is: "value", value });
    }
  }
  return { method, args, into, output };
}
