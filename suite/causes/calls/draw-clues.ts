import { shortName } from "../../../oracle/gl/parameters.js";
import { mipCount } from "../../../oracle/gl/targets.js";
import { range } from "../../../oracle/math.js";
import { expectationsOf } from "../../../oracle/state/machine.js";
import type { View } from "../../../oracle/state/view.js";
import type { Step } from "../../../oracle/steps.js";
import { legalSteps } from "../../case-files/legality.js";
import { tupleText } from "../../judge/wording.js";
import type { Draw } from "../model/draw.js";
import { type Account, MOST_POINTS, shareIn } from "../model/driver-model.js";
import { AS_INCOMPLETE } from "../model/image-deviations.js";
import { SPECIFIED } from "../model/stages.js";
import { firstOpen } from "../sampling/fit.js";
import type { Site } from "../sites.js";
import type { Moment, Timeline } from "../timeline.js";
import { eventOf, holderTraits, type Trait, traitsAmong, unusualTraits } from "../traits.js";
import type { Clue } from "./clue.js";
import { MISTAKES, mistakenSteps } from "./mistaken-steps.js";
import { drawnAs } from "./readings.js";

/** What a step did, where it is more than the setting up that every draw needs. */
function happening({ moments }: Timeline, moment: Moment, at: Moment): string | undefined {
  const { step, index, holders } = moment;
  const own = moments.filter((each) => each.index < at.index && each.holders[0] === holders[0]);
  const event = eventOf(moment, at.holders);
  if (step.op === "set" && event?.startsWith("set ")) {
    if (step.pname === "GENERATE_MIPMAP") return event;
    if (own.some((each) => each.index < index && each.step.op === "probe"))
      return `change ${shortName(`${step.pname}`)}`;
    const isEarly =
      /LEVEL/.test(`${step.pname}`) && own.some((each) => each.index > index && each.step.op === "upload");
    return isEarly ? event : undefined;
  }
  if (step.op === "upload" && (event === "upload" || event === "storage"))
    return own.some((each) => each.index < index && happening({ moments } as Timeline, each, at) !== undefined) ||
      own.some(
        (each) =>
          each.index < index &&
          each.step.op === "upload" &&
          (each.step.level ?? 0) === (step.level ?? 0) &&
          each.step.face === step.face,
      )
      ? event
      : undefined;
  const isSetUp =
    (event === "rebind" && own[0] === moment) ||
    ["activeTexture", "bindSampler", "seamless", "unitBias"].includes(event ?? "");
  return isSetUp ? undefined : event;
}

/** What sets a draw apart, in its state and in what led up to it. */
export function drawTraits(timeline: Timeline, moment: Moment, view: View): Trait[] {
  const { images, base, shape } = view;
  const size = images[base]?.[0]?.size;
  const hasAll = (from: number, to: number): boolean => range(from, to).every((level) => images[level]?.[0]);
  const isMipmapped = view.parameters.TEXTURE_MIN_FILTER.includes("MIPMAP") && !view.incomplete;
  return traitsAmong([
    ...new Set([...holderTraits(moment), ...unusualTraits(view)]),
    moment.holders.length > 1 && "sampler=bound",
    view.probe.companion !== undefined && "companion=yes",
    size && isMipmapped && !hasAll(base, base + mipCount(shape, size) - 1) && "chain=short",
    size && !view.incomplete && !hasAll(0, base - 1) && "chain=headless",
    ...new Set(
      timeline.moments
        .slice(0, moment.index)
        .map((each) => happening(timeline, each, moment))
        .map((event) => event && `earlier=${event}`),
    ),
  ]);
}

/** Why a texture is incomplete, without the numbers. */
export function reasonOf({ incomplete }: View): string {
  const level = incomplete?.rule === "complete.base" ? "the base level" : "a mipmap level";
  const face = incomplete?.rule === "complete.cube" ? "a cube face" : level;
  return (
    incomplete?.reason
      .replace(/level \d+ of face \d+/, face)
      .replace(/level \d+/, level)
      .replace(/allow [A-Z_]+$/, "allow the sampler's state") ?? ""
  );
}

/** The last step of each kind that could have been ignored. */
function droppable(timeline: Timeline, at: Moment): Map<string, Moment> {
  const kinds = new Map<string, Moment>();
  for (const moment of timeline.moments.slice(0, at.index)) {
    const { step } = moment;
    const event =
      happening(timeline, moment, at) ??
      (["bindSampler", "seamless", "unitBias"].includes(step.op) ? step.op : undefined);
    const isInert =
      step.op === "set"
        ? step.pname !== "GENERATE_MIPMAP"
        : ["probe", "get", "snapshot", "attach", "pushAttrib"].includes(step.op);
    if (event && !isInert) kinds.set(event, moment);
  }
  return kinds;
}

/** Where a draw is wrong and how widely, so that a cause with no name does not take in every other wrong draw. */
function extentOf(draw: Draw, account: Account): string {
  const { region, points } = firstOpen({ draw, account });
  const count = points.length * Math.max(1, draw.wrong.length / Math.max(MOST_POINTS, account.open.length));
  return `${region}, ${shareIn(draw, [region], count) > 1 / 3 ? "widely" : "here and there"}`;
}

/** The accounts of a wrong draw that need no parameter to be wrong. */
export function drawClues({ timeline, moment, trial }: Site, draw: Draw, account: Account): Clue[] {
  const { view } = draw;
  const isDrawnAs = drawnAs(draw, account);
  const traits = drawTraits(timeline, moment, view);
  const common = { detail: "", subject: "", traits, facts: ["through=draw"] };
  const isDrawnBy = (others: readonly Step[] | undefined): boolean => {
    const steps = others ? legalSteps(timeline.profile, others) : [];
    const other = expectationsOf(timeline.profile, steps).at(-1);
    return other?.kind === "probe" && steps.at(-1) === moment.step && isDrawnAs(() => other.view);
  };
  const ofSteps = [
    ...MISTAKES.filter((mistake) => isDrawnBy(mistakenSteps(mistake, timeline.moments.slice(0, moment.index + 1)))).map(
      ({ text, rule }): Clue => ({ ...common, kind: "mistaken", detail: text, traits: [], rule }),
    ),
    ...[...droppable(timeline, moment)]
      .filter(([, { index }]) => isDrawnBy(trial.steps.slice(0, moment.index + 1).toSpliced(index, 1)))
      .map(
        ([event]): Clue => ({
          ...common,
          kind: "dropped",
          subject: event,
          traits: traits.filter((trait) => trait !== `earlier=${event}`),
        }),
      ),
  ];
  if (!view.incomplete) {
    const isBlank = isDrawnAs(AS_INCOMPLETE.replace(SPECIFIED).state as (view: View) => View);
    return [
      ...ofSteps,
      isBlank
        ? { ...common, kind: "incomplete", rule: "complete.mipmap" }
        : { ...common, kind: "drawn", detail: extentOf(draw, account) },
    ];
  }
  const colors = new Set(range(0, draw.points.length - 1).map((index) => tupleText(draw.actual(index))));
  const [color] = colors;
  const { rule } = view.incomplete;
  const facts = [...common.facts, `reason=${reasonOf(view)}`, `expected=${tupleText(draw.ideal(0))}`];
  const { values } = view.parameters.TEXTURE_BORDER_COLOR;
  if (values.some((part) => part % 1 !== 0) && account.open.some((index) => draw.shows(index, values)))
    return [...ofSteps, { ...common, kind: "blank", detail: "the border colour", facts, rule }];
  if (view.images.length === 0 && colors.size > 1)
    return [...ofSteps, { ...common, kind: "blank", detail: "other colours", facts, rule }];
  const isBlank = colors.size === 1 && /^[(01, )]+$/.test(color);
  return [
    ...ofSteps,
    isBlank
      ? { ...common, kind: "blank", detail: color, facts, rule }
      : { ...common, kind: "sampled", subject: reasonOf(view), facts, rule },
  ];
}
