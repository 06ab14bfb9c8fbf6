import { describe, expect, it, onTestFinished } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { compileC, SHARED } from "../../test-support/compile-c.js";
import { describeDriver } from "../../test-support/drivers.js";
import { describeIfPresent, needsProgram } from "../../test-support/presence.js";
import { ECHO_CALLS, ECHO_OUTPUTS, STUB_GL, STUB_HOOKS, stubHost, stubLibrary } from "../../test-support/stub-gl.js";
import { CRIPPLED_DRIVER } from "../../test-support/wire-drivers.js";
import type { Adapter, Call } from "./adapter.js";
import { NEVER_GENERATED_NAME } from "./gl-functions.js";
import { contextRequest, REFUSAL } from "./hooks.js";
import { openLibrary } from "./native/library.js";
import { openExec } from "./wire/remote.js";

const [RGBA, UNSIGNED_BYTE, UNSIGNED_SHORT, FLOAT] = [0x1908, 0x1401, 0x1403, 0x1406];

async function replay(adapter: Adapter, ...list: Call[]) {
  for await (const reply of adapter.replay([list])) return reply;
  throw new Error("no reply");
}

it.each([
  ["gl-3.1", [0, 31, 0]],
  ["gl-3.2-core", [0, 32, 1]],
  ["gl-4.6-compat", [0, 46, 2]],
  ["es-3.2", [1, 32, 0]],
])("asks for %s with the numbers of texproof.h", (name, numbers) => {
  expect(contextRequest(apiNamed(name))).toEqual([...numbers, 64, 64]);
});

describeIfPresent("the hooks", needsProgram("cc"), () => {
  const openers = {
    library: (api: string, flags: string[]) =>
      openLibrary({ target: "library", api: apiNamed(api), library: stubLibrary(...flags) }),
    exec: (api: string, flags: string[]) => openExec({ target: "exec", api: apiNamed(api), exec: stubHost(...flags) }),
  };

  describe.each(Object.entries(openers))("through %s", (_, opener) => {
    async function open(...flags: string[]) {
      const adapter = await opener("gl-2.1", flags);
      onTestFinished(() => adapter.close());
      return adapter;
    }

    it("carry every kind of value, and start afresh on renewal", async () => {
      const adapter = await open();
      expect(await replay(adapter, ...ECHO_CALLS)).toMatchObject({ outputs: ECHO_OUTPUTS, problems: [] });
      expect(await adapter.renew()).toBe(true);
      const { outputs } = await replay(adapter, ["glBindTexture", 0, 4095], ["glGetIntegerv", 1]);
      expect((outputs[0] as number[])[0]).toBe(NEVER_GENERATED_NAME);
      expect((await replay(adapter, ...ECHO_CALLS)).outputs).toEqual(ECHO_OUTPUTS);
    });

    it("name the calls that cannot be made, and go on", async () => {
      const adapter = await open();
      expect(adapter.missing).toContain("glGetTexParameteriv");
      expect(adapter.missing).not.toContain("glReadPixels");
      const reply = await replay(
        adapter,
        ["glGetTexParameteriv", 0, 0],
        ["glNoSuchThing"],
        ["glBindTexture", 0, 4096],
        ["glReadPixels", 0, 0, 1, 1, RGBA, FLOAT, 16],
        ["glReadPixels", 63, 0, 2, 1, RGBA, UNSIGNED_BYTE, 8],
        ["glGetError"],
      );
      expect(reply.outputs).toEqual([null, null, null, 0x80000501]);
      expect(reply.problems.map(({ call, kind }) => `${call} ${kind}`).join()).toBe(
        "0 missing,1 missing,2 threw,3 threw,4 threw",
      );
    });

    it("leave other pixel types to the GL's own glReadPixels", async () => {
      const { outputs } = await replay(
        await open("-DSTUB_READS_PIXELS"),
        ["glClearColor", 1, 2, 3, 4],
        ["glReadPixels", 0, 0, 1, 1, RGBA, FLOAT, 16],
        ["glReadPixels", 0x102, 0x304, 1, 1, RGBA, UNSIGNED_SHORT, 8],
        ["glReadPixels", 5, 6, 1, 1, RGBA, UNSIGNED_BYTE, 4],
      );
      const expected = [Float32Array.of(1, 2, 3, 4), Uint16Array.of(0x102, 0x304, 1, 1), Uint8Array.of(5, 6, 0, 255)];
      expect(outputs).toEqual(expected.map(({ buffer }) => new Uint8Array(buffer)));
    });

    it("are optional, but for the first", async () => {
      const adapter = await open("-DSTUB_BARE");
      expect(adapter.missing).toEqual(expect.arrayContaining(["glReadPixels", "glCheckFramebufferStatus"]));
      expect(await adapter.renew()).toBe(false);
      expect((await replay(adapter, ["glGetError"])).outputs).toEqual([0x80000501]);
    });

    it.each([
      ["es-2.0", "the stub has no ES"],
      ["gl-3.3-core", "the stub has no core profile"],
      ["gl-3.0", 'the driver offers "2.1 stub", which is below 3.0'],
      ["webgl-1", "WebGL needs"],
    ])("refuse %s with a reason", async (api, reason) => {
      await expect(opener(api, [])).rejects.toMatchObject({
        name: "UserError",
        message: expect.stringContaining(`${REFUSAL}: ${reason}`),
      });
    });
  });

  it("are named when a library lacks them", async () => {
    const open = (library?: string) => openLibrary({ target: "library", api: apiNamed("gl-1.1"), library });
    await expect(open()).rejects.toThrow(/needs --library/);
    await expect(open("./no-such-library.so")).rejects.toThrow(/cannot load/);
    await expect(open(compileC("gl.so", [...SHARED, STUB_GL]))).rejects.toThrow(/not export texproof_create_context/);
    await expect(open(compileC("hooks.so", [...SHARED, "-DSTUB_BARE", STUB_HOOKS]))).rejects.toThrow(
      /no GL functions.*texproof_look_up/,
    );
  });
});

describeDriver(CRIPPLED_DRIVER, (ready) => {
  it("is GL 1.1 with few functions and a 16-bit frame", async () => {
    await expect(ready.start("gl-1.2")).rejects.toThrow(/only GL 1.1/);
    const driver = await ready.start("gl-1.1");
    expect(driver.missing).toEqual(
      expect.arrayContaining(["glGetTexParameteriv", "glTexParameterf", "glTexImage3D", "glActiveTexture"]),
    );
    const { replies } = await driver.replay([
      [
        ["glGetString", 0x1f02],
        ["glGetIntegerv", 0x0d53],
        ["glClearColor", 10 / 31, 20 / 63, 1, 0],
        ["glClear", 0x4000],
        ["glReadPixels", 63, 63, 1, 1, RGBA, UNSIGNED_BYTE, 4],
      ],
    ]);
    const [version, greenBits, pixel] = replies[0].outputs as [string, number[], Uint8Array];
    expect([version, greenBits[0], [...pixel]]).toEqual(["1.1", 6, [82, 81, 255, 255]]);
  });

  it("refuses what came after 1.1", async () => {
    const [TEXTURE_2D, TEXTURE_3D, WRAP_S, MAX_LEVEL, CLAMP, CLAMP_TO_EDGE] = [
      0xde1, 0x806f, 0x2802, 0x813d, 0x2900, 0x812f,
    ];
    const calls: Call[] = [
      ["glTexParameteri", TEXTURE_2D, WRAP_S, CLAMP],
      ["glTexParameteri", TEXTURE_2D, WRAP_S, CLAMP_TO_EDGE],
      ["glTexParameteriv", TEXTURE_2D, MAX_LEVEL, Int32Array.of(1)],
      ["glTexParameteri", TEXTURE_3D, WRAP_S, CLAMP],
      ["glBindTexture", TEXTURE_3D, 0],
    ];
    const { replies } = await (await ready.start("gl-1.1")).replay(calls.map((call) => [call, ["glGetError"]]));
    expect(replies.map(({ outputs }) => outputs[0])).toEqual([0, 0x500, 0x500, 0x500, 0x500]);
  });
});
