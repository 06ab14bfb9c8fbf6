import { messageOf } from "../../user-error.js";
import type { Argument, Call, CallList, CallProblem, Data, Output, Reply } from "../adapter.js";
import {
  type ArgumentKind,
  GL_FUNCTIONS,
  hasOutput,
  NEVER_GENERATED_NAME,
  type Signature,
  SLOT_COUNT,
  UNTOUCHED_BITS,
} from "../gl-functions.js";
import { SetUpGuard, withheld } from "../set-up-guard.js";
import { functionAt } from "./ffi.js";

export interface ReplayOptions {
  /** Stands in for `glReadPixels`. */
  readonly readPixels?: (
    x: number,
    y: number,
    width: number,
    height: number,
    format: number,
    type: number,
    out: Uint8Array,
  ) => void;
}

export interface Replayer {
  readonly missing: string[];
  replay(list: CallList): Reply;
  /** Empties the slots. */
  forget(): void;
}

/** How one kind of argument crosses into C, and what comes back through it. */
interface Marshaller {
  readonly types: readonly string[];
  readonly takesValue: boolean;
  push(parameters: unknown[], value: Argument): void;
  /** Runs after the call. */
  collect?(value: Argument): Output;
}

interface BoundFunction {
  readonly hasOutput: boolean;
  /** Absent when the driver lacks the function. */
  readonly invoke?: (call: Call) => Output;
}

// A driver that writes more than it should must fail a case, not corrupt this process.
const OUT_WORDS = 64;
const SPARE_PIXEL_BYTES = 4096;
const LOG_BYTES = 16384;

const RESULT_TYPES = { int: "uint32", text: "str", object: "int32" } as const;

function checkedSlot(value: Argument): number {
  if (typeof value === "number" && value >= 0 && value < SLOT_COUNT) return value;
  throw new RangeError(`${value} is not a slot`);
}

function marshallers(slots: Int32Array): Record<ArgumentKind, Marshaller> {
  const ints = new Int32Array(OUT_WORDS);
  const log = Buffer.alloc(LOG_BYTES + 1);
  let pixels = new Uint8Array(0);

  const input = (types: string[], push: Marshaller["push"]): Marshaller => ({ types, takesValue: true, push });
  const plain = (type: string): Marshaller => input([type], (parameters, value) => parameters.push(value));
  const words = (view: Int32Array | Uint32Array | Float32Array): Marshaller => ({
    types: ["void *"],
    takesValue: false,
    push(parameters) {
      ints[0] = ints[1] = ints[2] = ints[3] = UNTOUCHED_BITS;
      parameters.push(ints);
    },
    collect: () => [view[0], view[1], view[2], view[3]],
  });

  return {
    int: input(["int32"], (parameters, value) => parameters.push((value as number) | 0)),
    bool: plain("uint8"),
    float: plain("float"),
    text: plain("str"),
    offset: plain("uintptr_t"),
    // Typed arrays are passed in place, and the list keeps them alive.
    data: plain("void *"),
    sizedData: input(["intptr_t", "void *"], (parameters, value) => parameters.push((value as Data).byteLength, value)),
    source: input(["int32", "const char **", "void *"], (parameters, value) => parameters.push(1, [value], null)),
    object: input(["int32"], (parameters, slot) => parameters.push(slots[checkedSlot(slot)])),
    old: input(["int32", "void *"], (parameters, slot) => {
      ints[0] = slots[checkedSlot(slot)];
      parameters.push(1, ints);
    }),
    new: {
      ...input(["int32", "void *"], (parameters) => {
        ints[0] = NEVER_GENERATED_NAME;
        parameters.push(1, ints);
      }),
      collect(slot) {
        store(slots, slot, ints[0]);
        return null;
      },
    },
    outInts: words(ints),
    outUints: words(new Uint32Array(ints.buffer)),
    outFloats: words(new Float32Array(ints.buffer)),
    outPixels: {
      ...input(["void *"], (parameters, bytes) => {
        pixels = new Uint8Array((bytes as number) + SPARE_PIXEL_BYTES);
        parameters.push(pixels);
      }),
      collect: (bytes) => pixels.subarray(0, bytes as number),
    },
    outLog: {
      types: ["int32", "void *", "void *"],
      takesValue: false,
      push: (parameters) => parameters.push(LOG_BYTES, null, log.fill(0)),
      collect: () => log.toString("utf8", 0, log.indexOf(0)),
    },
  };
}

/** Slot 0 stays name 0. */
function store(slots: Int32Array, slot: Argument, name: number): void {
  if (checkedSlot(slot) !== 0) slots[slot as number] = name;
}

/** Replays call lists on C functions. `lookUp` gives a function's address, or null; a context must be current. */
export function nativeReplayer(lookUp: (name: string) => unknown, options: ReplayOptions = {}): Replayer {
  const slots = new Int32Array(SLOT_COUNT);
  const kinds = marshallers(slots);
  const standIns: Record<string, unknown> = { glReadPixels: options.readPixels };
  const addresses = new Map(Object.keys(GL_FUNCTIONS).map((name) => [name, standIns[name] ?? lookUp(name)]));
  const bound = new Map<string, BoundFunction>();

  function invoker(address: unknown, { args, returns }: Signature): (call: Call) => Output {
    const steps = args.map((kind) => kinds[kind]);
    const types = steps.flatMap((step) => step.types);
    const native =
      typeof address === "function" ? address : functionAt(address, returns ? RESULT_TYPES[returns] : "void", types);
    const collectAt = steps.findIndex((step) => step.collect);
    const collect = steps[collectAt]?.collect;
    const collectedValue = 1 + steps.slice(0, collectAt).filter((step) => step.takesValue).length;

    return (call) => {
      const parameters: unknown[] = [];
      let next = 1;
      for (const step of steps) step.push(parameters, step.takesValue ? call[next++] : null);
      const result = native(...parameters);
      if (returns === "object") store(slots, call[next], result);
      return collect ? collect(call[collectedValue]) : result;
    };
  }

  function bind(name: string): BoundFunction {
    const signature = Object.hasOwn(GL_FUNCTIONS, name) ? GL_FUNCTIONS[name] : undefined;
    const address = addresses.get(name);
    const entry = {
      hasOutput: signature !== undefined && hasOutput(signature),
      invoke: signature && address ? invoker(address, signature) : undefined,
    };
    bound.set(name, entry);
    return entry;
  }

  function replay(list: CallList): Reply {
    const outputs: Output[] = [];
    const problems: CallProblem[] = [];
    const guard = new SetUpGuard();
    const start = performance.now();
    for (let index = 0; index < list.length; index++) {
      const call = list[index];
      const entry = bound.get(call[0]) ?? bind(call[0]);
      let output: Output = null;
      try {
        if (guard.withholds(call)) problems.push(withheld(index));
        else if (entry.invoke) output = entry.invoke(call);
        else problems.push({ call: index, kind: "missing", message: `${call[0]} is missing` });
      } catch (error) {
        problems.push({ call: index, kind: "threw", message: `${call[0]}: ${messageOf(error)}` });
      }
      guard.saw(call, output, problems.at(-1)?.call === index);
      if (entry.hasOutput) outputs.push(output);
    }
    return { outputs, problems, seconds: (performance.now() - start) / 1000 };
  }

  function forget(): void {
    slots.fill(NEVER_GENERATED_NAME);
    slots[0] = 0;
  }

  forget();
  return { missing: [...addresses.keys()].filter((name) => !addresses.get(name)), replay, forget };
}
