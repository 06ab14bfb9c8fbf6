import { type ChildProcess, spawn, spawnSync } from "node:child_process";

/**
 * A POSIX worker leads its own process group: one signal ends all it started, and the terminal's Ctrl-C misses it.
 * On Windows it stays attached, so that the system ends it with its parent.
 */
export const HAS_PROCESS_GROUPS: boolean = process.platform !== "win32";

export function killGroup(leader: number): void {
  if (!HAS_PROCESS_GROUPS) {
    spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"], { stdio: "ignore", windowsHide: true });
    return;
  }
  try {
    process.kill(-leader, "SIGKILL");
  } catch {
    // The group has ended, or the process never led one.
  }
}

/** Keeps the last line it read, and kills those groups when its input ends. */
const GUARD_SCRIPT = 'while read -r line; do groups=$line; done; for g in $groups; do kill -s KILL -- "-$g"; done';

/**
 * A worker and the process groups it started.
 *
 * A parent that gets SIGKILL cleans up nothing, and a worker stuck in a native call notices nothing. So a third
 * process, a shell, waits for its pipe from the parent to close. A watching thread would cost ten times the memory.
 */
export class ProcessTree {
  readonly #worker: number;
  readonly #guard: ChildProcess | undefined;
  readonly #guardEnded: Promise<unknown> | undefined;
  #leaders: readonly number[] = [];

  constructor(worker: number) {
    this.#worker = worker;
    if (HAS_PROCESS_GROUPS) {
      const guard = spawn("/bin/sh", ["-c", GUARD_SCRIPT], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
      this.#guard = guard;
      // Without a shell there is no guard, and everything else still works.
      this.#guardEnded = new Promise((resolve) => guard.on("exit", resolve).on("error", resolve));
      guard.stdin?.on("error", () => {});
    }
    this.setChildren([]);
  }

  setChildren(pids: readonly number[]): void {
    this.#leaders = [this.#worker, ...pids];
    this.#guard?.stdin?.write(`${this.#leaders.join(" ")}\n`);
  }

  kill(): void {
    for (const leader of this.#leaders) killGroup(leader);
  }

  /** Kills what is left and dismisses the guard. */
  async dispose(): Promise<void> {
    if (HAS_PROCESS_GROUPS) this.kill();
    this.#leaders = [];
    this.#guard?.stdin?.end("\n");
    await this.#guardEnded;
  }
}
