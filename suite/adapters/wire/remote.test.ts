import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { describeIfPresent, needsProgram } from "../../../test-support/presence.js";
import { CRASH, ECHO_CALLS, ECHO_OUTPUTS, EXIT, HANG, PRINT, stubHost } from "../../../test-support/stub-gl.js";
import { freePort, startHost } from "../../../test-support/tcp-host.js";
import { UserError } from "../../user-error.js";
import type { Adapter, AdapterOptions, CallList } from "../adapter.js";
import { DriverProcess } from "../driver-process.js";
import { openExec, openTcp } from "./remote.js";
import { parseAddress } from "./tcp-link.js";

const api = apiNamed("gl-2.1");

async function open(options: Omit<AdapterOptions, "api">) {
  const adapter = await (options.target === "tcp" ? openTcp : openExec)({ api, ...options });
  onTestFinished(() => adapter.close());
  return adapter;
}

async function outputs(adapter: Adapter, list: CallList) {
  for await (const reply of adapter.replay([list])) return reply.outputs;
}

async function host(...args: string[]) {
  const running = await startHost(stubHost(), args);
  onTestFinished(running.stop);
  return running.address;
}

afterEach(() => vi.unstubAllEnvs());

describeIfPresent("exec", needsProgram("cc"), () => {
  it("moves what a driver prints to standard error, up to its crash", async () => {
    const exec = stubHost("-DSTUB_PRINTS");
    const driver = await DriverProcess.start({ target: "exec", api, exec }, { timeoutSeconds: 60 });
    onTestFinished(() => driver.close());
    const { replies, loss } = await driver.replay([ECHO_CALLS, [PRINT, CRASH], ECHO_CALLS]);
    expect(replies.map((reply) => reply.outputs)).toEqual([ECHO_OUTPUTS]);
    expect(loss).toEqual({
      kind: "crash",
      detail: "the host was killed by SIGSEGV",
      output: "stub: loaded\nstub: last words, with no newline",
      exact: true,
    });
  });

  it("carries a batch that is far larger than a pipe, both ways", async () => {
    const adapter = await open({ target: "exec", exec: stubHost() });
    const list: CallList = [
      ["glBufferData", 1, new Uint8Array(600_000).fill(2), 0],
      ...Array(20_000).fill(["glGetIntegerv", 4]),
      ...Array(32).fill(["glReadPixels", 0, 0, 64, 64, 0x1908, 0x1401, 16384]),
    ];
    const sums = [];
    for await (const reply of adapter.replay([list, list, list])) sums.push(reply.outputs[19_999]);
    expect(sums).toEqual(Array(3).fill([600_000, 2, 1_200_000, 1]));
  });

  it.each([
    [{}, /needs --exec/],
    [{ exec: "./no-such-host" }, /cannot start \.\/no-such-host.*ENOENT/],
    [{ exec: process.execPath, execArg: ["-e", "process.exit(3)"] }, /exited with code 3 before it gave a context/],
    [{ exec: process.execPath, execArg: ["-e", "process.stdout.write(Buffer.alloc(99))"] }, /garbled frame/],
  ])("explains a bad program (%#)", async (options, message) => {
    const opening = open({ target: "exec", ...options });
    await expect(opening).rejects.toThrow(message);
    await expect(opening).rejects.toBeInstanceOf(UserError);
  });
});

describeIfPresent("tcp", needsProgram("cc"), () => {
  const roles = {
    listens: async () => ({ connect: await host("--listen", "0") }),
    "dials in": async () => {
      const listen = await freePort();
      await host("--connect", listen);
      return { listen };
    },
  };

  describe.each(Object.entries(roles))("with a host that %s", (_, start) => {
    it("says how a driver died, and serves the next connection", async () => {
      const options = { target: "tcp" as const, ...(await start()) };
      await expect(outputs(await open(options), [CRASH])).rejects.toThrow(/died of signal 11/);
      await expect(outputs(await open(options), [EXIT])).rejects.toThrow(/called exit\(7\)/);
      expect(await outputs(await open(options), ECHO_CALLS)).toEqual(ECHO_OUTPUTS);
    });

    it("gets rid of a hung driver once the runner hangs up", async () => {
      const options = { target: "tcp" as const, ...(await start()) };
      const stuck = await open(options);
      const hanging = expect(outputs(stuck, [HANG])).rejects.toThrow(/closed/);
      await new Promise(setImmediate);
      await stuck.close();
      await hanging;
      expect(await outputs(await open(options), ECHO_CALLS)).toEqual(ECHO_OUTPUTS);
    });
  });

  it("waits for a host that went down with its driver to be started again", async () => {
    const connect = await host("--listen", "0", "--no-fork");
    await expect(outputs(await open({ target: "tcp", connect }), [CRASH])).rejects.toThrow(/connection/);
    const [adapter] = await Promise.all([open({ target: "tcp", connect }), host("--listen", connect, "--no-fork")]);
    expect(await outputs(adapter, ECHO_CALLS)).toEqual(ECHO_OUTPUTS);
  });

  it("keeps both ends on loopback unless told otherwise", async () => {
    expect(await host("--listen", "0")).toMatch(/^127\.0\.0\.1:/);
    expect(parseAddress("--listen", "7300")).toEqual({ host: "127.0.0.1", port: 7300 });
    expect(parseAddress("--listen", "[::1]:7300")).toEqual({ host: "::1", port: 7300 });
  });

  it("retries a port that answers and hangs up, then says what to start", async () => {
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close());
    const port = String((server.address() as AddressInfo).port);
    vi.stubEnv("TEXPROOF_TCP_WAIT", "0.3");
    await expect(open({ target: "tcp", connect: port })).rejects.toThrow(/no texproof host within 0.3 s.*--listen/);
    await expect(open({ target: "tcp", listen: port })).rejects.toThrow(/cannot listen.*EADDRINUSE/);
    await expect(open({ target: "tcp", listen: await freePort() })).rejects.toThrow(/no host dialled in.*--connect/);
  });

  it("rejects bad flags", async () => {
    await expect(open({ target: "tcp" })).rejects.toThrow(/either --connect/);
    await expect(open({ target: "tcp", connect: "a", listen: "b" })).rejects.toThrow(/either --connect/);
    for (const text of ["device", "0", "65536", "device:", ":80", "::1:80"]) {
      expect(() => parseAddress("--connect", text)).toThrow(/--connect takes \[HOST:\]PORT/);
    }
    await expect(host("--listen", "70000")).rejects.toThrow(/Usage/);
  });
});
