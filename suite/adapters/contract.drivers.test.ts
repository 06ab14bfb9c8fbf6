// What every adapter must do, checked on real drivers with raw call lists.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Api, apiNamed } from "../../oracle/gl/apis.js";
import { describeDriver, NATIVE_DRIVERS } from "../../test-support/drivers.js";
import { SHIMS } from "../../test-support/shims.js";
import { WEB_DRIVERS } from "../../test-support/web-drivers.js";
import { WIRE_DRIVERS } from "../../test-support/wire-drivers.js";
import { type Call, type CallList, WINDOW_SIZE } from "./adapter.js";
import type { DriverProcess } from "./driver-process.js";
import { GL_FUNCTIONS, UNTOUCHED_BITS, UNTOUCHED_FLOAT } from "./gl-functions.js";

const GL = {
  TRIANGLE_STRIP: 0x5,
  INVALID_ENUM: 0x500,
  INVALID_VALUE: 0x501,
  VIEWPORT: 0xba2,
  TEXTURE_2D: 0xde1,
  UNSIGNED_BYTE: 0x1401,
  FLOAT: 0x1406,
  RGBA: 0x1908,
  VERSION: 0x1f02,
  NEAREST: 0x2600,
  LINEAR: 0x2601,
  TEXTURE_MAG_FILTER: 0x2800,
  TEXTURE_MIN_FILTER: 0x2801,
  COLOR_BUFFER_BIT: 0x4000,
  VERTEX_ARRAY: 0x8074,
  TEXTURE_COORD_ARRAY: 0x8078,
  TEXTURE_MIN_LOD: 0x813a,
  ARRAY_BUFFER: 0x8892,
  STATIC_DRAW: 0x88e4,
  FRAGMENT_SHADER: 0x8b30,
  VERTEX_SHADER: 0x8b31,
};

const getError: Call = ["glGetError"];
const getFilter: Call = ["glGetTexParameteriv", GL.TEXTURE_2D, GL.TEXTURE_MAG_FILTER];
const setFilter = (filter: number): Call => ["glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_MAG_FILTER, filter];
const bind = (slot: number): Call => ["glBindTexture", GL.TEXTURE_2D, slot];
const newTexture = (slot: number): Call[] => [["glGenTextures", slot], bind(slot)];
const read = (x: number, y: number, size: number): Call => [
  "glReadPixels",
  x,
  y,
  size,
  size,
  GL.RGBA,
  GL.UNSIGNED_BYTE,
  size * size * 4,
];
const oneWord = (word: number, untouched = UNTOUCHED_BITS) => [word, untouched, untouched, untouched];

const TEXELS = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 10, 20, 30, 40);
const CORNERS = Float32Array.of(-1, -1, 1, -1, -1, 1, 1, 1);

const FIXED_FUNCTION_QUAD: CallList = [
  ["glEnable", GL.TEXTURE_2D],
  ["glEnableClientState", GL.VERTEX_ARRAY],
  ["glEnableClientState", GL.TEXTURE_COORD_ARRAY],
  ["glVertexPointer", 2, GL.FLOAT, 0, CORNERS],
  ["glTexCoordPointer", 2, GL.FLOAT, 0, CORNERS.map((value) => (value + 1) / 2)],
];

function shadedQuad(api: Api): CallList {
  const core = api.family === "gl";
  const vertex = `${core ? "#version 150\nin vec2 corner; out" : "attribute vec2 corner; varying"} vec2 st;
    void main() { st = corner * 0.5 + 0.5; gl_Position = vec4(corner, 0.0, 1.0); }`;
  const fragment = core
    ? "#version 150\nin vec2 st; out vec4 colour; uniform sampler2D image; void main() { colour = texture(image, st); }"
    : `precision mediump float; varying vec2 st; uniform sampler2D image;
       void main() { gl_FragColor = texture2D(image, st); }`;
  const shader = (type: number, slot: number, source: string): Call[] => [
    ["glCreateShader", type, slot],
    ["glShaderSource", slot, source],
    ["glCompileShader", slot],
    ["glAttachShader", 20, slot],
  ];
  const vertexArray: Call[] = [
    ["glGenVertexArrays", 24],
    ["glBindVertexArray", 24],
  ];
  return [
    ["glCreateProgram", 20],
    ...shader(GL.VERTEX_SHADER, 21, vertex),
    ...shader(GL.FRAGMENT_SHADER, 22, fragment),
    ["glBindAttribLocation", 20, 0, "corner"],
    ["glLinkProgram", 20],
    ["glUseProgram", 20],
    // Unit 1 has the picture only if the location reached its slot.
    ["glGetUniformLocation", 20, "image", 23],
    ["glUniform1i", 23, 1],
    ["glActiveTexture", 0x84c1],
    ...(core ? vertexArray : []),
    ["glGenBuffers", 25],
    ["glBindBuffer", GL.ARRAY_BUFFER, 25],
    ["glBufferData", GL.ARRAY_BUFFER, Float32Array.of(9, 9, ...CORNERS), GL.STATIC_DRAW],
    ["glVertexAttribPointer", 0, 2, GL.FLOAT, 0, 0, 8],
    ["glEnableVertexAttribArray", 0],
  ];
}

function contract(api: Api, start: () => Promise<DriverProcess>) {
  let driver: DriverProcess;
  beforeAll(async () => {
    driver = await start();
  });
  afterAll(() => driver?.close());

  async function outputs(...list: CallList) {
    const { replies, loss } = await driver.replay([list]);
    expect(loss).toBeUndefined();
    expect(replies[0].problems).toEqual([]);
    return replies[0].outputs;
  }

  it("returns strings, and null with an error for an unknown one", async () => {
    const answers = await outputs(["glGetString", GL.VERSION], ["glGetString", 0x1234], getError);
    expect(answers).toEqual([expect.stringMatching(/\d\.\d/), null, GL.INVALID_ENUM]);
  });

  it("leaves errors pending, also across lists, until they are read", async () => {
    await outputs(["glEnable", 0x1234], ["glViewport", 0, 0, -1, -1]);
    const errors = await outputs(getError, getError, getError);
    // GL may keep one error flag or several, and reads them in any order.
    expect([
      [GL.INVALID_ENUM, 0, 0],
      [GL.INVALID_ENUM, GL.INVALID_VALUE, 0],
      [GL.INVALID_VALUE, GL.INVALID_ENUM, 0],
    ]).toContainEqual(errors);
  });

  it("sets and gets parameters, and marks the words that GL did not write", async () => {
    const answers = await outputs(
      ...newTexture(1),
      setFilter(GL.NEAREST),
      getFilter,
      ["glGetTexParameterfv", GL.TEXTURE_2D, GL.TEXTURE_MAG_FILTER],
      ["glGetTexParameteriv", GL.TEXTURE_2D, 0x1234],
      getError,
    );
    expect(answers).toEqual([
      oneWord(GL.NEAREST),
      oneWord(GL.NEAREST, UNTOUCHED_FLOAT),
      oneWord(UNTOUCHED_BITS),
      GL.INVALID_ENUM,
    ]);
  });

  it("takes integers signed or unsigned, and returns four words", async () => {
    const answers = await outputs(["glViewport", -3, 2 ** 32 - 5, 7, 9], ["glGetIntegerv", GL.VIEWPORT]);
    expect(answers).toEqual([[-3, -5, 7, 9]]);
  });

  if (api.version >= 30) {
    it("passes floats", async () => {
      const [lod] = await outputs(
        ...newTexture(1),
        ["glTexParameterf", GL.TEXTURE_2D, GL.TEXTURE_MIN_LOD, -1.25],
        ["glGetTexParameterfv", GL.TEXTURE_2D, GL.TEXTURE_MIN_LOD],
      );
      expect(lod).toEqual(oneWord(-1.25, UNTOUCHED_FLOAT));
    });
  }

  it("keeps objects apart in slots, from one batch to the next", async () => {
    await outputs(...newTexture(2), setFilter(GL.NEAREST), ...newTexture(4095));
    const answers = await outputs(bind(2), getFilter, bind(4095), getFilter);
    expect(answers).toEqual([oneWord(GL.NEAREST), oneWord(GL.LINEAR)]);
    expect(await outputs(["glDeleteTextures", 2], bind(0), getError)).toEqual([0]);
  });

  it("has a whole RGBA8 window", async () => {
    const [pixels] = await outputs(
      ["glClearColor", 0.2, 0.4, 0.6, 0.8],
      ["glClear", GL.COLOR_BUFFER_BIT],
      read(0, 0, WINDOW_SIZE),
    );
    expect(pixels).toBeInstanceOf(Uint8Array);
    expect((pixels as Uint8Array).join()).toBe(
      Array(WINDOW_SIZE ** 2)
        .fill("51,102,153,204")
        .join(),
    );
  });

  it("draws a texture and reads it back, bottom row first", async () => {
    const [pixels, error] = await outputs(
      ...(api.legacy ? FIXED_FUNCTION_QUAD : shadedQuad(api)),
      ...newTexture(3),
      setFilter(GL.NEAREST),
      ["glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.NEAREST],
      ["glTexImage2D", GL.TEXTURE_2D, 0, GL.RGBA, 2, 2, 0, GL.RGBA, GL.UNSIGNED_BYTE, TEXELS],
      ["glViewport", 5, 9, 2, 2],
      ["glDrawArrays", GL.TRIANGLE_STRIP, 0, 4],
      read(5, 9, 2),
      getError,
    );
    expect([[...(pixels as Uint8Array)], error]).toEqual([[...TEXELS], 0]);
  });

  if (!api.legacy) {
    it("returns a compiler's log", async () => {
      const [log] = await outputs(
        ["glCreateShader", GL.VERTEX_SHADER, 30],
        ["glShaderSource", 30, "void main() { undeclared_name = 1; }"],
        ["glCompileShader", 30],
        ["glGetShaderInfoLog", 30],
      );
      expect(log).toContain("undeclared_name");
    });
  }

  it("reports a call of a missing function, and goes on", async () => {
    expect(Object.keys(GL_FUNCTIONS)).toEqual(expect.arrayContaining([...driver.missing]));
    expect(driver.missing).not.toContain("glTexParameteri");
    // Some loaders give an address for any name, and then nothing is known to be missing.
    const calls = driver.missing
      .filter((name) => GL_FUNCTIONS[name].args.join() === "int,int,outInts")
      .map((name): Call => [name, GL.TEXTURE_2D, GL.TEXTURE_MAG_FILTER]);
    const [reply] = (await driver.replay([[...calls, getError]])).replies;
    expect(reply.outputs).toEqual([...calls.map(() => null), 0]);
    expect(reply.problems).toEqual(
      calls.map(([name], call) => ({ call, kind: "missing", message: expect.stringContaining(name) })),
    );
  });

  it("answers queued batches in order, one reply for each list", async () => {
    const mark = (x: number): CallList => [
      ["glViewport", x, 0, 1, 1],
      ["glGetIntegerv", GL.VIEWPORT],
    ];
    const results = await Promise.all([[mark(1), [], mark(2)], [], [mark(3)]].map((batch) => driver.replay(batch)));
    const marks = results.map(({ replies }) => replies.map((reply) => reply.outputs.flat()[0]));
    expect(marks).toEqual([[1, undefined, 2], [], [3]]);
    expect(results[0].replies[0].seconds).toBeGreaterThanOrEqual(0);
    expect(driver.residentBytes).toBeGreaterThan(0);
  });

  it("renews the context: no state and no error is left", async () => {
    await outputs(["glViewport", 1, 2, 3, 4], ["glEnable", 0x1234]);
    expect(await driver.renew()).toBe(true);
    const [error, viewport, filter] = await outputs(
      getError,
      ["glGetIntegerv", GL.VIEWPORT],
      ...newTexture(3),
      getFilter,
    );
    expect([error, (viewport as number[]).slice(0, 2), filter]).toEqual([0, [0, 0], oneWord(GL.LINEAR)]);
  });

  if (api.family === "webgl" || (api.family === "gl" && !api.legacy)) {
    it("empties the slots when it renews", async () => {
      await outputs(...newTexture(5));
      await driver.renew();
      // A stale name in the slot would now be that of one of these.
      await outputs(...Array.from({ length: 8 }, (_, index): Call => ["glGenTextures", 100 + index]));
      expect(await outputs(bind(5), getError)).toEqual([0x502]);
    });
  }
}

for (const row of [...NATIVE_DRIVERS, ...Object.values(SHIMS), ...WIRE_DRIVERS, ...WEB_DRIVERS]) {
  describeDriver(row, (ready) => {
    describe.each(row.apis)("%s", (api) => contract(apiNamed(api), () => ready.start(api)));
  });
}
