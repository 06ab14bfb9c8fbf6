import type { Api } from "../../../oracle/gl/apis.js";
import { UserError } from "../../user-error.js";
import type { Adapter } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { versionShortfall } from "../version-string.js";
import { nativeReplayer } from "./replay.js";

/** What a window system does for an adapter. */
export interface WindowSystem {
  /** Makes a new context and its window current, or throws a `UserError`. */
  createContext(): void;
  destroyContext(): void;
  lookUp(name: string): unknown;
  close?(): void;
}

const GL_VERSION = 0x1f02;

export function majorAndMinor(api: Api): [major: number, minor: number] {
  return [Math.floor(api.version / 10), api.version % 10];
}

/** Desktop GL has had profiles since 3.2. */
export function hasProfile(api: Api): boolean {
  return api.family === "gl" && api.version >= 32;
}

/** Least bits of red, green, blue and alpha to ask for, best first. */
export const COLOUR_DEPTHS: readonly (readonly number[])[] = [
  [8, 8, 8, 8],
  [8, 8, 8, 0],
  [1, 1, 1, 0],
];

export function refuseWebGl(api: Api): void {
  if (api.family === "webgl") throw new UserError("WebGL needs --target chromium, firefox or module.");
}

export const OTHER_API_ADVICE = "Try another --api; `texproof targets` lists what this machine offers.";

export function nativeAdapter(api: Api, system: WindowSystem): Adapter {
  system.createContext();
  const replayer = nativeReplayer((name) => system.lookUp(name));
  const shortfall = versionShortfall(api, replayer.replay([["glGetString", GL_VERSION]]).outputs[0]);
  if (shortfall) throw new ApiRefused(`${shortfall}. ${OTHER_API_ADVICE}`);
  return {
    missing: replayer.missing,
    streams: true,
    async *replay(batch) {
      for (const list of batch) yield replayer.replay(list);
    },
    async renew() {
      system.destroyContext();
      system.createContext();
      replayer.forget();
      return true;
    },
    async close() {
      system.destroyContext();
      system.close?.();
    },
  };
}
