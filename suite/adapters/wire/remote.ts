// The `exec` and `tcp` targets.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../../user-error.js";
import type { OpenAdapter, TargetOptions } from "../adapter.js";
import { execLink } from "./exec-link.js";
import { type Link, LinkClosed } from "./link.js";
import { linkAdapter } from "./link-adapter.js";
import { awaitCaller, dial, parseAddress } from "./tcp-link.js";

const DEFAULT_WAIT_SECONDS = 30;
const RETRY_SECONDS = 0.1;

function asUserError(error: unknown): UserError {
  return error instanceof UserError ? error : new UserError(messageOf(error));
}

export const openExec: OpenAdapter = async ({ api, exec, execArg = [] }) => {
  if (!exec) throw new UserError("--target exec needs --exec PROGRAM. See docs/adapters/embedded.md.");
  try {
    return await linkAdapter(await execLink(exec, execArg), api);
  } catch (error) {
    if (!(error instanceof LinkClosed)) throw asUserError(error);
    throw new UserError(`${error.message} before it gave a context. Is ${exec} built from host/texproof_host.c?`);
  }
};

function waitSeconds(): number {
  const text = process.env.TEXPROOF_TCP_WAIT;
  if (!text) return DEFAULT_WAIT_SECONDS;
  if (Number(text) > 0 && Number(text) <= 86400) return Number(text);
  throw new UserError(`TEXPROOF_TCP_WAIT must be a positive number of seconds, not "${text}".`);
}

interface Rendezvous {
  attempt(seconds: number): Promise<Link>;
  readonly advice: string;
}

function rendezvous({ connect, listen }: TargetOptions): Rendezvous {
  if (connect && !listen) {
    const address = parseAddress("--connect", connect);
    return { attempt: (seconds) => dial(address, seconds), advice: `Start it with --listen ${connect}.` };
  }
  if (listen && !connect) {
    const address = parseAddress("--listen", listen);
    return { attempt: (seconds) => awaitCaller(address, seconds), advice: `Start it with --connect ${listen}.` };
  }
  throw new UserError("--target tcp needs either --connect HOST:PORT or --listen [HOST:]PORT.");
}

/** Keeps trying, because after a crash a device needs time to come back, and a port forwarder answers for it. */
export const openTcp: OpenAdapter = async (options) => {
  const { attempt, advice } = rendezvous(options);
  const seconds = waitSeconds();
  const deadline = performance.now() + seconds * 1000;
  const secondsLeft = (): number => (deadline - performance.now()) / 1000;
  for (;;) {
    try {
      return await linkAdapter(await attempt(Math.max(secondsLeft(), RETRY_SECONDS)), options.api);
    } catch (error) {
      if (!(error instanceof LinkClosed)) throw asUserError(error);
      if (secondsLeft() <= 0) throw new UserError(`no texproof host within ${seconds} s (${error.message}). ${advice}`);
    }
    await sleep(RETRY_SECONDS * 1000);
  }
};
