import type { Api } from "../../../oracle/gl/apis.js";

/** The part of a C repro that reaches one kind of target. It takes the steps of that target's adapter. */
export interface ContextKind {
  /** For the header: what the context comes from. */
  readonly title: string;
  /** What is loaded when the run named no library. Absent where the GL is linked in. */
  readonly usualLibraries?: (platform: string) => readonly string[];
  /** It defines `read_frame`, which stands in for glReadPixels where the user has that hook. */
  readonly readsFrames?: boolean;
  /** Defines `look_up`, and `create_context`, which gives NULL or the reason why there is none. */
  source(api: Api, platform: string): string;
}

export const major = ({ version }: Api): number => Math.floor(version / 10);
export const minor = ({ version }: Api): number => version % 10;

/** Calls that take no version give a desktop context with fixed function. */
export const isPlain = ({ family, legacy }: Api): boolean => family === "gl" && legacy;

/** The bit that EGL, GLX and WGL have for the profile, or undefined before desktop GL 3.2. */
export function profileBit({ family, version, legacy }: Api): string | undefined {
  if (family !== "gl" || version < 32) return undefined;
  return legacy ? "2 /* compatibility */" : "1 /* core */";
}

/** The attributes of GLX_ARB_create_context and WGL_ARB_create_context. */
export function arbAttributes(api: Api): string {
  const profile = api.family === "es" ? "4 /* ES */" : profileBit(api);
  const version = `0x2091 /* major */, ${major(api)}, 0x2092 /* minor */, ${minor(api)}`;
  return `{${version}, ${profile ? `0x9126 /* profile */, ${profile}, ` : ""}0}`;
}
