import { boolean, listOf, objectOf, oneOf, optional, type Shape, satisfying, text } from "../files/json-shape.js";
import { type Curve, type Example, type Finding, IMPACTS, type Picture, type TruthTable } from "./finding.js";
import { STATUSES } from "./results.js";

const texts = listOf(text);
const number = satisfying("a number", Number.isFinite);
const numberOrNull = satisfying("a number or null", (value) => value === null || Number.isFinite(value));
const base64 = satisfying("base64 text", (value) => typeof value === "string" && /^[A-Za-z0-9+/]*=*$/.test(value));

const curve = objectOf<Curve>({
  kind: oneOf(["curve", "table"]),
  caption: text,
  xLabel: text,
  yLabel: text,
  stepped: boolean,
  points: listOf(objectOf<Curve["points"][number]>({ x: number, expected: numberOrNull, actual: numberOrNull })),
});

const table = objectOf<TruthTable>({
  kind: oneOf(["table"]),
  caption: text,
  heading: text,
  rows: listOf(objectOf<TruthTable["rows"][number]>({ given: text, expected: text, actual: text, wrong: boolean })),
});

const plot: Shape = (value, path) => ((value as TruthTable | null)?.kind === "table" ? table : curve)(value, path);

export const finding: Shape = objectOf<Finding>({
  title: text,
  status: oneOf(STATUSES),
  impact: optional(oneOf(IMPACTS)),
  cause: optional(text),
  rule: optional(text),
  fault: optional(text),
  diagnosis: optional(text),
  example: optional(objectOf<Example>({ caseFile: text, calls: texts, message: text })),
  ruledOut: optional(texts),
  plot: optional(plot),
  picture: optional(
    objectOf<Picture>({ caption: text, source: oneOf(["driver", "model"]), right: base64, wrong: base64 }),
  ),
  cases: texts,
});
