// CALLS and REPLY. A call that cannot be made is never sent; its problem is noted here.
import { messageOf } from "../../user-error.js";
import type { Argument, Call, CallList, CallProblem, Data, Output, Reply } from "../adapter.js";
import { type ArgumentKind, GL_FUNCTIONS, hasOutput, type Signature, SLOT_COUNT } from "../gl-functions.js";
import { PayloadReader, PayloadWriter } from "./payload.js";

export interface EncodedCalls {
  readonly payload: Buffer;
  decodeReply(payload: Buffer): Omit<Reply, "seconds">;
}

/** Pixel types with elements wider than a byte, which a big-endian host has to reorder. */
const ELEMENT_SIZES = new Map<Argument, number>([
  // SHORT, UNSIGNED_SHORT, HALF_FLOAT, HALF_FLOAT_OES, then the packed 4444, 5551 and 565, and those reversed.
  ...[0x1402, 0x1403, 0x140b, 0x8d61, 0x8033, 0x8034, 0x8363, 0x8364, 0x8365, 0x8366].map((type) => [type, 2] as const),
  // INT, UNSIGNED_INT, FLOAT, then the packed 8888 and 1010102, those reversed, 24_8, 10F_11F_11F and 5999.
  ...[0x1404, 0x1405, 0x1406, 0x8035, 0x8036, 0x8367, 0x8368, 0x84fa, 0x8c3b, 0x8c3e].map((type) => [type, 4] as const),
]);

/** A pixel read ends with its type and its byte count. */
function pixelLayout(call: Call): [size: number, element: number] {
  const [type, size] = call.slice(-2) as [number, number];
  const element = ELEMENT_SIZES.get(type) ?? 1;
  return [size, size % element === 0 ? element : 1];
}

function checkedSlot(value: Argument): number {
  if (typeof value === "number" && value >= 0 && value < SLOT_COUNT) return value;
  throw new RangeError(`${value} is not a slot`);
}

function checkedData(value: Argument): Data | null {
  if (typeof value === "object") return value;
  throw new TypeError(`${value} is not a typed array`);
}

type WriteValue = (writer: PayloadWriter, value: Argument, call: Call) => void;

const writeWord: WriteValue = (writer, value) => writer.word(value as number);
const writeSlot: WriteValue = (writer, value) => writer.word(checkedSlot(value));
const writeText: WriteValue = (writer, value) => writer.text(value as string);
const writeArray: WriteValue = (writer, value) => writer.array(checkedData(value));

/** Null for the kinds that take no value. */
const VALUE_WRITERS: Readonly<Record<ArgumentKind, WriteValue | null>> = {
  int: writeWord,
  bool: writeWord,
  offset: writeWord,
  float: (writer, value) => writer.float(value as number),
  object: writeSlot,
  new: writeSlot,
  old: writeSlot,
  text: writeText,
  source: writeText,
  data: writeArray,
  sizedData: writeArray,
  outPixels(writer, _, call) {
    const [size, element] = pixelLayout(call);
    writer.word(element).word(size);
  },
  outInts: null,
  outUints: null,
  outFloats: null,
  outLog: null,
};

function writeValues(writer: PayloadWriter, call: Call, { args, returns }: Signature): void {
  let next = 1;
  for (const kind of args) VALUE_WRITERS[kind]?.(writer, call[next++], call);
  if (returns === "object") writeSlot(writer, call[next], call);
}

function readOutput(reader: PayloadReader, call: Call, { args, returns }: Signature): Output {
  const four = (read: () => number): number[] => [read(), read(), read(), read()];
  if (returns === "int") return reader.word();
  if (args.includes("outInts")) return four(() => reader.signed());
  if (args.includes("outUints")) return four(() => reader.word());
  if (args.includes("outFloats")) return four(() => reader.float());
  if (args.includes("outPixels")) return reader.pixels(...pixelLayout(call));
  return reader.text();
}

export function encodeCalls(list: CallList, numbers: ReadonlyMap<string, number>): EncodedCalls {
  const writer = new PayloadWriter().word(0);
  const unsent = new Map<number, CallProblem>();
  for (const [index, call] of list.entries()) {
    const [name] = call;
    const number = numbers.get(name);
    if (number === undefined) {
      unsent.set(index, { call: index, kind: "missing", message: `${name} is missing` });
      continue;
    }
    const sizeBefore = writer.size;
    try {
      writeValues(writer.word(number), call, GL_FUNCTIONS[name]);
    } catch (error) {
      writer.size = sizeBefore;
      unsent.set(index, { call: index, kind: "threw", message: `${name}: ${messageOf(error)}` });
    }
  }
  const payload = writer.finish();
  payload.writeUInt32LE(list.length - unsent.size);
  return { payload, decodeReply: (reply) => decodeReply(new PayloadReader(reply), list, unsent) };
}

const WITH_OUTPUT = new Set(Object.keys(GL_FUNCTIONS).filter((name) => hasOutput(GL_FUNCTIONS[name])));

function decodeReply(
  reader: PayloadReader,
  list: CallList,
  unsent: ReadonlyMap<number, CallProblem>,
): Omit<Reply, "seconds"> {
  const outputs: Output[] = [];
  const problems: CallProblem[] = [];
  for (const [index, call] of list.entries()) {
    const [name] = call;
    const problem = unsent.get(index);
    if (problem) problems.push(problem);
    if (!WITH_OUTPUT.has(name)) continue;
    const output = problem ? null : readOutput(reader, call, GL_FUNCTIONS[name]);
    outputs.push(output);
    if (!problem && output === null && GL_FUNCTIONS[name].args.includes("outPixels")) {
      const message = `${name}: texproof_read_frame reads only RGBA bytes from the window`;
      problems.push({ call: index, kind: "threw", message });
    }
  }
  reader.end();
  return { outputs, problems };
}
