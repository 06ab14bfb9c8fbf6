import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { describeDriver } from "../../../test-support/drivers.js";
import { WEBGL2_PACKAGE } from "../../../test-support/web-drivers.js";
import { UNTOUCHED_BITS, UNTOUCHED_FLOAT } from "../gl-functions.js";
import { openModule } from "./module.js";

const TEXTURE_2D = 0x0de1;
const folder = mkdtempSync(join(tmpdir(), "module-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

let fileCount = 0;
function write(source, extension = "mjs") {
  const file = join(folder, `${fileCount++}.${extension}`);
  writeFileSync(file, source);
  return file;
}

const openFile = (module, api = "webgl-2") => openModule({ target: "module", module, api: apiNamed(api) });
const open = (source, api) => openFile(write(source), api);

async function replay(adapter, ...calls) {
  for await (const reply of adapter.replay([calls])) return reply;
}

/** `getError` tells which context made the bound texture: 1 for the first, and 0 when there is none. */
const NUMBERED = `
  let made = 0;
  export default () => ({
    id: ++made,
    createTexture() { return { owner: this.id }; },
    bindTexture(target, texture) { this.bound = texture; },
    getError() { return this.bound === null ? 0 : this.bound.owner; },
    getParameter() { return made; },
  });`;
const ownerOf = (slot) => [["glBindTexture", TEXTURE_2D, slot], ["glGetError"]];

describe("opening a module", () => {
  it.each([
    ["no path", () => openFile(undefined), "UserError", /needs --module PATH/],
    ["a path with no file", () => openFile(join(folder, "absent.mjs")), "UserError", /absent\.mjs is not a file/],
    ["a folder", () => openFile(folder), "UserError", /is not a file/],
    ["a file that throws", () => open("throw new Error('no wasm')"), "UserError", /Could not load .*no wasm/],
    ["no default export", () => open("export const gl = {}"), "UserError", /must be a function/],
    ["an object for an export", () => open("export default {}"), "UserError", /must be a function/],
    ["a null context", () => open("export default () => null"), "ApiRefused", /no webgl-2 context.*returned null/],
    ["a rejection", () => open("export default async () => { throw 'only 1' }"), "ApiRefused", /only 1/],
    ["an API that is not WebGL", () => open(NUMBERED, "es-3.0"), "ApiRefused", /--api webgl-2/],
  ])("explains %s", async (_, attempt, name, message) => {
    await expect(attempt()).rejects.toMatchObject({ name, message: expect.stringMatching(message) });
  });

  it("passes the API and the size, also to CommonJS", async () => {
    const file = write("module.exports = (request) => ({ getParameter: () => JSON.stringify(request) })", "cjs");
    const { outputs } = await replay(await openFile(file, "webgl-1"), ["glGetString", 0x1f02]);
    expect(JSON.parse(outputs[0])).toEqual({ api: "webgl-1", width: 64, height: 64 });
  });
});

describe("a module's context", () => {
  it("may lack methods or throw, and the list goes on", async () => {
    const adapter = await open(`export default () => ({
      getError: () => 7,
      getTexParameter() { throw new Error("not implemented"); },
      clear: () => Promise.reject("later"),
    })`);
    expect(adapter.missing).toEqual(expect.arrayContaining(["glCheckFramebufferStatus", "glBegin"]));
    expect(adapter.missing).not.toContain("glGetTexParameteriv");
    const calls = [
      ["glCheckFramebufferStatus", 0],
      ["glBegin", 0],
      ["glGetTexParameteriv", 0, 0],
      ["glClear", 0],
    ];
    expect(await replay(adapter, ...calls, ["glGetError"])).toMatchObject({
      outputs: [null, null, 7],
      problems: [
        { call: 0, kind: "missing", message: expect.stringContaining("no checkFramebufferStatus") },
        { call: 1, kind: "missing", message: "WebGL has no glBegin" },
        { call: 2, kind: "threw", message: "not implemented" },
        { call: 3, kind: "threw", message: "later" },
      ],
    });
  });

  it("may be asynchronous throughout", async () => {
    const adapter = await open(`
      const later = () => new Promise((resolve) => setTimeout(resolve));
      export default async () => ({
        async createTexture() { await later(); return { level: 0.5 }; },
        async bindTexture(target, texture) { await later(); this.bound = texture; },
        async readPixels(x, y, width, height, format, type, out) { await later(); out.fill(this.bound.level); },
      })`);
    const read = ["glReadPixels", 0, 0, 1, 1, 0x1908, 0x1406, 16];
    const { outputs } = await replay(adapter, ["glGenTextures", 1], ["glBindTexture", TEXTURE_2D, 1], read);
    expect(outputs).toEqual([new Uint8Array(new Float32Array(4).fill(0.5).buffer)]);
  });

  it("answers queries in words, unrounded", async () => {
    const adapter = await open(`export default () => ({
      getParameter: (index) => [1.5, true, null, Int32Array.of(3, 4)][index],
    })`);
    const queries = [0, 1, 2, 3].map((index) => ["glGetIntegerv", index]);
    const untouched = (count) => Array(count).fill(UNTOUCHED_BITS);
    expect((await replay(adapter, ...queries, ["glGetFloatv", 2])).outputs).toEqual([
      [1.5, ...untouched(3)],
      [1, ...untouched(3)],
      untouched(4),
      [3, 4, ...untouched(2)],
      Array(4).fill(UNTOUCHED_FLOAT),
    ]);
  });

  it("lists only the extensions that matter and could be enabled", async () => {
    const adapter = await open(`export default () => ({
      getParameter() {},
      getSupportedExtensions: () => ["OES_texture_float", "WEBGL_multi_draw", "WEBGL_depth_texture", "EXT_sRGB"],
      getExtension(name) { if (name === "WEBGL_depth_texture") throw new Error("not yet"); return {}; },
    })`);
    expect((await replay(adapter, ["glGetString", 0x1f03])).outputs).toEqual(["OES_texture_float EXT_sRGB"]);
  });

  it("gets null for slot 0, and an object of a second context for a slot never filled", async () => {
    const adapter = await open(NUMBERED);
    const before = await replay(adapter, ["glGenTextures", 1], ...ownerOf(0), ...ownerOf(1), ["glGetIntegerv", 0]);
    expect(before.outputs).toEqual([0, 1, expect.arrayContaining([1])]);
    expect((await replay(adapter, ...ownerOf(8), ...ownerOf(9))).outputs).toEqual([2, 2]);
  });

  it("is replaced by renew, which empties the slots", async () => {
    const adapter = await open(NUMBERED);
    await replay(adapter, ["glGenTextures", 1]);
    expect(await adapter.renew()).toBe(true);
    expect((await replay(adapter, ["glGenTextures", 2], ...ownerOf(2), ...ownerOf(1))).outputs).toEqual([2, 3]);
  });

  it.each([
    ["returns it again", "() => gl"],
    ["refuses another", "() => (given++ ? null : gl)"],
  ])("stays, with its slots, when the module %s", async (_, factory) => {
    const adapter = await open(`
      let given = 0, bound = 0;
      const gl = { createTexture: () => 5, bindTexture: (_, name) => { bound = name; }, getError: () => bound };
      gl.destroy = () => { gl.getError = () => -1; };
      export default ${factory}`);
    await replay(adapter, ["glGenTextures", 1]);
    expect(await adapter.renew()).toBe(false);
    expect(await replay(adapter, ...ownerOf(1), ["glBindTexture", TEXTURE_2D, 2])).toMatchObject({
      outputs: [5],
      problems: [{ call: 2, kind: "threw" }],
    });
  });

  it("throws at the list that loses it", async () => {
    const adapter = await open(
      "export default () => ({ clear() { this.lost = true; }, isContextLost() { return this.lost; } })",
    );
    const replies = adapter.replay([[], [["glClear", 0]], []])[Symbol.asyncIterator]();
    expect((await replies.next()).value.problems).toEqual([]);
    await expect(replies.next()).rejects.toThrow("context was lost");
  });
});

describeDriver(WEBGL2_PACKAGE, (driver) => {
  it("clears and reads, before and after renew, and names what it lacks", async () => {
    const running = await driver.start("webgl-2");
    const list = [
      ["glClearColor", 1, 0, 1, 1],
      ["glClear", 0x4000],
      ["glReadPixels", 63, 63, 1, 1, 0x1908, 0x1401, 4],
      ["glGenSamplers", 1],
    ];
    const expected = { outputs: [Uint8Array.of(255, 0, 255, 255)], problems: [{ call: 3, kind: "threw" }] };
    expect((await running.replay([list])).replies).toMatchObject([expected]);
    expect(await running.renew()).toBe(true);
    expect((await running.replay([list])).replies).toMatchObject([expected]);
    expect(running.missing).toContain("glGetTexParameteriv");
  });

  it("refuses WebGL 1", async () => {
    await expect(driver.start("webgl-1")).rejects.toMatchObject({ name: "ApiRefused" });
  });
});
