import { APIS } from "../../oracle/gl/apis.js";
import { boolean, listOf, objectOf, oneOf, type Shape, satisfying, text } from "../files/json-shape.js";
import { isObject } from "../files/read-json.js";
import { type ReportedContext, type RunRecord, SHELLS } from "./run-record.js";

const texts = listOf(text);

const context = objectOf<ReportedContext>({
  api: oneOf(APIS.map(({ name }) => name)),
  legacy: boolean,
  extensions: texts,
  limits: satisfying("an object of numbers", (value) => isObject(value) && Object.values(value).every(Number.isFinite)),
  drawing: text,
});

export const runRecord: Shape = objectOf<RunRecord>({
  folder: text,
  texproof: texts,
  shell: oneOf(SHELLS),
  // The name is printed before a command without quotes.
  env: listOf(satisfying("NAME=value", (value) => typeof value === "string" && /^[A-Za-z_]\w*=/.test(value))),
  selectionFlags: texts,
  caseFiles: listOf(objectOf<RunRecord["caseFiles"][number]>({ id: text, path: text })),
  context,
});
