import { hex, type Value } from "../../oracle/gl/enums.js";
import type { Answer } from "../../oracle/state/queries.js";
import type { Call, Data } from "../../suite/adapters/adapter.js";
import { answersText } from "../../suite/judge/check-calls.js";
import { FLOATS_PER_VERTEX } from "../../suite/lowering/geometry.js";
import { SLOTS } from "../../suite/lowering/slots.js";
import { takesEnums } from "./enum-arguments.js";

// What C and JavaScript spell alike.

export const LINE_WIDTH = 110;

/** The words in lines that are no longer than `width`, where no single word is. */
export function wrapped(words: readonly string[], width: number = LINE_WIDTH): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function indented(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split("\n")).map((line) => line && `  ${line}`);
}

/** A call on one line, or with its arguments on further lines where it is too long. */
export function callSource(name: string, args: readonly string[]): string {
  const words = args.map(
    (argument, at) => `${at === 0 ? `${name}(` : ""}${argument}${at < args.length - 1 ? "," : ")"}`,
  );
  return args.length === 0 ? `${name}()` : wrapped(words).join("\n    ");
}

/** The fewest digits that give the same 32-bit float. */
export function floatDigits(value: number): string {
  const exact = Math.fround(value);
  if (Object.is(exact, -0)) return "-0";
  if (Number.isInteger(exact) && Math.abs(exact) <= 2 ** 32) return `${exact}`;
  const lengths = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  return `${lengths.map((digits) => Number(exact.toPrecision(digits))).find((each) => Math.fround(each) === exact) ?? exact}`;
}

const FIXED_NAMES: Readonly<Record<number, string>> = {
  [SLOTS.neverFilled]: "never_generated",
  [SLOTS.vertexArray]: "vertex_array",
  [SLOTS.buffer]: "buffer",
  [SLOTS.renderbuffer]: "renderbuffer",
  [SLOTS.framebuffer]: "framebuffer",
  [SLOTS.attachment]: "texture_framebuffer",
};

/** The variable that holds an object. Textures and samplers are named as in messages. */
export function slotName(slot: number): string {
  if (slot < SLOTS.textures) return FIXED_NAMES[slot];
  if (slot < SLOTS.samplers) return `texture${slot - SLOTS.textures}`;
  if (slot < SLOTS.programs) return `sampler${slot - SLOTS.samplers}`;
  const role = ["program", "tested_location", "companion_location"][(slot - SLOTS.programs) % SLOTS.perProgram];
  return `${role}${1 + Math.floor((slot - SLOTS.programs) / SLOTS.perProgram)}`;
}

/** Names the arrays and shaders of a repro, and declares each once. */
export class Declarations {
  readonly lines: string[] = [];
  readonly #names = new Map<string, string>();
  readonly #counts = new Map<string, number>();

  name(stem: string, declare: (name: string) => string): string {
    const key = declare(stem);
    if (!this.#names.has(key)) {
      this.#counts.set(stem, (this.#counts.get(stem) ?? 0) + 1);
      this.#names.set(key, `${stem}${this.#counts.get(stem)}`);
      this.lines.push(declare(`${stem}${this.#counts.get(stem)}`));
    }
    return this.#names.get(key) as string;
  }
}

const VERTEX_LEGEND = "/* Four values each of a_place (x, y, LOD or bias, reference), a_coord, a_dx and a_dy. */";

/** A name for a call's array, and its values with a row of texels, or a vertex, on each line. Absent for a short one. */
export function arrayLayout(
  call: Call,
  data: Data,
  spell: (value: number) => string,
): { stem: string; rows: string } | undefined {
  const [name] = call;
  if (/Parameter|ClearBuffer/.test(name)) return undefined;
  const image = /^glTex(Sub)?Image(\d)/.exec(name);
  let rowLength = name === "glBufferData" ? FLOATS_PER_VERTEX : (call[1] as number);
  if (image) {
    const dimensions = Number(image[2]);
    const widthAt = image[1] ? 3 + dimensions : 4;
    rowLength = (call.slice(widthAt + 1, widthAt + dimensions) as number[]).reduce((left, n) => left / n, data.length);
  }
  const words = Array.from(data, (value) => `${spell(value)},`);
  const rows: string[] = [];
  for (let at = 0; at < words.length; at += rowLength) rows.push(...wrapped(words.slice(at, at + rowLength)));
  const stem = image ? "texels" : name === "glTexCoordPointer" ? "coordinates" : "vertices";
  const legend = name === "glBufferData" && data.length > rowLength ? [VERTEX_LEGEND] : [];
  return { stem, rows: indented([...legend, ...rows]).join("\n") };
}

/** The condition on `got` under which a query's answer is right. */
export function answerCondition(answers: readonly Answer[], spell: (value: number) => string): string {
  const terms = answers.flatMap(({ allowed }, at) => {
    if (!allowed) return [];
    const choices = new Set(
      allowed.map(([low, high]) =>
        low === high ? `got[${at}] == ${spell(low)}` : `between(${spell(low)}, got[${at}], ${spell(high)})`,
      ),
    );
    return choices.size === 1 ? [...choices] : [`(${[...choices].join(" || ")})`];
  });
  return wrapped([...terms.map((term) => `${term} &&`), `at_most(${answers.length})`]).join("\n    ");
}

/** Enums are given by number too, since that is how a repro prints what it got. */
export function expectedAnswer(pname: Value, answers: readonly Answer[]): string {
  const text = answersText(pname, answers);
  return takesEnums(pname) && text.includes("GL_")
    ? `${text} = ${answers.map(({ golden }) => hex(golden)).join(" ")}`
    : text;
}
