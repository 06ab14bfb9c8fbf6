import type { AdapterOptions, CallList, Reply } from "./adapter.js";

/** The worker serves these strictly in order. */
export type Request =
  | { readonly type: "open"; readonly options: AdapterOptions }
  | { readonly type: "replay"; readonly batch: readonly CallList[] }
  | { readonly type: "renew" }
  | { readonly type: "close" };

export type Answer =
  | { readonly type: "opened"; readonly missing: readonly string[]; readonly streams: boolean }
  /** The last reply of a batch carries `residentBytes`. */
  | { readonly type: "reply"; readonly reply: Reply; readonly residentBytes?: number }
  | { readonly type: "renewed"; readonly renewed: boolean }
  /** The adapter threw. The worker serves nothing more. */
  | { readonly type: "failed"; readonly message: string; readonly apiRefused: boolean };
