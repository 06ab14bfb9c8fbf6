import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, it, onTestFinished } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { compileC, HOST_SOURCE, STRICT_C99 } from "../../../test-support/compile-c.js";
import { bitFlips, mutations, randomBytes, truncations, withHeaderWord } from "../../../test-support/damaged-frames.js";
import { describeIfPresent, needsProgram } from "../../../test-support/presence.js";
import { ECHO_CALLS, ECHO_OUTPUTS, STUB_GL, STUB_HOOKS, stubHost } from "../../../test-support/stub-gl.js";
import { packageFile } from "../../package-files.js";
import { GL_FUNCTIONS } from "../gl-functions.js";
import { contextRequest } from "../hooks.js";
import { encodeCalls } from "./calls.js";
import { encodeFrame, FRAME, FrameReader } from "./frames.js";
import { encodeOpen } from "./handshake.js";
import { PayloadReader, PayloadWriter } from "./payload.js";
import { openExec } from "./remote.js";
import { wireSignature } from "./signatures.js";

const api = apiNamed("gl-2.1");
const numbers = new Map(Object.keys(GL_FUNCTIONS).map((name, number) => [name, number]));
const openPayload = encodeOpen(contextRequest(api));
const open = encodeFrame(FRAME.open, openPayload);
const echo = encodeCalls(ECHO_CALLS, numbers);
const calls = encodeFrame(FRAME.calls, echo.payload);
const afterOpen = (...frames: Buffer[]) => Buffer.concat([open, ...frames]);

it("the C host knows every function of the table", () => {
  const source = readFileSync(HOST_SOURCE, "utf8");
  const rows = Object.entries(GL_FUNCTIONS).map(([name, signature]) => `X(${name}, ${wireSignature(signature)})`);
  const lacking = rows.filter((row) => !source.includes(row));
  expect(lacking, "add these to FUNCTIONS in texproof_host.c, and any new signature to SIGNATURES").toEqual([]);
});

/** The frames with which a sanitized host answers each input. Any finding of the sanitizers fails the test. */
async function converse(inputs: Buffer[]) {
  const host = stubHost(
    ...["-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
    ...["-DTEXPROOF_CUSTOM_LINK", "-DTEXPROOF_FRAME_LIMIT=16384", packageFile("test-support", "scripted-link.c")],
  );
  const input = Buffer.concat(inputs.flatMap((bytes) => [new PayloadWriter().word(bytes.length).finish(), bytes]));
  const { status, stdout, stderr } = spawnSync(host, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const lines = stdout.split("\n").slice(0, -1);
  expect(lines).toHaveLength(inputs.length);
  return Promise.all(
    lines.map(async (line) => {
      const reader = new FrameReader(Readable.from([Buffer.from(line, "hex")]), () => expect.unreachable());
      const frames = [];
      for (let frame = await reader.next(); frame; frame = await reader.next()) frames.push(frame);
      return frames;
    }),
  );
}

async function failures(inputs: Buffer[]) {
  return (await converse(inputs)).map((frames) => {
    const failure = frames.find(({ type }) => type === FRAME.failure);
    return failure ? new PayloadReader(failure.payload).text() : "none";
  });
}

describeIfPresent("the C host on a custom link, under the sanitizers", needsProgram("cc"), () => {
  it("answers when bytes move a few at a time", async () => {
    const [[, reply]] = await converse([afterOpen(calls)]);
    expect(echo.decodeReply(reply.payload)).toEqual({ outputs: ECHO_OUTPUTS, problems: [] });
  });

  it("offers no function whose name or signature it does not know", async () => {
    const writer = new PayloadWriter();
    for (const word of [...contextRequest(api), 3]) writer.word(word);
    writer.text("glOfTheFuture").text("v_q").text("glClear").text("v_f").text("glClear").text("v_i");
    const [[opened]] = await converse([encodeFrame(FRAME.open, writer.finish())]);
    const reader = new PayloadReader(opened.payload);
    expect(Array.from({ length: 5 }, () => reader.word())).toEqual([16384, 1, 0, 0, 1]);
  });

  it("reports every truncation as a short frame", async () => {
    for (const text of await failures(truncations(calls).map((cut) => afterOpen(cut)))) expect(text).toMatch(/^short/);
  });

  it("reports every flipped bit as a garbled frame", async () => {
    for (const text of await failures(bitFlips(calls).map((bad) => afterOpen(bad)))) expect(text).toMatch(/^garbled/);
  });

  it("rejects random bytes", async () => {
    for (const text of await failures(randomBytes(500))) expect(text).toMatch(/^(short|garbled) frame/);
  });

  it("names what is wrong with a well-formed frame", async () => {
    const hugeRead = encodeCalls([["glReadPixels", 0, 0, 64, 64, 0x1908, 0x1401, 16384]], numbers).payload;
    const absent = encodeCalls([["glEnd"]], numbers).payload;
    expect(
      await failures([
        withHeaderWord(open, 8, 16385),
        withHeaderWord(open, 8, 0xffffffff),
        afterOpen(encodeFrame(FRAME.calls, hugeRead)),
        withHeaderWord(open, 4, 0x10002),
        encodeFrame(FRAME.reply, openPayload),
        calls,
        afterOpen(encodeFrame(FRAME.calls, absent)),
      ]),
    ).toEqual(
      [/oversized/, /oversized/, /oversized.*reply/, /version 1/, /its type/, /before a context/, /did not offer/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    );
  });

  it("finds the next frame after an error", async () => {
    const [frames] = await converse([Buffer.concat([bitFlips(calls)[9], open, calls])]);
    expect(frames.map(({ type }) => type)).toEqual([FRAME.failure, FRAME.opened, FRAME.reply]);
  });

  it("serves or rejects mutated payloads that have good checksums", async () => {
    const texts = await failures([
      ...mutations(echo.payload, 1500).map((payload) => afterOpen(encodeFrame(FRAME.calls, payload))),
      ...mutations(openPayload, 300).map((payload) => Buffer.concat([encodeFrame(FRAME.open, payload), calls])),
    ]);
    for (const text of texts) expect(text).toMatch(/^(none$|garbled frame|oversized frame|calls arrived before)/);
    for (const reached of ["none", "middle of a value", "zero byte", "whole elements", "slot", "goes on after"]) {
      expect(texts).toContainEqual(expect.stringContaining(reached));
    }
  });
});

describeIfPresent("building the C host", needsProgram("cc"), () => {
  function scratchFolder() {
    const folder = mkdtempSync(join(tmpdir(), "texproof-host-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return folder;
  }

  it.each([
    ["optimised", ["-O2"]],
    ["with no weak symbols and no POSIX", ["-DTEXPROOF_NO_WEAK", "-DTEXPROOF_CUSTOM_LINK"]],
    ["after the header, with which it must agree", ["-include", packageFile("host", "texproof.h")]],
  ])("is clean C99 on its own, %s", (_, flags) => {
    const cwd = scratchFolder();
    copyFileSync(HOST_SOURCE, join(cwd, "alone.c"));
    const { status, stderr } = spawnSync("cc", [...STRICT_C99, ...flags, "-c", "alone.c"], { cwd, encoding: "utf8" });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });

  it("has only what the look-up hook gives, without weak symbols", async () => {
    const adapter = await openExec({ target: "exec", api, exec: stubHost("-DTEXPROOF_NO_WEAK") });
    onTestFinished(() => adapter.close());
    expect(Object.keys(GL_FUNCTIONS).filter((name) => !adapter.missing.includes(name))).toEqual([
      "glCheckFramebufferStatus",
    ]);
    expect(await adapter.renew()).toBe(false);
  });

  it("needs the whole of a static archive, and says so", async () => {
    const folder = scratchFolder();
    const archive = join(folder, "libstub.a");
    spawnSync("ar", ["rcs", archive, compileC("stub-gl.o", ["-c", STUB_GL])]);
    const link = (...libraries: string[]) => {
      const exec = join(folder, `host${libraries.length}`);
      spawnSync("cc", ["-DSTUB_BARE", HOST_SOURCE, STUB_HOOKS, ...libraries, "-o", exec]);
      return openExec({ target: "exec", api, exec });
    };
    await expect(link(archive)).rejects.toThrow(/no GL functions.*--whole-archive/);
    const adapter = await link("-Wl,--whole-archive", archive, "-Wl,--no-whole-archive");
    onTestFinished(() => adapter.close());
    expect(adapter.missing).not.toContain("glClear");
  });
});
