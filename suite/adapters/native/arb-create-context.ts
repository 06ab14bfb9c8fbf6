// What GLX_ARB_create_context and WGL_ARB_create_context share, down to the values of their enums.
import type { Api } from "../../../oracle/gl/apis.js";
import { hasProfile, majorAndMinor } from "./native-adapter.js";

const CONTEXT = { MAJOR_VERSION: 0x2091, MINOR_VERSION: 0x2092, PROFILE_MASK: 0x9126 } as const;
const PROFILE_BIT = { CORE: 0x1, COMPATIBILITY: 0x2, ES: 0x4 } as const;

/** Calls that take no version give a desktop context with the fixed-function pipeline. */
export function plainContextWillDo(api: Api): boolean {
  return api.family === "gl" && api.legacy;
}

export function contextAttributes(api: Api): Int32Array {
  const [major, minor] = majorAndMinor(api);
  const version = [CONTEXT.MAJOR_VERSION, major, CONTEXT.MINOR_VERSION, minor];
  if (api.family === "es") return Int32Array.of(...version, CONTEXT.PROFILE_MASK, PROFILE_BIT.ES, 0);
  const profile = api.legacy ? PROFILE_BIT.COMPATIBILITY : PROFILE_BIT.CORE;
  return Int32Array.of(...version, ...(hasProfile(api) ? [CONTEXT.PROFILE_MASK, profile] : []), 0);
}
