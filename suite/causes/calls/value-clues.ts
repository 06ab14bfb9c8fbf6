import { initialParameters, PARAMETERS, type StateValue, shortName } from "../../../oracle/gl/parameters.js";
import type { RuleId } from "../../../oracle/rules/catalogue.js";
import { functionName } from "../../../oracle/steps.js";
import { stateValueText } from "../../judge/wording.js";
import { withParameters } from "../model/sample.js";
import type { Site } from "../sites.js";
import { decidingWrite, type Write } from "../timeline.js";
import { callTraits, familyOf, holderTraits, type Trait, traitsAmong } from "../traits.js";
import type { Clue, ClueKind } from "./clue.js";
import { conversionsOf, QUERY_SCALES } from "./conversions.js";
import { eventsBetween, givenText } from "./error-clues.js";
import { isSame, type Reading } from "./readings.js";

/** How the object that was written stands to the one that shows the value. */
function relationOf({ timeline, moment }: Site, { holder }: Reading, write: Write): [string, RuleId] {
  const { moments } = timeline;
  const isDeleted = moments
    .slice(write.index, moment.index)
    .some(({ step, holders }) => step.op.startsWith("delete") && holders[0] === write.holder);
  const [from, to] = [write.holder.target, holder.target];
  if (!from && to)
    return moment.step.op === "probe" && moment.holders.includes(write.holder)
      ? ["sampler", "sampler.override"]
      : ["sampler", "sampler.unbind"];
  if (isDeleted) return ["deleted", "object.delete"];
  if (!to) return from ? ["texture", "sampler.override"] : ["other sampler", "sampler.shared"];
  if (from !== to) return ["other target", "object.texture"];
  const bound = moments.findLast(
    ({ index, step, holders }) => index < moment.index && step.op === "bindTexture" && holders[0] === holder,
  );
  return (bound?.unit ?? moment.unit) === moments[write.index].unit
    ? ["other texture", "object.texture"]
    : ["other unit", "object.unit"];
}

/** The factors by which an integer query would turn the right colour into what it returned. */
function wrongScales({ trial, moment: { step, index } }: Site, expected: StateValue): string[] {
  const { words } = trial.observations[index];
  if (step.op !== "get" || step.form !== "iv" || typeof expected !== "object" || !words?.some(Boolean)) return [];
  return QUERY_SCALES.flatMap(([text, scale]) =>
    expected.values.every((part, at) => Math.abs((words[at] ?? Number.NaN) - part * scale) < Math.max(1, scale / 255))
      ? text
      : [],
  );
}

/** Every account of where a wrong value came from. */
export function valueClues(site: Site, reading: Reading): Clue[] {
  const { timeline, moment } = site;
  const { step, index } = moment;
  const { holder, name, expected } = reading;
  const pivot = decidingWrite(timeline, index, holder, name);
  const start = pivot?.index ?? timeline.moments.findIndex(({ holders }) => holders.includes(holder));
  const events = (prefix: string, span: [number, number]): Trait[] =>
    eventsBetween(timeline, span, moment, name).flatMap((event) =>
      (event === "activeTexture" && prefix === "before") || (event === "query" && step.op === "snapshot")
        ? []
        : `${prefix}=${event}`,
    );
  // The getter's object is the setter's, and a draw has no getter.
  const ofGetter =
    step.op === "get"
      ? callTraits(step).filter(
          (trait) => !pivot || !callTraits(pivot.step).includes(trait.replace("get on", "set on")),
        )
      : [];
  const isBesideSampler = step.op === "probe" && moment.holders.length > 1 && holder === moment.holders[0];
  const ofCalls = [...holderTraits(moment), ...ofGetter, ...(isBesideSampler ? ["sampler=bound"] : [])];
  const ofSetter = (write: Write | undefined): Trait[] =>
    write
      ? [
          ...callTraits(write.step),
          ...holderTraits(timeline.moments[write.index]).filter((trait) => trait.startsWith("unit")),
        ]
      : [];
  const history = [...events("before", [0, start]), ...events("after", [pivot ? start + 1 : start, index])];

  const initial = initialParameters(holder.target)[name];
  const { view } = site.draw ?? {};
  const isBlank = view && !view.incomplete && withParameters(view, { [name]: initial }).incomplete;
  const clue = (
    kind: ClueKind,
    detail: string,
    rule: RuleId,
    write: Write | undefined,
    more: Partial<Clue> = {},
  ): Clue => ({
    kind,
    detail,
    subject: familyOf(name),
    rule,
    pivot: pivot?.index,
    traits: [...ofCalls, ...ofSetter(write), ...(more.traits ?? [])],
    facts: traitsAmong([
      `name=${shortName(name)}`,
      `through=${step.op === "probe" ? "draw" : "query"}`,
      view && `drawn=${isBlank ? "blank" : "sampled"}`,
      step.op === "get" && `getter=${functionName(step)}`,
      write && `setter=${functionName(write.step)}`,
      write && `given=${givenText(write.step)}`,
      `shown=${reading.shown}`,
      `expected=${step.op === "get" && site.defect.kind === "call" ? site.defect.mismatch.expected.replaceAll("GL_", "") : stateValueText(expected)}`,
      ...(more.facts ?? []),
    ]),
  });

  const clues: Clue[] = [];
  // A snapshot may show a change to the right value, where the value was wrong before.
  const isRight = step.op === "snapshot" && reading.shows(expected);
  const shownWrites = timeline.writes.filter(
    (write) =>
      write.index < index &&
      (isRight ? write.name !== name : !isSame(write.value, expected)) &&
      reading.shows(write.value),
  );
  for (const write of shownWrites.toReversed()) {
    const isOwn = write.holder === holder;
    if (write.name !== name) {
      const isAlike = PARAMETERS[write.name].kind === PARAMETERS[name].kind;
      if (isOwn && isAlike && !write.isRefused && !isSame(write.value, initial))
        clues.push(
          clue("crossed", `${shortName(write.name)} ${shortName(name)}`, "set.isolated", write, {
            facts: [`source=${shortName(write.name)}`],
          }),
        );
    } else if (!isOwn) {
      const [relation, rule] = relationOf(site, reading, write);
      const units = [`from unit=${timeline.moments[write.index].unit}`];
      if (!write.isRefused)
        clues.push(
          clue("foreign", relation, rule, undefined, { facts: [`setter=${functionName(write.step)}`, ...units] }),
        );
    } else if (write.isRefused) clues.push(clue("stored anyway", "", "error.no-effect", write));
    else if ((write.poppedAt ?? index) < index) clues.push(clue("unrestored", "", "order.attributes", undefined));
  }
  const conversions = pivot ? conversionsOf(pivot).filter(({ value }) => reading.shows(value)) : [];
  const isInitial = !isSame(initial, expected) && reading.shows(initial);
  const isEarlier = shownWrites.some((write) => write.holder === holder && write.name === name && !write.isRefused);
  const unspecific = isInitial || isEarlier;
  // A value that is lost often looks like one that is rounded to 0 or clamped to 1.
  const converted = conversions.map(({ text }) =>
    clue(
      "converted",
      text,
      step.op === "get" && callTraits(step).some((trait) => trait.startsWith("get form"))
        ? "query.conversion"
        : "set.conversion",
      pivot,
      { facts: unspecific ? ["doubt=yes"] : [] },
    ),
  );
  for (const text of wrongScales(site, expected))
    clues.push(
      clue("converted", text, "query.conversion", undefined, {
        facts: pivot ? [`given=${stateValueText(expected)}`] : [],
      }),
    );
  if (!pivot)
    clues.push(
      clue("initial", "", holder.target ? "initial.texture" : "initial.sampler", undefined, { traits: history }),
    );
  const back = isEarlier ? "earlier" : "initial";
  if (unspecific) clues.push(clue("lost", "", "set.value", pivot, { traits: history, facts: [`back=${back}`] }));
  else clues.push(clue("changed", "", "set.value", pivot, { traits: history }));
  return [...clues, ...converted];
}

/** For a query whose words are wrong although they hold the right value, or that is of no state. */
export function answerClue({ moment, defect }: Site): Clue[] {
  const { step } = moment;
  if (defect.kind !== "call") return [];
  const { actual, expected, rule } = defect.mismatch;
  const ofGetter =
    step.op === "get"
      ? [`getter=${functionName(step)}`, `name=${typeof step.pname === "string" ? shortName(step.pname) : step.pname}`]
      : [];
  return [
    {
      kind: "answer",
      detail: expected === "nothing" ? "refused" : "",
      subject: step.op === "get" && expected !== "nothing" ? familyOf(step.pname) : "",
      traits: [...holderTraits(moment), ...(step.op === "get" ? callTraits(step) : [])],
      facts: [...ofGetter, "through=query", `shown=${actual}`, `expected=${expected}`],
      rule,
    },
  ];
}
