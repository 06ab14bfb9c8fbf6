// What texproof and the page that it serves say to each other, as page text over one WebSocket.
import type { CallList, Reply } from "../../adapter.js";
import type { ContextType } from "../canvas.js";

export interface PageProgress {
  readonly text: string;
  /** From 0 to 1. Absent when the end is not known. */
  readonly fraction?: number;
}

export interface PageVerdict {
  /** Absent when nothing was judged. */
  readonly passed?: boolean;
  readonly headline: string;
  readonly details: string;
}

export type ToPage =
  /** Replaces the context, and drops the lists that were waiting for the old one. */
  | { readonly type: "open"; readonly id: number; readonly contextType: ContextType }
  | { readonly type: "replay"; readonly list: CallList }
  | ({ readonly type: "progress" } & PageProgress)
  | ({ readonly type: "verdict" } & PageVerdict);

export interface Opened {
  readonly type: "opened";
  readonly id: number;
  readonly missing: readonly string[];
  /** The context's vendor, renderer and version. */
  readonly driver: string;
  readonly userAgent: string;
}

export interface Refused {
  readonly type: "refused";
  readonly id: number;
  readonly reason: string;
}

export type FromPage =
  | Opened
  | Refused
  | ({ readonly type: "reply" } & Reply)
  /** The context is lost, and takes no more lists. */
  | { readonly type: "lost" }
  /** Needs no answer. Only by sending does a page that has slept find out that its connection is dead. */
  | { readonly type: "awake" };

/** Close codes, from the range that RFC 6455 leaves to applications. */
export const CLOSED = {
  /** The user closed or reloaded the page. A tab that crashes cannot say so. */
  byUser: 4000,
  busy: 4001,
  otherDriver: 4002,
} as const;
