import { Readable } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { bitFlips, mutations, randomBytes, truncations, withHeaderWord } from "../../../test-support/damaged-frames.js";
import type { CallList } from "../adapter.js";
import { GL_FUNCTIONS } from "../gl-functions.js";
import { encodeFrame, FRAME, FRAME_LIMIT, FrameReader } from "./frames.js";
import { linkAdapter } from "./link-adapter.js";
import { PayloadWriter } from "./payload.js";

const offer = new PayloadWriter().word(20000).word(1);
for (const _ in GL_FUNCTIONS) offer.word(1);
const greeting = [
  encodeFrame(FRAME.opened, offer.finish()),
  encodeFrame(FRAME.reply, new PayloadWriter().text("2.1").finish()),
];

const list: CallList = [
  ["glGetError"],
  ["glGetString", 0],
  ["glReadPixels", 0, 0, 1, 1, 0x1907, 0x1401, 3],
  ["glGetTexParameterIuiv", 0, 0],
];
const replyPayload = new PayloadWriter().word(5).text("hello").word(3).word(0x030201).word(-1).word(2).word(3).word(4);
const reply = encodeFrame(FRAME.reply, replyPayload.finish());

/** Replays one list against a host that sends `incoming` whatever it is asked. */
async function replay(incoming: Buffer[], calls = list) {
  const link = { incoming: Readable.from(incoming), send() {}, explainEnd: async () => "ended", async close() {} };
  const adapter = await linkAdapter(link, apiNamed("gl-2.1"));
  for await (const { outputs } of adapter.replay([calls])) return outputs;
}

const outcome = (incoming: Buffer[]) => replay(incoming).then(() => "accepted", String);
const outcomeOfReply = (bytes: Buffer) => outcome([...greeting, bytes]);

describe("the runner's end of the wire", () => {
  vi.spyOn(process.stderr, "write").mockReturnValue(true);

  it("reads frames that arrive byte by byte", async () => {
    const bytes = [...Buffer.concat([...greeting, reply])].map((byte) => Buffer.of(byte));
    expect(await replay(bytes)).toEqual([5, "hello", Uint8Array.of(1, 2, 3), [0xffffffff, 2, 3, 4]]);
  });

  it("passes on text between frames", async () => {
    let text = "";
    const stream = Buffer.concat([Buffer.from("\x1b[1mboot\r\n"), reply, Buffer.from("λ?"), reply]);
    const reader = new FrameReader(Readable.from([stream]), (bytes) => (text += bytes));
    const frames = [await reader.next(), await reader.next(), await reader.next()];
    expect(frames.map((frame) => frame?.type)).toEqual([FRAME.reply, FRAME.reply, undefined]);
    expect(text).toBe("\x1b[1mboot\r\nλ?");
  });

  it("gives up on a program that only prints", async () => {
    expect(await outcome(Array(20).fill(Buffer.alloc(65536, "y\n")))).toMatch(/Is this a texproof host/);
  });

  it("reports every truncation as a short frame", async () => {
    for (const cut of truncations(reply)) expect(await outcomeOfReply(cut)).toMatch(/^WireError: short frame/);
  });

  it("reports every flipped bit as a garbled frame", async () => {
    for (const bad of bitFlips(reply)) expect(await outcomeOfReply(bad)).toMatch(/^WireError: garbled frame/);
  });

  it("rejects random bytes", async () => {
    for (const bytes of randomBytes(500)) {
      expect(await outcome([bytes])).toMatch(/^(WireError: (short|garbled) frame|LinkClosed)/);
    }
  });

  it("accepts or rejects mutated payloads that have good checksums", async () => {
    const results = await Promise.all([
      ...mutations(replyPayload.finish(), 600).map((payload) => outcomeOfReply(encodeFrame(FRAME.reply, payload))),
      ...mutations(offer.finish(), 150).map((payload) =>
        outcome([encodeFrame(FRAME.opened, payload), greeting[1], reply]),
      ),
    ]);
    for (const result of results) expect(result).toMatch(/^(accepted|WireError: garbled frame|Error: oversized frame)/);
    for (const reached of ["accepted", "middle of a value", "zero byte", "bytes of pixels", "goes on after"]) {
      expect(results).toContainEqual(expect.stringContaining(reached));
    }
  });

  it.each([
    [withHeaderWord(reply, 8, FRAME_LIMIT + 1), /oversized frame: 4194305 bytes/],
    [withHeaderWord(reply, 4, 0x50002), /host speaks protocol version 2/],
    [greeting[0], /type 2 came where type 5 was due/],
    [encodeFrame(FRAME.failure, new PayloadWriter().text("out of memory").finish()), /host reports: out of memory/],
  ])("names what is wrong with a well-formed frame (%#)", async (frame, message) => {
    expect(await outcomeOfReply(frame)).toMatch(message);
  });

  it("keeps to the limit that the host states", async () => {
    await expect(replay(greeting, [["glBufferData", 0, new Uint8Array(20000), 0]])).rejects.toThrow(
      /oversized frame.*host's limit is 20000/,
    );
  });
});
