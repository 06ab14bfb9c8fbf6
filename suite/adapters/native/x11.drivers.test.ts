import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { DRIVERS } from "../../../test-support/drivers.js";
import { describeIfPresent } from "../../../test-support/presence.js";
import { startXvfb } from "../../../test-support/xvfb.js";
import { DriverProcess } from "../driver-process.js";

const FIRST_X_PORT = 6000;

async function startAndClose(target, env) {
  const settings = { timeoutSeconds: 60, env: { ...DRIVERS.glx.env, EGL_PLATFORM: "x11", ...env } };
  await (await DriverProcess.start({ target, api: apiNamed("gl-2.1") }, settings)).close();
}

describeIfPresent("an X server that resets", DRIVERS.glx.absent, () => {
  async function resettingDisplay() {
    const { display, stop } = await startXvfb({ resets: true });
    onTestFinished(stop);
    return display;
  }

  // A real reset hits a client only by luck. This relay drops its first clients, as a reset does.
  it.each(["glx", "egl"])("is asked again when it drops the connection of %s", async (target) => {
    const socket = `/tmp/.X11-unix/X${(await resettingDisplay()).slice(1)}`;
    let clients = 0;
    const relay = createServer((client) => {
      client.on("error", () => {});
      if (++clients <= 3) client.destroy();
      else client.pipe(connect(socket).on("error", () => {})).pipe(client);
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void relay.close());
    await startAndClose(target, { DISPLAY: `127.0.0.1:${(relay.address() as AddressInfo).port - FIRST_X_PORT}` });
    expect(clients).toBeGreaterThan(3);
  });

  it("serves two lanes of workers that come and go", async () => {
    const DISPLAY = await resettingDisplay();
    const lane = async () => {
      for (let start = 0; start < 6; start++) await startAndClose("glx", { DISPLAY });
    };
    await expect(Promise.all([lane(), lane()])).resolves.toHaveLength(2);
  });
});
