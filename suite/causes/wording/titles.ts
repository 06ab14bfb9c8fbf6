import type { Profile } from "../../../oracle/gl/profile.js";
import { apparentSource, expectedSource } from "../../judge/provenance.js";
import { pointText, tupleText } from "../../judge/wording.js";
import type { Curve } from "../../results/finding.js";
import { type Bug, factsOf } from "../bugs.js";
import type { Cause, Effect } from "../cause.js";
import { CHANNEL_NAMES } from "../model/deviation.js";
import type { Draw } from "../model/draw.js";
import type { Region } from "../model/regions.js";
import { callTitle, illegalArguments } from "./call-titles.js";
import {
  byFactor,
  conditionsOf,
  conditionsText,
  eventText,
  listed,
  phraseOf,
  sentence,
  targetText,
} from "./conditions.js";

const PLACES: Record<Region, string> = {
  inside: "sampling is wrong inside the image",
  edge: "sampling is wrong at and beyond the edge of the image",
  minified: "sampling is wrong under minification",
  "minified edge": "sampling is wrong at the edge of the image under minification",
};

export function placeText(region: Region): string {
  return PLACES[region];
}

const CHANNELS = CHANNEL_NAMES.slice(0, 4);
const [LEAST_POINTS, CHANNEL_SLACK] = [6, 0.02];

/** Names the one or two channels that are wrong at many points, where the others vary and are right. */
export function channelsText(draw: Draw, wrong: readonly number[]): string {
  const isOff = (channel: number): boolean =>
    wrong.some((index) => {
      const ideal = draw.ideal(index)[channel];
      return !draw.channelShows(index, channel, ideal - CHANNEL_SLACK, ideal + CHANNEL_SLACK);
    });
  const varies = (channel: number): boolean => new Set(wrong.map((index) => draw.ideal(index)[channel])).size > 1;
  const off = CHANNELS.filter((_, channel) => isOff(channel));
  const isTelling = CHANNELS.filter((_, channel) => varies(channel) && !isOff(channel)).length >= 2;
  return wrong.length >= LEAST_POINTS && off.length > 0 && isTelling ? `only in ${listed(off)}; ` : "";
}

/** The worst point of a curve, or else one wrong point of a draw. */
export function measuredText(draw: Draw | undefined, index: number | undefined, curve?: Curve): string {
  const gap = ({ expected, actual }: Curve["points"][number]): number =>
    expected === null || actual === null ? 0 : Math.abs(expected - actual);
  const worst = curve?.points.reduce((best, point) => (gap(point) > gap(best) + 0.05 ? point : best));
  const short = (value: number | null): number => Number(value?.toFixed(2));
  if (curve && worst && gap(worst) > 0.05)
    return `at ${curve.xLabel} = ${short(worst.x)} it reads ${curve.yLabel} ${short(worst.actual)}, not ${short(worst.expected)}`;
  if (!draw || index === undefined) return "";
  const { view, readout } = draw;
  const source = apparentSource(view, draw.actual(index), readout);
  const shown =
    source && source !== "no single texel"
      ? source
      : tupleText(draw.actual(index).map((part) => Number(part.toFixed(2))));
  const wanted =
    shown === source
      ? expectedSource(view, draw.points[index]).replace(/^λ [^,]*, /, "")
      : tupleText(draw.ideal(index).map((part) => Number(part.toFixed(2))));
  return `at ${pointText(view.probe.lookup, draw.points[index]).replace(/^\(\), /, "")} it gives ${shown}, not ${wanted}`;
}

function deviationText(leads: readonly Cause[]): string {
  const deviations = leads.flatMap(({ effect }) => (effect.kind === "deviation" ? [effect.deviation] : []));
  const subjects = [...new Set(deviations.flatMap(({ family }) => family?.subject ?? []))].sort();
  return subjects.length > 1
    ? (deviations[0].family?.sentence(listed(subjects, "and", 8), true) ?? "")
    : deviations[0].text;
}

export function deathText(
  { status, how, call }: Pick<Extract<Effect, { kind: "death" }>, "status" | "how" | "call">,
  what?: string,
): string {
  const subject = what ?? call ?? "the driver";
  const details = [how.replace(/^killed by /, ""), what && call && !what.startsWith(call) && `in ${call}`]
    .filter(Boolean)
    .join(" ");
  return status === "timeout"
    ? `${subject} hangs${call && what ? ` in ${call}` : ""}`
    : `${subject} crashes (${details})`;
}

function deathTitle(profile: Profile, bug: Bug, effect: Extract<Effect, { kind: "death" }>): string {
  const { leads } = bug;
  const needs = conditionsOf(leads);
  const [rule, ...otherRules] = needs.get("illegal") ?? [];
  if (rule && otherRules.length === 0 && (effect.op === "set" || effect.op === "get")) {
    const { functions, what } = illegalArguments(profile, bug, rule);
    return sentence(
      conditionsText(needs, ["target", "inside", "object"]),
      `${deathText({ ...effect, call: undefined }, `a call of ${functions.replace(" and ", " or ")}`)} on ${what}`,
    );
  }
  const [functions, names] = [
    [...factsOf(leads, "setter"), ...factsOf(leads, "getter")],
    listed(factsOf(leads, "name")),
  ];
  const step = leads[0].example.steps.at(-1);
  const given = factsOf(leads, "given");
  const stem = functions.length === 1 ? functions[0] : functions[0]?.replace(/(?<=Parameter).*/, "");
  const subject =
    step?.op === "probe"
      ? "drawing"
      : step?.op === "set" || step?.op === "get"
        ? `${stem} ${effect.isLegal ? "of" : "with illegal arguments for"} ${names}${given.length === 1 ? ` ${given[0]}` : ""}`
        : (effect.call ??
          eventText(
            step?.op === "upload" ? (step.via ?? "upload") : step?.op === "bindTexture" ? "glBindTexture" : effect.op,
          ));
  const isOfOnePlace = leads.every((each) => each.effect.kind === "death" && each.effect.where === effect.where);
  const state = [conditionsText(needs), isOfOnePlace && effect.where].filter(Boolean).join(", ");
  return sentence([deathText(effect, subject), state].filter(Boolean).join(" "));
}

/** `measured` tells what one wrong point shows, for a bug that no model reproduces. */
export function titleOf(profile: Profile, bug: Bug, measured: string): string {
  const [{ effect }] = bug.leads;
  const needs = conditionsOf(bug.leads);
  switch (effect.kind) {
    case "deviation": {
      // A factor that the text takes for granted is told only when it was narrowed further.
      const isGranted = (factor: string): boolean =>
        needs.get(factor)?.every((value) => value === "set" || value === "yes") ?? true;
      const implied = (effect.deviation.implies ?? []).filter(
        (factor) => isGranted(factor) || needs.get(factor)?.every((value) => effect.deviation.text.includes(value)),
      );
      return sentence(conditionsText(needs, implied), deviationText(bug.leads));
    }
    case "measured":
      return sentence(conditionsText(needs), `${placeText(effect.regions[0])}: ${measured}`);
    case "call":
      return callTitle(profile, bug, effect.clue, { cure: effect.cure, drawn: measured });
    case "death":
      return deathTitle(profile, bug, effect);
  }
}

const VARIED: Record<string, string> = {
  target: "The target",
  "format class": "The format",
  npot: "The size",
  lookup: "The lookup function",
  stage: "The stage",
  unit: "The texture unit",
  sampler: "The object",
  WRAP: "The wrap mode",
  setter: "The setter",
  getter: "The getter",
};

/** The factors in which the failures of a bug differ. */
export function ruledOut({ leads }: Bug): string[] {
  const needs = conditionsOf(leads);
  const seen = byFactor(leads.flatMap((cause) => [...cause.seen]));
  return Object.entries(VARIED).flatMap(([factor, name]) => {
    const values = seen.get(factor)?.filter((value) => value !== "set") ?? [];
    const isEither = values.length === 1 && (factor === "unit" || factor === "sampler");
    if (
      (values.length < 2 && !isEither) ||
      needs.has(factor) ||
      (factor === "WRAP" && leads[0].effect.kind === "deviation" && leads[0].effect.deviation.topic === "wrap")
    )
      return [];
    const text =
      factor === "target"
        ? listed(values.map(targetText), "and", 9)
        : factor.endsWith("etter")
          ? listed(values)
          : phraseOf(factor, values);
    return `${name}: ${factor === "target" || factor.endsWith("etter") ? "" : isEither ? "also with " : "with "}${text}`;
  });
}
