import { messageOf } from "../../user-error.js";
import type { CallList, CallProblem, Output, Reply } from "../adapter.js";
import { GL_FUNCTIONS, hasOutput, UNTOUCHED_BITS, UNTOUCHED_FLOAT } from "../gl-functions.js";
import { SetUpGuard, withheld } from "../set-up-guard.js";
import { attempt, type Context, type CreateContext, enableExtensions, hasMethod, invoke, release } from "./context.js";
import { methodFor, toWebGlCall, type WebGlCall } from "./methods.js";
import { Slots } from "./slots.js";

const EXTENSIONS = 0x1f03;
const UNMASKED: Readonly<Record<number, number>> = {
  7936: 0x9245, // VENDOR
  7937: 0x9246, // RENDERER
};

/** Replays call lists on one WebGL context. The same code runs in a browser's page and, for modules, in Node. */
export class Replayer {
  readonly #context: Context;
  readonly #create: CreateContext;
  readonly #extensions: readonly string[];
  readonly #slots: Slots;

  private constructor(context: Context, create: CreateContext, extensions: readonly string[]) {
    this.#context = context;
    this.#create = create;
    this.#extensions = extensions;
    this.#slots = new Slots(context, create);
  }

  static async open(create: CreateContext): Promise<Replayer> {
    const context = await create();
    return new Replayer(context, create, await enableExtensions(context));
  }

  get missing(): string[] {
    return Object.keys(GL_FUNCTIONS).filter((name) => {
      const method = methodFor(name);
      return !method || !hasMethod(this.#context, method);
    });
  }

  async replay(list: CallList): Promise<Reply> {
    const outputs: Output[] = [];
    const problems: CallProblem[] = [];
    const guard = new SetUpGuard();
    const start = performance.now();
    for (const [index, call] of list.entries()) {
      const webGlCall = toWebGlCall(call);
      let output: Output = null;
      // If the call fails, later ones must not reach the slot's previous object.
      if (webGlCall?.into !== undefined) this.#slots.set(webGlCall.into, null);
      if (guard.withholds(call)) {
        problems.push(withheld(index));
      } else if (!webGlCall || !hasMethod(this.#context, webGlCall.method)) {
        const message = webGlCall ? `The context has no ${webGlCall.method} for ${call[0]}` : `WebGL has no ${call[0]}`;
        problems.push({ call: index, kind: "missing", message });
      } else {
        try {
          output = await (call[0] === "glGetString" ? this.#getString(call[1] as number) : this.#make(webGlCall));
        } catch (error) {
          problems.push({ call: index, kind: "threw", message: messageOf(error) });
        }
      }
      guard.saw(call, output, problems.at(-1)?.call === index);
      if (hasOutput(GL_FUNCTIONS[call[0]])) outputs.push(output);
    }
    const seconds = (performance.now() - start) / 1000;
    await this.throwIfLost();
    return { outputs, problems, seconds };
  }

  /** A lost context answers every call with nulls and zeros, which must never be judged. */
  async throwIfLost(): Promise<void> {
    if (await attempt(this.#context, "isContextLost")) throw new Error("The WebGL context was lost");
  }

  /** A replayer on a new context, after which this one is closed. Undefined if `create` gives the same one again. */
  async renewed(): Promise<Replayer | undefined> {
    const next = await Replayer.open(this.#create);
    if (next.#context === this.#context) return undefined;
    await this.close();
    return next;
  }

  async close(): Promise<void> {
    await this.#slots.close();
    await release(this.#context);
  }

  async #make({ method, args, into, output }: WebGlCall): Promise<Output> {
    const values: unknown[] = [];
    for (const argument of args) {
      if (argument.is === "value") values.push(argument.value);
      else if (argument.is === "pixels") values.push(new globalThis[argument.view](argument.length));
      else {
        const object = this.#slots.get(argument.slot);
        values.push(object === undefined ? await this.#slots.foreign(argument.kind) : object);
      }
    }
    const result = await invoke(this.#context, method, values);
    if (into !== undefined) this.#slots.set(into, result);
    return toOutput(output, output === "pixels" ? values.at(-1) : result);
  }

  /** `getParameter` has no list of extensions, and browsers mask the driver's names in it. */
  async #getString(name: number): Promise<Output> {
    if (name === EXTENSIONS) return this.#extensions.join(" ");
    if (UNMASKED[name] && (await attempt(this.#context, "getExtension", "WEBGL_debug_renderer_info"))) {
      const unmasked = await attempt(this.#context, "getParameter", UNMASKED[name]);
      if (typeof unmasked === "string") return unmasked;
    }
    return toOutput("text", await invoke(this.#context, "getParameter", [name]));
  }
}

function toOutput(kind: WebGlCall["output"], result: unknown): Output {
  switch (kind) {
    case "int":
      return typeof result === "number" ? result : null;
    case "text":
      return typeof result === "string" ? result : null;
    case "ints":
      return toWords(result, UNTOUCHED_BITS);
    case "floats":
      return toWords(result, UNTOUCHED_FLOAT);
    case "pixels":
      return new Uint8Array((result as ArrayBufferView).buffer);
    case undefined:
      return null;
  }
}

/** WebGL has one query for every type, so nothing is rounded. Null, its answer to an error, writes no word. */
function toWords(result: unknown, untouched: number): number[] {
  const values = Array.isArray(result) || ArrayBuffer.isView(result) ? (result as ArrayLike<unknown>) : [result];
  return [0, 1, 2, 3].map((word) => {
    const value = values[word];
    return typeof value === "number" || typeof value === "boolean" ? Number(value) : untouched;
  });
}
