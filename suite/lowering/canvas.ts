import type { Readout } from "../../oracle/bounds/precision.js";
import { GL } from "../../oracle/gl/enums.js";
import { has } from "../../oracle/gl/profile.js";
import type { Vec4 } from "../../oracle/math.js";
import type { ProbeStep } from "../../oracle/steps.js";
import { type Call, WINDOW_SIZE } from "../adapters/adapter.js";
import { type Capabilities, readoutFor, type Shading } from "./capabilities.js";
import { fixedDraw, fixedPrelude } from "./fixed-draw.js";
import { framebufferName, multitextureName } from "./function-names.js";
import { FLOATS_PER_VERTEX, readRectangle, verticesOf } from "./geometry.js";
import { ATTRIBUTES, SAMPLER_UNIFORMS, shadersFor } from "./glsl.js";
import { SLOTS } from "./slots.js";

interface Program {
  readonly slot: number;
  /** The unit that each sampler uniform is set to. */
  readonly units: (number | undefined)[];
}

/** Shows where a draw left a pixel alone. It is no texel, border or incomplete colour. */
export const CLEAR_COLOR: Vec4 = [1, 0, 1, 0];

export const DISABLE_DITHER: Call = ["glDisable", GL.DITHER];
export const TIGHT_ROWS: Call = ["glPixelStorei", GL.UNPACK_ALIGNMENT, 1];

/**
 * The drawing state of one context. It repeats no call whose state is already in place: a needless call could make a
 * driver look again at texture state that it had wrongly cached, and so hide the bug.
 */
export class Canvas {
  readonly #capabilities: Capabilities;
  readonly #programs = new Map<string, Program>();
  #program = 0;
  #framebuffer = 0;
  #enabled: Pick<ProbeStep, "target" | "unit"> | undefined;

  constructor(capabilities: Capabilities) {
    this.#capabilities = capabilities;
  }

  /** Calls for a new context. */
  prelude(): Call[] {
    const { profile, shading, keepsDither } = this.#capabilities;
    const calls = this.ifUsable([
      ["glViewport", 0, 0, WINDOW_SIZE, WINDOW_SIZE],
      ...(keepsDither ? [] : [DISABLE_DITHER]),
      TIGHT_ROWS,
      ...fixedPrelude(this.#capabilities),
    ]);
    if (!shading) return calls;
    if (has(profile, "desktop") && has(profile, "modern"))
      calls.push(["glGenVertexArrays", SLOTS.vertexArray], ["glBindVertexArray", SLOTS.vertexArray]);
    calls.push(["glGenBuffers", SLOTS.buffer], ["glBindBuffer", GL.ARRAY_BUFFER, SLOTS.buffer]);
    calls.push(["glBufferData", GL.ARRAY_BUFFER, new Float32Array(FLOATS_PER_VERTEX), GL.DYNAMIC_DRAW]);
    for (const index of ATTRIBUTES.keys()) {
      calls.push(
        ["glEnableVertexAttribArray", index],
        ["glVertexAttribPointer", index, 4, GL.FLOAT, 0, 4 * FLOATS_PER_VERTEX, 16 * index],
      );
    }
    if (shading.readout.encoding === "unorm") return calls;
    const format = shading.readout.encoding === "bits" ? GL.RGBA32UI : GL.RGBA32F;
    return [
      ...calls,
      ["glGenRenderbuffers", SLOTS.renderbuffer],
      ["glBindRenderbuffer", GL.RENDERBUFFER, SLOTS.renderbuffer],
      ["glRenderbufferStorage", GL.RENDERBUFFER, format, WINDOW_SIZE, WINDOW_SIZE],
      ["glGenFramebuffers", SLOTS.framebuffer],
      ...this.#bindFramebuffer(SLOTS.framebuffer),
      ["glFramebufferRenderbuffer", GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.RENDERBUFFER, SLOTS.renderbuffer],
    ];
  }

  /** For calls that a GL can do without. */
  ifUsable(calls: readonly Call[]): Call[] {
    return calls.filter(([name]) => !this.#capabilities.unusable.has(name));
  }

  activeTexture(unit: number): Call {
    return [multitextureName(this.#capabilities, "glActiveTexture"), GL.TEXTURE0 + unit];
  }

  clearWindow(color: Vec4): Call[] {
    return this.ifUsable([...this.#bindFramebuffer(0), ["glClearColor", ...color], ["glClear", GL.COLOR_BUFFER_BIT]]);
  }

  /** Readies glBegin, which fails on an integer colour buffer. */
  fixedFunction(): Call[] {
    return [...this.#bindFramebuffer(0), ...this.#useProgram(0)];
  }

  /** Reads from a texture as a framebuffer attachment, and leaves the window bound. */
  attach(texture: number, blit: boolean): Call[] {
    const blitCalls: Call[] = [
      [this.#named("glBindFramebuffer"), GL.DRAW_FRAMEBUFFER, 0],
      [this.#named("glBlitFramebuffer"), 0, 0, 2, 2, 0, 0, 8, 8, GL.COLOR_BUFFER_BIT, GL.LINEAR],
    ];
    return [
      [this.#named("glGenFramebuffers"), SLOTS.attachment],
      ...this.#bindFramebuffer(SLOTS.attachment),
      [this.#named("glFramebufferTexture2D"), GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, texture, 0],
      [this.#named("glCheckFramebufferStatus"), GL.FRAMEBUFFER],
      ...(blit ? blitCalls : []),
      ...this.#bindFramebuffer(0),
      [this.#named("glDeleteFramebuffers"), SLOTS.attachment],
    ];
  }

  /** Draws a probe and reads it back. `activeUnit` is active at the draw, and after it. */
  draw(probe: ProbeStep, activeUnit: number): Call[] {
    const readout = readoutFor(this.#capabilities, probe.lookup);
    const drawing =
      probe.lookup.stage === "fixed"
        ? [...this.#useProgram(0), ...this.#enable(probe, activeUnit), ...fixedDraw(this.#capabilities, probe)]
        : this.#shaderDraw(probe, verticesOf(probe, readout));
    const { width, height, bytesPerPixel } = readRectangle(probe, readout);
    const transfer = {
      unorm: [GL.RGBA, GL.UNSIGNED_BYTE],
      float: [GL.RGBA, GL.FLOAT],
      bits: [GL.RGBA_INTEGER, GL.UNSIGNED_INT],
    };
    return [
      ...this.#clear(readout),
      ...drawing,
      ["glReadPixels", 0, 0, width, height, ...transfer[readout.encoding], width * height * bytesPerPixel],
    ];
  }

  /** Turns fixed-function texturing off again. */
  disable(activeUnit: number): Call[] {
    const enabled = this.#enabled;
    this.#enabled = undefined;
    return enabled ? this.ifUsable(this.#onUnit(enabled.unit, activeUnit, ["glDisable", GL[enabled.target]])) : [];
  }

  #named(framebufferFunction: string): string {
    return framebufferName(this.#capabilities.profile, framebufferFunction);
  }

  #bindFramebuffer(slot: number): Call[] {
    if (this.#framebuffer === slot) return [];
    this.#framebuffer = slot;
    return [[this.#named("glBindFramebuffer"), GL.FRAMEBUFFER, slot]];
  }

  #clear({ encoding }: Readout): Call[] {
    if (encoding === "unorm") return this.clearWindow(CLEAR_COLOR);
    const bind = this.#bindFramebuffer(SLOTS.framebuffer);
    if (encoding === "float") return [...bind, ["glClearColor", ...CLEAR_COLOR], ["glClear", GL.COLOR_BUFFER_BIT]];
    return [...bind, ["glClearBufferuiv", GL.COLOR, 0, new Uint32Array(Float32Array.from(CLEAR_COLOR).buffer)]];
  }

  #useProgram(slot: number): Call[] {
    if (this.#program === slot) return [];
    this.#program = slot;
    return [["glUseProgram", slot]];
  }

  #link(slot: number, probe: ProbeStep): Call[] {
    const { vertex, fragment } = shadersFor(this.#capabilities.profile, this.#capabilities.shading as Shading, probe);
    const stage = (type: number, source: string): Call[] => [
      ["glCreateShader", type, SLOTS.shader],
      ["glShaderSource", SLOTS.shader, source],
      ["glCompileShader", SLOTS.shader],
      ["glGetShaderInfoLog", SLOTS.shader],
      ["glAttachShader", slot, SLOTS.shader],
    ];
    return [
      ["glCreateProgram", slot],
      ...stage(GL.VERTEX_SHADER, vertex),
      ...stage(GL.FRAGMENT_SHADER, fragment),
      ...ATTRIBUTES.map((name, index): Call => ["glBindAttribLocation", slot, index, `a_${name}`]),
      ["glLinkProgram", slot],
      ["glGetProgramInfoLog", slot],
      ...SAMPLER_UNIFORMS.slice(0, probe.companion === undefined ? 1 : 2).map(
        (name, index): Call => ["glGetUniformLocation", slot, name, slot + 1 + index],
      ),
    ];
  }

  #prepareProgram(probe: ProbeStep): Call[] {
    const { fn, stage, proj, offset, component } = probe.lookup;
    const key = [probe.target, probe.sampler, fn, stage, proj, offset, component, probe.companion === undefined].join(
      " ",
    );
    const known = this.#programs.get(key);
    const program = known ?? { slot: SLOTS.programs + SLOTS.perProgram * this.#programs.size, units: [] };
    this.#programs.set(key, program);
    const calls: Call[] = [
      ...(known ? [] : this.#link(program.slot, probe)),
      ...this.ifUsable([["glGetProgramiv", program.slot, GL.LINK_STATUS]]),
      ...this.#useProgram(program.slot),
    ];
    for (const [index, unit] of [probe.unit, probe.companion].entries()) {
      if (unit !== undefined && program.units[index] !== unit)
        calls.push(["glUniform1i", program.slot + 1 + index, unit]);
      program.units[index] = unit;
    }
    return calls;
  }

  #shaderDraw(probe: ProbeStep, vertices: Float32Array): Call[] {
    return [
      ...this.#prepareProgram(probe),
      ["glBufferData", GL.ARRAY_BUFFER, vertices, GL.DYNAMIC_DRAW],
      ["glDrawArrays", GL.TRIANGLES, 0, vertices.length / FLOATS_PER_VERTEX],
    ];
  }

  /** Whether the context should be replaced before it runs out of slots. */
  get isNearlyFull(): boolean {
    return this.#programs.size > SLOTS.programCount;
  }

  #onUnit(unit: number, activeUnit: number, call: Call): Call[] {
    return unit === activeUnit ? [call] : [this.activeTexture(unit), call, this.activeTexture(activeUnit)];
  }

  #enable({ target, unit }: ProbeStep, activeUnit: number): Call[] {
    if (this.#enabled?.target === target && this.#enabled.unit === unit) return [];
    const calls = [...this.disable(activeUnit), ...this.#onUnit(unit, activeUnit, ["glEnable", GL[target]])];
    this.#enabled = { target, unit };
    return calls;
  }
}
