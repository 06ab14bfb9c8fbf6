import { hex } from "../../oracle/gl/enums.js";
import type { Argument, Call, Data } from "../../suite/adapters/adapter.js";
import { type ArgumentKind, GL_FUNCTIONS, NEVER_GENERATED_NAME } from "../../suite/adapters/gl-functions.js";
import { SLOTS } from "../../suite/lowering/slots.js";
import { plainText } from "../plain-text.js";
import { glDeclarations } from "./c-declarations.js";
import { C_HELPERS, readPixelsHelper } from "./c-helpers.js";
import { mainSource } from "./c-main.js";
import { commentText, doubleLiteral, floatLiteral, stringLiteral } from "./c-text.js";
import { READ_FRAME } from "./contexts/hooks.js";
import { loaderSource } from "./contexts/loader.js";
import { type Enum, enumOf, isEnumPlace, settingEnum, takesEnums } from "./enum-arguments.js";
import { field, headerLines, labelled, type Subject } from "./header.js";
import { helpersFor } from "./helpers.js";
import { buildAdvice, contextKind, librariesOf } from "./reach.js";
import {
  answerCondition,
  arrayLayout,
  callSource,
  Declarations,
  expectedAnswer,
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
      case "read": {
        const [, , , width, height, format, type] = statement.call;
        const enums = [format, type].map((value) => this.#enum(enumOf(statement.call, value as number)));
        return callSource("read_pixels", [`${width}`, `${height}`, ...enums]);
      }
      case "pixel":
        return `PIXEL(${PIXEL_TYPES[statement.type]}, ${statement.x}, ${statement.y}, ${statement.channels.join(", ")})`;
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

function headerComment(subject: Subject, fileName: string): string {
  const { reach } = subject;
  const [advice, libraries] = [buildAdvice(reach, fileName), librariesOf(reach)];
  const source = libraries
    ? `of ${libraries[0]}. To test another library, give its path as an argument.`
    : "of your hooks.";
  const lines = [
    ...headerLines(subject),
    ...field("Context", `From ${contextKind(reach).title} ${source}`),
    // A command stays on one line, so that it can be copied.
    ...("command" in advice ? [labelled("Build", plainText(advice.command))] : field("Build", advice.sentence)),
    ...field("Exit", "0 if the result is allowed, 1 if it is not, 2 without a context. The calls are in test()."),
  ];
  return ["/*", ...lines.map((line) => ` * ${commentText(line)}`), " */"].join("\n");
}

/** A C99 program that needs no header but the C library's. `fileName` is for the build command in its header. */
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
  const { session, reach } = subject;
  const [kind, libraries] = [contextKind(reach), librariesOf(reach)];
  const helpers = helpersFor([readPixelsHelper(kind), ...C_HELPERS], test);
  const main = mainSource(kind, session.driverTested ? session.driver : undefined);
  // What a reader wants comes first, and the window system last.
  const parts = [
    headerComment(subject, fileName),
    ["math", "stddef", "stdio", "stdlib", "string"].map((name) => `#include <${name}.h>`).join("\n"),
    glDeclarations([...helpers, test, main].join("\n"), printer.enums, !libraries),
    "static int failed;",
    ...(kind.readsFrames ? [READ_FRAME] : []),
    ...helpers,
    ...printer.data.lines,
    test,
    `/* ---- A context of ${session.api.name}, from ${kind.title} ---- */`,
    ...(libraries ? [loaderSource(libraries)] : []),
    kind.source(session.api, reach.platform),
    main,
  ];
  return `${parts.join("\n\n")}\n`;
}
