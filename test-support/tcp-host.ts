import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

export interface RunningHost {
  /** `HOST:PORT`, as the host announced it. */
  readonly address: string;
  stop(): Promise<void>;
}

/** Starts a C host with `--listen` or `--connect` among its arguments, and waits for its announcement. */
export async function startHost(
  program: string,
  args: string[],
  env: Record<string, string> = {},
): Promise<RunningHost> {
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "pipe"], env: { ...process.env, ...env } });
  const exit = once(child, "exit");
  let printed = "";
  const address = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (text) => {
      printed = (printed + text).slice(-4096);
      const match = /(?:listening on|dialling) (\S+)\n/.exec(printed);
      if (match) resolve(match[1]);
    });
    exit.then(() => reject(new Error(`the host did not start:\n${printed}`)), reject);
  });
  return {
    address,
    async stop() {
      child.kill();
      await exit;
    },
  };
}

/** A loopback port that was free a moment ago. */
export async function freePort(): Promise<string> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return String(port);
}
