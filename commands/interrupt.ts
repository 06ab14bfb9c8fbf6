import { constants } from "node:os";

/** SIGBREAK is Ctrl-Break, on Windows only. */
const SIGNALS = (["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const).filter((name) => name in constants.signals);

/**
 * Runs work that can be interrupted and still tidy up. The exit code is then the shell's usual one for the signal.
 * A second signal ends the process at once.
 */
export async function interruptible(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  let exitCode: number | undefined;
  const stop = (name: (typeof SIGNALS)[number]): void => {
    if (exitCode !== undefined) process.exit(exitCode);
    exitCode = 128 + constants.signals[name];
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  try {
    await work(controller.signal);
  } catch (error) {
    if (exitCode === undefined || error !== controller.signal.reason) throw error;
    console.error("Interrupted before any case had run.");
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
  if (exitCode !== undefined) process.exitCode = exitCode;
}
