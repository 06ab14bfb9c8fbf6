import { hex } from "../../oracle/gl/enums.js";
import type { Argument, Call, Data } from "../../suite/adapters/adapter.js";
import { type ArgumentKind, GL_FUNCTIONS, NEVER_GENERATED_NAME } from "../../suite/adapters/gl-functions.js";
import { SLOTS } from "../../suite/lowering/slots.js";
import { commandLine } from "../command-line.js";
import { contextSource } from "./c-context.js";
import { glDeclarations } from "./c-declarations.js";
import { C_HELPERS } from "./c-helpers.js";
import { type Enum, enumOf, isEnumPlace, settingEnum, takesEnums } from "./enum-arguments.js";
import { field, headerLines, type Subject } from "./header.js";
import { helpersFor } from "./helpers.js";
import {
  answerCondition,
  arrayLayout,
  callSource,
  Declarations,
  expectedAnswer,
  floatDigits,
  indented,
  slotName,
  wrapped,
} from "./source-text.js";
import type { Statement } from "./statements.js";

const ELEMENT_TYPES: Readonly<Record<string, string>> = {
  Uint8Array: "GLubyte",
  Int8Array: "signed char",
  Uint16Array: "unsigned short",
  Int16Array: "short",
  Uint32Array: "GLuint",
  Int32Array: "GLint",
  Float32Array: "GLfloat",
};
const OUT_TYPES: Partial<Record<ArgumentKind, string>> = { outInts: "GLint", outUints: "GLuint", outFloats: "GLfloat" };
const PIXEL_TYPES = { unorm: "GLubyte, 255", float: "GLfloat, 1", int: "GLint, 1", uint: "GLuint, 1" } as const;

/** Text that can neither end its comment, nor join the next line to it through a backslash or trigraph. */
function commentText(text: string): string {
  return text
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ")
    .replace(/\\\s*$/, "\\.")
    .trimEnd();
}

function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(/\?(?=\?)/g, "?\\");
}

function doubleLiteral(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NAN" : `${value < 0 ? "-" : ""}INFINITY`;
  return Math.abs(value) > 2 ** 53 ? value.toExponential() : `${value}`;
}

function floatLiteral(value: number): string {
  const exact = Math.fround(value);
  if (!Number.isFinite(exact)) return doubleLiteral(exact);
  const digits = floatDigits(exact);
  if (/[.e]/.test(digits)) return `${digits}f`;
  return digits === "-0" || Math.abs(exact) > 2 ** 24 ? `${digits}.0f` : digits;
}

const color = (values: readonly number[]): string => `RGBA(${values.map(doubleLiteral).join(", ")})`;
const kindOf = (pname: unknown): string => (takesEnums(pname) ? "ENUMS" : "NUMBERS");

/** Prints statements, and collects what they need declared. */
class CPrinter {
  readonly enums = new Map<string, number>();
  readonly objects = new Set<number>();
  readonly data = new Declarations();
  keptCount = 0;

  #enum({ name, value }: Enum): string {
    if (!name) return hex(value);
    this.enums.set(name, value);
    return `GL_${name}`;
  }

  #object(slot: number): string {
    if (slot === 0) return "0";
    this.objects.add(slot);
    return slotName(slot);
  }

  #number(call: Call, value: number, isFloat: boolean): string {
    const named = settingEnum(call, value);
    return named ? this.#enum(named) : isFloat ? floatLiteral(value) : `${value}`;
  }

  #array(call: Call, data: Data): string {
    const type = ELEMENT_TYPES[data.constructor.name];
    const spell = (value: number): string => this.#number(call, value, data instanceof Float32Array);
    const layout = arrayLayout(call, data, spell);
    if (!layout) return `(const ${type}[]){${Array.from(data, spell).join(", ")}}`;
    return this.data.name(layout.stem, (name) => `static const ${type} ${name}[] = {\n${layout.rows}\n};`);
  }

  #shader(stem: string, source: string): string {
    const lines = indented((source.match(/.*\n/g) ?? []).map(stringLiteral));
    return this.data.name(stem, (name) => `static const char ${name}[] =\n${lines.join("\n")};`);
  }

  #argument(call: Call, kind: ArgumentKind, place: number, value: Argument): string {
    if (isEnumPlace(call, place)) return this.#enum(enumOf(call, value as number));
    switch (kind) {
      case "int":
      case "bool":
      case "float":
        return this.#number(call, value as number, kind === "float");
      case "object":
        return this.#object(value as number);
      case "new":
        return `1, &${this.#object(value as number)}`;
      case "old":
        return value === 0 ? "1, (const GLuint[]){0}" : `1, &${this.#object(value as number)}`;
      case "text":
        return stringLiteral(value as string);
      case "data":
        return value === null ? "NULL" : this.#array(call, value as Data);
      case "sizedData":
        return `sizeof ${this.#array(call, value as Data)}, ${this.#array(call, value as Data)}`;
      case "offset":
        return `(const void *)${value}`;
      default:
        return "out";
    }
  }

  #call(call: Call): string {
    const [name, ...values] = call;
    const { args, returns } = GL_FUNCTIONS[name];
    const source = callSource(
      name,
      args.map((kind, place) => this.#argument(call, kind, place, values[place])),
    );
    return returns === "object" ? `${this.#object(values.at(-1) as number)} = ${source}` : source;
  }

  #code(statement: Exclude<Statement, { is: "gap" | "comment" }>): string {
    switch (statement.is) {
      case "call":
        return this.#call(statement.call);
      case "program": {
        const shaders = [
          this.#shader("vertex_shader", statement.vertex),
          this.#shader("fragment_shader", statement.fragment),
        ];
        return `${this.#object(statement.slot)} = ${callSource("build_program", shaders)}`;
      }
      case "query": {
        if (!statement.call) return "QUERY(GLint, (void)0)";
        const type = OUT_TYPES[GL_FUNCTIONS[statement.call[0]].args.at(-1) as ArgumentKind];
        return `QUERY(${type}, ${this.#call(statement.call)})`;
      }
      case "pixel":
        return `PIXEL(${PIXEL_TYPES[statement.type]}, ${this.#call(statement.call)})`;
      case "clearErrors":
        return "clear_errors()";
      case "expectError":
        return callSource("EXPECT_ERROR", [
          stringLiteral(statement.what),
          ...statement.codes.map((code) => `GL_${code}`),
        ]);
      case "expectAnswer": {
        const { what, pname, answers } = statement;
        const spell = (value: number): string => (takesEnums(pname) ? hex(value) : doubleLiteral(value));
        const expected = stringLiteral(expectedAnswer(pname, answers));
        return callSource("expect_answer", [
          stringLiteral(what),
          kindOf(pname),
          expected,
          answerCondition(answers, spell),
        ]);
      }
      case "expectColor": {
        const { hull, hole } = statement.bounds;
        const ideal = statement.golden.map((value) => Number(value.toFixed(4)));
        const check = callSource("expect_color", [
          stringLiteral(statement.what),
          ...[ideal, hull.low, hull.high].map(color),
        ]);
        return hole ? `${check};\n${callSource("refuse_color", [hole.low, hole.high].map(color))}` : check;
      }
      case "keep":
        this.keptCount = Math.max(this.keptCount, statement.place + 1);
        return `keep(kept[${statement.place}])`;
      case "expectKept":
        return callSource("expect_kept", [
          stringLiteral(statement.what),
          kindOf(statement.pname),
          `kept[${statement.place}]`,
        ]);
    }
  }

  line(statement: Statement): string {
    if (statement.is === "gap") return "";
    return statement.is === "comment" ? `/* ${commentText(statement.text)} */` : `${this.#code(statement)};`;
  }
}

const MAIN = String.raw`int main(void) {
  setvbuf(stdout, NULL, _IONBF, 0); /* What was printed survives a crash. */
  Loader load = create_context();
  if (!load) return puts("There is no such context."), 2;
#define LOAD(result, name, parameters) \
  if (!(name = (result(*) parameters)load(#name))) return puts("FAIL: " #name " is missing"), 1;
  GL_FUNCTIONS(LOAD)
  printf("%s, %s\n", glGetString(GL_RENDERER), glGetString(GL_VERSION));
  test();
  puts(failed ? "FAIL" : "PASS");
  return failed;
}`;

export function buildCommand(file: string): string {
  return `${commandLine(["cc", file.startsWith("-") ? `./${file}` : file, "-lEGL"])} && ./a.out`;
}

/** A C99 program that needs EGL and nothing else. `fileName` is for the build command in its header. */
export function cProgram(subject: Subject, script: readonly Statement[], fileName: string): string {
  const printer = new CPrinter();
  const lines = script.map((statement) => printer.line(statement));
  const objects = [...printer.objects].map(
    (slot) => `${slotName(slot)} = ${slot === SLOTS.neverFilled ? hex(NEVER_GENERATED_NAME) : 0}`,
  );
  const variables = [
    ...(objects.length > 0 ? [wrapped(`GLuint ${objects.join(",\n")};`.split("\n")).join("\n    ")] : []),
    ...(printer.keptCount > 0 ? [`double kept[${printer.keptCount}][4];`] : []),
  ];
  const test = ["static void test(void) {", ...indented([...variables, ...lines]), "}"].join("\n");
  const helpers = helpersFor(C_HELPERS, test);
  const header = [
    ...headerLines(subject),
    ...field("Build", buildCommand(fileName)),
    ...field("Exit", "0 if the result is allowed, 1 if it is not, 2 without a context. The calls are in test()."),
  ];
  const parts = [
    ["/*", ...header.map((line) => ` * ${commentText(line)}`), " */"].join("\n"),
    ["math", "stddef", "stdio", "string"].map((name) => `#include <${name}.h>`).join("\n"),
    glDeclarations([...helpers, test, MAIN].join("\n"), printer.enums),
    contextSource(subject.session.api),
    "static int failed;",
    ...helpers,
    ...printer.data.lines,
    test,
    MAIN,
  ];
  return `${parts.join("\n\n")}\n`;
}
