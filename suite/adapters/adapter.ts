import type { Api } from "../../oracle/gl/apis.js";

export type Data = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array;
export type Argument = number | string | Data | null;

/** A name from `GL_FUNCTIONS`, then one value for each of its argument kinds that takes one. */
export type Call = readonly [name: string, ...values: Argument[]];

/** The calls of one case. Slots and GL state carry over to the next list, until `renew`. */
export type CallList = readonly Call[];

/** An integer result, four words, text, or pixels. Null for a null string, and for a call that had a problem. */
export type Output = number | number[] | string | Uint8Array | null;

/** A call that could not be made. The list goes on after it. */
export interface CallProblem {
  /** Index in the call list. */
  readonly call: number;
  /** `withheld` is a draw after a failed set-up: see `SetUpGuard`. */
  readonly kind: "missing" | "threw" | "withheld";
  readonly message: string;
}

export interface Reply {
  /** One entry for each call whose signature `hasOutput`, in order. */
  readonly outputs: readonly Output[];
  readonly problems: readonly CallProblem[];
  /** Time spent in the calls. */
  readonly seconds: number;
}

/** The window is at least this wide and high, single-sampled, and RGBA8 where the target offers that. */
export const WINDOW_SIZE = 64;

export const DRIVER_TARGETS = [
  "egl",
  "glx",
  "wgl",
  "osmesa",
  "library",
  "chromium",
  "firefox",
  "browser",
  "module",
  "exec",
  "tcp",
  "sampler",
] as const;
export type DriverTarget = (typeof DRIVER_TARGETS)[number];

/** Where a GL implementation is, as the flags of the same names give it. */
export interface TargetOptions {
  /** egl, glx, wgl, osmesa, library: the shared library. */
  readonly library?: string;
  /** module: the JavaScript file. */
  readonly module?: string;
  /** chromium, firefox: the executable, and extra flags for it. */
  readonly browser?: string;
  readonly browserArg?: readonly string[];
  /** exec: the host program, run without a shell, and its arguments. */
  readonly exec?: string;
  readonly execArg?: readonly string[];
  /** tcp: `HOST:PORT` of a host that listens. */
  readonly connect?: string;
  /** tcp: `[HOST:]PORT` to wait on for a host that dials in. browser: where to serve the page. */
  readonly listen?: string;
}

export interface AdapterOptions extends TargetOptions {
  readonly target: DriverTarget;
  readonly api: Api;
}

/** A current GL context. It lives in a child process, and knows nothing of cases. */
export interface Adapter {
  /** Functions of `GL_FUNCTIONS` known to be absent. Being off this list proves nothing. */
  readonly missing: readonly string[];
  /** True when a reply is yielded before the next list starts, so that a death names its list. */
  readonly streams: boolean;
  /** One reply for each list. Throws when the context or the link to it is lost. */
  replay(batch: readonly CallList[]): AsyncIterable<Reply>;
  /** Replaces the context with a new one and empties the slots. False when the target cannot; slots then stay. */
  renew(): Promise<boolean>;
  close(): Promise<void>;
}

/** Throws a `UserError` that says what to install or change when there is no such context to be had. */
export type OpenAdapter = (options: AdapterOptions) => Promise<Adapter>;
