/** The places of the enums among a call's values; a negative one counts from the end. The first match holds. */
const ENUM_PLACES: readonly (readonly [RegExp, readonly number[]])[] = [
  [/^gl(Get)?TexParameter|^glTexEnv/, [0, 1]],
  [/Parameter|^glGetProgramiv/, [1]],
  [/^glTexImage/, [0, 2, -3, -2]],
  [/^glTexSubImage/, [0, -3, -2]],
  [/^glTexStorage|^glCopyTexImage|^glDrawElements/, [0, 2]],
  [/^glBufferData/, [0, -1]],
  [/^glReadPixels/, [4, 5]],
  [/^glBlitFramebuffer/, [8, 9]],
  [/^glFramebuffer/, [0, 1, 2]],
  [/^glRenderbufferStorage/, [0, 1]],
  [/^glVertexAttribPointer/, [2]],
  [/Pointer$/, [1]],
  [/^gl(Enable|Disable)(ClientState)?$|ActiveTexture|^glBind(Texture|Buffer|Framebuffer|Renderbuffer)/, [0]],
  [/^gl(Clear|ClearBufferuiv|PixelStorei|DrawArrays|Begin|PushAttrib|CreateTextures|MatrixMode)$/, [0]],
  [/^gl(MultiTexCoord|CopyTexSubImage|CheckFramebufferStatus|CreateShader|GenerateMipmap)/, [0]],
  [/^glGet(String|Integerv|Floatv)/, [0]],
];

/** Of a call with `count` values. A parameter's value is not among them, since it depends on the parameter. */
export function enumPlaces(functionName: string, count: number): number[] {
  const places = ENUM_PLACES.find(([pattern]) => pattern.test(functionName))?.[1] ?? [];
  return places.map((place) => (place < 0 ? count + place : place));
}
