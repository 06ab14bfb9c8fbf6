import { spawn } from "node:child_process";
import { once } from "node:events";
import { messageOf, UserError } from "../../user-error.js";
import { exitStatus } from "../exit-status.js";
import { type Link, within } from "./link.js";

const EXIT_SECONDS = 3;

/** A host on a child's standard input and output. Its standard error is this process's. */
export async function execLink(program: string, args: readonly string[]): Promise<Link> {
  if (process.platform === "win32" && /\.(bat|cmd)$/i.test(program)) {
    throw new UserError(`only cmd can run a batch file: --exec cmd --exec-arg /c --exec-arg ${program}`);
  }
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  const exit = new Promise<string>((resolve) => {
    child.on("exit", (code, signal) => resolve(exitStatus(code, signal).replace(/^killed/, "was killed")));
  });
  try {
    await once(child, "spawn");
  } catch (error) {
    throw new UserError(
      `cannot start ${program} (${messageOf(error)}). --exec names a program, such as ./host; ` +
        "give each of its arguments with --exec-arg.",
    );
  }
  child.stdin.on("error", () => {});
  // Node discards the unread output of a child that has exited, unless someone is listening.
  child.stdout.on("readable", () => {});

  return {
    incoming: child.stdout,
    send: (bytes) => child.stdin.write(bytes),
    explainEnd: async () => `the host ${(await within(EXIT_SECONDS, exit)) ?? "closed its standard output"}`,
    async close() {
      child.stdin.end();
      if (!(await within(EXIT_SECONDS, exit))) child.kill("SIGKILL");
      await exit;
      child.stdout.destroy();
    },
  };
}
