import { type ChildProcess, spawn } from "node:child_process";

/**
 * A POSIX worker leads its own process group: one signal ends all it started, and the terminal's Ctrl-C misses it.
 * On Windows it stays attached, so that the system ends it with its parent, and leads a job: see windows-worker.ts.
 */
export const HAS_PROCESS_GROUPS: boolean = process.platform !== "win32";

function killGroup(leader: number): void {
  try {
    process.kill(HAS_PROCESS_GROUPS ? -leader : leader, "SIGKILL");
  } catch {
    // The group has ended.
  }
}

/** A line of input dismisses it. When the input ends without one, it kills the group. */
const GUARD_SCRIPT = 'read -r line || kill -s KILL -- "-$1"';

/**
 * A worker and all that it started.
 *
 * A parent that gets SIGKILL cleans up nothing, and a worker stuck in a native call notices nothing. So a third
 * process, a shell, waits for its pipe from the parent to close. A watching thread would cost ten times the memory.
 */
export class ProcessTree {
  readonly #leader: number;
  readonly #guard: ChildProcess | undefined;
  readonly #guardEnded: Promise<unknown> | undefined;

  constructor(leader: number) {
    this.#leader = leader;
    if (!HAS_PROCESS_GROUPS) return;
    const guard = spawn("/bin/sh", ["-c", GUARD_SCRIPT, "texproof-guard", String(leader)], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
    });
    this.#guard = guard;
    // Without a shell there is no guard, and everything else still works.
    this.#guardEnded = new Promise((resolve) => guard.on("exit", resolve).on("error", resolve));
    guard.stdin?.on("error", () => {});
  }

  kill(): void {
    killGroup(this.#leader);
  }

  /** For when the leader has exited: kills the rest of its group and dismisses the guard. */
  async dispose(): Promise<void> {
    if (HAS_PROCESS_GROUPS) this.kill();
    this.#guard?.stdin?.end("\n");
    await this.#guardEnded;
  }
}
