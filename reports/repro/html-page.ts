import type { Api } from "../../oracle/gl/apis.js";
import { GL, hex } from "../../oracle/gl/enums.js";
import { type Call, type Data, WINDOW_SIZE } from "../../suite/adapters/adapter.js";
import { CONTEXT_ATTRIBUTES } from "../../suite/adapters/webgl/context.js";
import { toWebGlCall, type WebGlArgument } from "../../suite/adapters/webgl/methods.js";
import { SLOTS } from "../../suite/lowering/slots.js";
import { UserError } from "../../suite/user-error.js";
import { plainLine } from "../plain-text.js";
import { type Enum, enumOf, isEnumPlace, settingEnum, takesEnums } from "./enum-arguments.js";
import { field, headerLines, type Subject } from "./header.js";
import { helpersFor } from "./helpers.js";
import { PAGE_HELPERS } from "./page-helpers.js";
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
import { isWebGlConstant } from "./webgl-constants.js";

const VALUE_ARRAYS = { unorm: "Uint8Array", float: "Float32Array", int: "Int32Array", uint: "Uint32Array" } as const;
const TRANSFER_ARRAYS: Readonly<Record<number, string>> = {
  [GL.UNSIGNED_BYTE]: "Uint8Array",
  [GL.FLOAT]: "Float32Array",
  [GL.UNSIGNED_INT]: "Uint32Array",
};

const htmlText = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
/** No "<" is left that could end the script. */
const stringLiteral = (text: string): string => JSON.stringify(text).replaceAll("<", "\\x3c");
const list = (values: readonly number[]): string => `[${values.join(", ")}]`;
const kindOf = (pname: unknown): string => (takesEnums(pname) ? '"enums"' : '"numbers"');

/** Prints statements, and collects what they need declared. */
class ScriptPrinter {
  readonly data = new Declarations();
  readonly #declared = new Set<number>();
  readonly #api: Api;

  constructor(api: Api) {
    this.#api = api;
  }

  #enum({ name, value }: Enum): string {
    if (!name) return hex(value);
    return isWebGlConstant(this.#api, name) ? `gl.${name}` : `${hex(value)} /* ${name} */`;
  }

  #assignment(slot: number): string {
    const keyword = this.#declared.has(slot) ? "" : "let ";
    this.#declared.add(slot);
    return `${keyword}${slotName(slot)} = `;
  }

  #array(call: Call, data: Data): string {
    const spell = (value: number): string => (data instanceof Float32Array ? floatDigits(value) : `${value}`);
    const layout = arrayLayout(call, data, spell);
    const type = data.constructor.name;
    if (!layout) return `new ${type}([${Array.from(data, spell).join(", ")}])`;
    return this.data.name(layout.stem, (name) => `const ${name} = new ${type}([\n${layout.rows}\n]);`);
  }

  #argument(call: Call, argument: WebGlArgument, place: number): string {
    if (argument.is === "object") {
      // WebGL has no names to make up. Its nearest thing to one never generated is an object of another context.
      if (argument.slot === SLOTS.neverFilled) return `create_context().create${argument.kind}()`;
      return argument.slot === 0 ? "null" : slotName(argument.slot);
    }
    const { value } = argument as Extract<WebGlArgument, { is: "value" }>;
    if (typeof value === "string") return stringLiteral(value);
    if (value === null || typeof value === "boolean") return `${value}`;
    if (typeof value === "object") return this.#array(call, value);
    const named = isEnumPlace(call, place) ? enumOf(call, value) : settingEnum(call, value);
    return named ? this.#enum(named) : Number.isInteger(value) && value !== 0 ? `${value}` : floatDigits(value);
  }

  #call(call: Call): string {
    const made = toWebGlCall(call);
    if (!made) throw new UserError(`WebGL has no ${call[0]}, so these calls cannot be written as a page.`);
    const args = made.args.map((argument, place) => this.#argument(call, argument, place));
    return `${made.into === undefined ? "" : this.#assignment(made.into)}${callSource(`gl.${made.method}`, args)}`;
  }

  #code(statement: Exclude<Statement, { is: "gap" | "comment" }>): string {
    switch (statement.is) {
      case "call":
        return this.#call(statement.call);
      case "program": {
        const shaders = (["vertex", "fragment"] as const).map((stage) =>
          this.data.name(`${stage}_shader`, (name) => `const ${name} = \`${statement[stage]}\`;`),
        );
        return `${this.#assignment(statement.slot)}${callSource("build_program", shaders)}`;
      }
      case "query":
        return `query(${statement.call ? this.#call(statement.call) : "null"})`;
      case "read": {
        const { call } = statement;
        const [, , width, height, format, transfer] = call.slice(1) as number[];
        const enums = [format, transfer].map((value) => this.#enum(enumOf(call, value)));
        return callSource("read_pixels", [`${width}`, `${height}`, ...enums, TRANSFER_ARRAYS[transfer]]);
      }
      case "pixel": {
        const { x, y, channels, type } = statement;
        return callSource("pixel", [
          `${x}`,
          `${y}`,
          list(channels),
          VALUE_ARRAYS[type],
          type === "unorm" ? "255" : "1",
        ]);
      }
      case "clearErrors":
        return "clear_errors()";
      case "expectError":
        return callSource("expect_error", [
          stringLiteral(statement.what),
          ...statement.codes.map((code) => `gl.${code}`),
        ]);
      case "expectAnswer": {
        const { what, pname, answers } = statement;
        const expected = stringLiteral(expectedAnswer(pname, answers));
        const condition = answerCondition(answers, takesEnums(pname) ? hex : String);
        return callSource("expect_answer", [stringLiteral(what), kindOf(pname), expected, condition]);
      }
      case "expectColor": {
        const { hull, hole } = statement.bounds;
        const ideal = statement.golden.map((value) => Number(value.toFixed(4)));
        const check = callSource("expect_color", [
          stringLiteral(statement.what),
          ...[ideal, hull.low, hull.high].map(list),
        ]);
        return hole ? `${check};\n${callSource("refuse_color", [hole.low, hole.high].map(list))}` : check;
      }
      case "keep":
        return `kept[${statement.place}] = got`;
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
    if (statement.is === "comment") return `// ${plainLine(statement.text, 2000).replaceAll("<", "\\x3c")}`;
    return `${this.#code(statement)};`;
  }
}

function contextSource({ session, terms }: Subject): string {
  // An extension can make an enum legal, so the page turns on those that were on when the case ran.
  const extensions = [...terms.capabilities.profile.extensions].filter((name) => !name.includes("compress"));
  const attributes = Object.entries(CONTEXT_ATTRIBUTES).map(([name, value]) => `${name}: ${value}`);
  return `const extensions = [
${indented(wrapped(extensions.map((name) => `${stringLiteral(name)},`))).join("\n")}
];

function create_context() {
  const canvas = Object.assign(document.createElement("canvas"), { width: ${WINDOW_SIZE}, height: ${WINDOW_SIZE} });
  const attributes = { ${attributes.join(", ")} };
  const context = canvas.getContext("${session.api.version < 30 ? "webgl" : "webgl2"}", attributes);
  for (const name of extensions) context?.getExtension(name);
  return context;
}`;
}

const REPORTING = String.raw`const gl = create_context();
let failed = false;

function print(line) {
  document.getElementById("output").append(line + "\n");
}

function verdict(ok, what, values = {}) {
  print((ok ? "ok    " : "WRONG ") + what);
  for (const [label, value] of Object.entries(values)) print("      " + label.padEnd(9) + value);
  failed ||= !ok;
}`;

function mainSource({ session: { driver, driverTested } }: Subject): string {
  const warning = `
  const made_on = ${stringLiteral(driver.renderer)};
  if (renderer.replace(/\\s/g, "") !== made_on.replace(/\\s/g, ""))
    print("WARNING: this is another driver. The repro was made on " + made_on + ".");`;
  return `if (gl) {
  const info = gl.getExtension("WEBGL_debug_renderer_info");
  const renderer = String(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  print(renderer + ", " + gl.getParameter(gl.VERSION));${driverTested ? warning : ""}
  try {
    test();
    gl.finish();
  } catch (error) {
    verdict(false, String(error));
  }
  if (gl.isContextLost()) verdict(false, "the context was lost");
}
document.getElementById("verdict").textContent = gl ? (failed ? "FAIL" : "PASS") : "There is no such context.";`;
}

/** A WebGL page that loads nothing. */
export function htmlPage(subject: Subject, script: readonly Statement[]): string {
  const printer = new ScriptPrinter(subject.session.api);
  const test = ["function test() {", ...indented(script.map((statement) => printer.line(statement))), "}"].join("\n");
  const header = [
    ...headerLines(subject),
    ...field(
      "Run",
      "Open this file. It shows PASS if the result is allowed, and FAIL if not. The calls are in test().",
    ),
  ];
  const parts = [
    contextSource(subject),
    REPORTING,
    ...helpersFor(PAGE_HELPERS, test),
    ...printer.data.lines,
    test,
    mainSource(subject),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${htmlText(plainLine(subject.result.id))}</title>
<pre id="header">
${htmlText(header.join("\n"))}
</pre>
<h1 id="verdict">Not finished</h1>
<pre id="output"></pre>
<script>
"use strict";

${parts.join("\n\n")}
</script>
</html>
`;
}
