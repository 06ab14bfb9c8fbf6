// What the `library`, `exec` and `tcp` targets share: the meaning of the hooks in host/texproof.h.

import type { Api } from "../../oracle/gl/apis.js";
import { UserError } from "../user-error.js";
import { type CallList, type Reply, WINDOW_SIZE } from "./adapter.js";
import { versionShortfall } from "./version-string.js";

export type ContextRequest = [family: number, version: number, profile: number, width: number, height: number];

const FAMILY = { gl: 0, es: 1 } as const;
const PROFILE = { none: 0, core: 1, compatibility: 2 } as const;
const GL_VERSION = 0x1f02;

/** In every message that is about one API, so that another is worth trying. */
export const REFUSAL = "the context was refused";

/** The arguments of `texproof_create_context`. */
export function contextRequest({ family, version, legacy }: Api): ContextRequest {
  if (family === "webgl") throw refusal("WebGL needs --target chromium, firefox or module");
  const profile = family === "es" || version < 32 ? "none" : legacy ? "compatibility" : "core";
  return [FAMILY[family], version, PROFILE[profile], WINDOW_SIZE, WINDOW_SIZE];
}

export function refusal(reason: string): UserError {
  return new UserError(`${REFUSAL}: ${reason}`);
}

export const VERSION_QUERY: CallList = [["glGetString", GL_VERSION]];

/** The simplest hook ignores its arguments, so the reply to `VERSION_QUERY` has the last word. */
export function checkOfferedVersion(api: Api, { outputs: [reported] }: Reply): void {
  const shortfall = versionShortfall(api, reported);
  if (shortfall) throw refusal(`${shortfall}. If that is its own release number, state "version" in the config file`);
}
