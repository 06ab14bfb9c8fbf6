import { basename } from "node:path";
import { APIS, apiNamed } from "../../oracle/gl/apis.js";
import { usualLimits } from "../../oracle/gl/limits.js";
import { type Profile, widestProfile } from "../../oracle/gl/profile.js";
import { faceCount, SHAPES, type Target } from "../../oracle/gl/targets.js";
import { RULE_IDS } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import { quoted } from "../files/file-error.js";
import { readJsonAs } from "../files/read-json.js";
import { MEBIBYTE } from "../files/read-text.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { canLookUp } from "../lowering/lookups.js";
import { messageOf, UserError } from "../user-error.js";
import { Field } from "./field.js";
import { Rehearsal } from "./legality.js";
import { opOf, parseStep } from "./parse-step.js";
import { CASE_FILE_VERSION, type CaseFile } from "./write.js";

export const MAX_STEPS = 10_000;
/** Of all first levels together. The oracle keeps 32 bytes for each. */
const MAX_TEXELS = 2 ** 21;
const SIZE_LIMIT = 8 * MEBIBYTE;
const MAX_ID_LENGTH = 200;

/** What is illegal here is illegal everywhere. */
const LENIENT: Profile = widestProfile(apiNamed("gl-4.6-compat"));
const ROOMY: Profile = { ...LENIENT, limits: usualLimits({ maxTextureSize: 16_384 }) };

export type StoredCase = Case & Pick<CaseFile, "api" | "note" | "symptom">;

function idOf(field: Field, path: string): string {
  const stem = basename(path).replace(/\.json$/i, "");
  const id = field.given?.text().toLowerCase() ?? `file.${stem.toLowerCase().replace(/[^a-z0-9_.-]+/g, "_")}`;
  if (/^[a-z0-9_][a-z0-9_.+-]*$/.test(id) && id.length <= MAX_ID_LENGTH) return id;
  return field.fail(`the id ${quoted(id)} must be up to ${MAX_ID_LENGTH} letters, digits, dots, "_", "+" and "-".`);
}

function texelCount(step: Step): number {
  if (step.op !== "upload") return 0;
  return step.size.reduce((all, length) => all * length, step.face === undefined ? faceCount(SHAPES[step.target]) : 1);
}

function parseSteps(list: Field): Step[] {
  const rehearsal = new Rehearsal(ROOMY);
  const ideal = idealCapabilities(ROOMY);
  let target: Target = "TEXTURE_2D";
  let texels = 0;
  return list.list(1, MAX_STEPS).map((item, index) => {
    const field = item.inStep(`step ${index + 1} (${opOf(item.inStep(`step ${index + 1}`))})`);
    const step = parseStep(field, { context: rehearsal.context, target });
    texels += texelCount(step);
    if (texels > MAX_TEXELS) field.fail(`the uploads pass the limit of ${MAX_TEXELS} texels for one file.`);
    if (step.op === "probe" && !canLookUp(ideal, step))
      field.fail(`no GL has this lookup on ${step.target} with a ${step.sampler} sampler.`);
    const problem = rehearsal.attempt(step);
    if (problem) field.fail(`${problem}.`);
    if (step.op === "bindTexture") target = step.target;
    return step;
  });
}

function parseCase(file: Field, path: string): StoredCase {
  // Before the keys are checked, since a later version may have others.
  const version = file.peek("schemaVersion");
  if (version.given && version.numeric !== CASE_FILE_VERSION)
    version.fail(`this texproof reads version ${CASE_FILE_VERSION} of case files, not ${quoted(version.value)}.`);
  if (file.peek("cases").given) file.fail("this looks like a results file. `texproof repro` makes a case file.");
  const fields = file.fields("schemaVersion", "id", "api", "rules", "note", "symptom", "steps");
  const head = {
    id: idOf(fields.id, path),
    api: fields.api.given?.name(APIS.map(({ name }) => name)),
    rules: fields.rules.given?.list(0, RULE_IDS.length).map((rule) => rule.name(RULE_IDS)) ?? [],
    note: fields.note.given?.text(),
    symptom: fields.symptom.given?.text(),
  };
  const steps = parseSteps(fields.steps);
  return { ...head, level: "quick", steps: () => [...steps] };
}

export function readCaseFile(path: string): StoredCase {
  return readJsonAs(path, "case file", (value) => parseCase(new Field(value), path), SIZE_LIMIT);
}

/** A case file that is kept inside another file. `name` is for messages. */
export function caseFromText(text: string, name: string): StoredCase {
  try {
    return parseCase(new Field(JSON.parse(text)), name);
  } catch (error) {
    throw new UserError(`${name}: ${messageOf(error)}`);
  }
}
