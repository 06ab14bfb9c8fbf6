import { numberOf, spelled } from "../../../oracle/gl/enums.js";
import { isParameter, PARAMETERS, shortName } from "../../../oracle/gl/parameters.js";
import { named } from "../../../oracle/state/addressing.js";
import { isRefused } from "../../../oracle/state/outcome.js";
import { functionName, type GetStep, type SetStep } from "../../../oracle/steps.js";
import { expectedErrorText } from "../../judge/check-calls.js";
import { errorText, holderText, stepText, valueText } from "../../judge/wording.js";
import type { Site } from "../sites.js";
import type { Moment, Timeline } from "../timeline.js";
import { callTraits, eventOf, familyOf, holderTraits, type Trait, traitsAmong, viewTraits } from "../traits.js";
import type { Clue } from "./clue.js";

/** Errors that have nothing to do with the parameter. */
export const OF_ANY_PARAMETER = /^error\.(target|.*-name|inside-begin|nothing-bound|multisample-sampler-state)$/;

export function nameText({ pname }: SetStep | GetStep): string {
  const name = named(pname);
  return typeof name === "number" ? spelled(name) : shortName(name);
}

export function givenText(step: SetStep): string {
  const texts = step.values.map((value) =>
    typeof value === "string"
      ? value
      : valueText(step.pname, step.form === "Iuiv" ? numberOf(value) >>> 0 : value).replace(/^GL_/, ""),
  );
  const isVector = isParameter(step.pname) && PARAMETERS[step.pname].vector;
  return isVector && texts.length > 1 ? `{${texts.join(", ")}}` : texts[0];
}

export function callFacts(step: SetStep | GetStep): Trait[] {
  return traitsAmong([
    `${step.op}ter=${functionName(step)}`,
    `name=${nameText(step)}`,
    step.op === "set" && `given=${givenText(step)}`,
    `holder=${holderText(step.on).replace(/^GL_/, "")}`,
  ]);
}

/** What happened to an object between two steps, leaving out the bind that made it. */
export function eventsBetween(
  { moments }: Timeline,
  [from, to]: readonly [number, number],
  at: Pick<Moment, "holders">,
  name?: Parameters<typeof eventOf>[2],
): string[] {
  const made = moments.find(({ holders }) => holders[0] === at.holders[0]);
  const events = moments
    .slice(from, to)
    .map((moment) =>
      moment === made && moment.step.op === "bindTexture" ? undefined : eventOf(moment, at.holders, name),
    );
  return [...new Set(events.filter((event) => event !== undefined))];
}

/** The clue of a call that raised the wrong error, or none, or could not be made. */
export function errorClue({
  trial,
  timeline,
  moment,
  defect,
}: Pick<Site, "trial" | "timeline" | "moment" | "defect">): Clue | undefined {
  const { step, expectation, index } = moment;
  const isOurs = step.op === "set" || step.op === "get";
  const call = isOurs ? functionName(step) : stepText(step).replace(/[(:].*| \d.*/, "");
  if (defect.kind === "obstacle")
    return {
      kind: "obstacle",
      detail: "",
      subject: call,
      traits: [],
      facts: [...(isOurs ? callFacts(step) : []), `reason=${defect.reason}`],
      rule: "api.functions",
    };
  if (defect.kind !== "call" || defect.mismatch.verb !== "raised") return undefined;
  const errors = trial.observations[index].errors ?? [];
  const raised = errorText(errors);
  const traits = [
    ...holderTraits(moment),
    ...(isOurs ? callTraits(step) : []),
    // glActiveTexture is in the trait of the unit.
    ...eventsBetween(timeline, [0, index], moment).flatMap((event) =>
      event === "activeTexture" ? [] : `before=${event}`,
    ),
  ];
  const { rule } = defect.mismatch;
  if (!isOurs || (expectation.kind !== "set" && expectation.kind !== "get")) {
    const ofUpload =
      step.op === "upload"
        ? traitsAmong([
            !/^RGBA8?$/.test(step.format) && `format=${step.format}`,
            step.border === 1 && "image border=yes",
          ])
        : [];
    const view = expectation.kind === "probe" ? expectation.view : undefined;
    const ofDraw = view
      ? [...viewTraits(view)].filter((trait) => /^(filters=mipmaps|format class=(?!unorm))/.test(trait))
      : [];
    if (view?.images.length === 0) ofDraw.push("images=none");
    const expected = expectation.kind === "set" ? expectedErrorText(expectation.errors) : "no error";
    return {
      kind: "raised",
      detail: raised,
      subject: call,
      traits: [...traits, ...ofUpload, ...ofDraw],
      facts: [`expected=${expected}`],
      rule,
    };
  }
  const facts = [...callFacts(step), `expected=${expectedErrorText(expectation.errors)}`];
  const subject = OF_ANY_PARAMETER.test(rule) ? "" : familyOf(step.pname);
  if (!isRefused(expectation.errors)) {
    const isEnum = isParameter(step.pname) && PARAMETERS[step.pname].kind === "enum";
    const value =
      step.op === "set" &&
      !traits.some((trait) => trait.startsWith("number=")) &&
      `value=${isEnum ? givenText(step) : "number"}`;
    const own = traitsAmong([...traits, `call=${step.op}`, value]);
    return { kind: "refused", detail: raised, subject: nameText(step), traits: own, facts, rule };
  }
  const isAccepted = errors.length === 0;
  return {
    kind: isAccepted ? "accepted" : "code",
    detail: isAccepted ? rule : `${rule} ${raised}`,
    subject,
    traits,
    facts: [...facts, `raised=${raised}`],
    rule,
  };
}
