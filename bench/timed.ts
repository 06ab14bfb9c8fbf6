import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

export interface Timing {
  readonly seconds: number;
  /** The most that any one process of the tree held. Zero where there is no /proc. */
  readonly peakMegabytes: number;
  readonly output: string;
}

const POLL_MILLISECONDS = 200;

/** The high-water marks of a process and its descendants. */
function peaks(pid: number | string): number[] {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean),
    );
    return [own, ...children.flatMap(peaks)];
  } catch {
    // It has just ended.
    return [];
  }
}

export function timed(
  command: string,
  args: readonly string[],
  options: { env: Record<string, string>; cwd?: string },
): Promise<Timing> {
  const start = performance.now();
  const child = spawn(command, args, {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    stdio: ["ignore", "pipe", "ignore"],
  });
  let output = "";
  let peakMegabytes = 0;
  child.stdout.setEncoding("utf8").on("data", (text: string) => {
    output += text;
  });
  const poll = setInterval(() => {
    peakMegabytes = Math.max(peakMegabytes, ...peaks(child.pid ?? 0));
  }, POLL_MILLISECONDS);
  return new Promise<Timing>((resolve, reject) => {
    child
      .on("error", reject)
      .on("close", () => resolve({ seconds: (performance.now() - start) / 1000, peakMegabytes, output }));
  }).finally(() => clearInterval(poll));
}
