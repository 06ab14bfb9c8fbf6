import { createHash } from "node:crypto";
import { initialParameters } from "../../oracle/gl/parameters.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import { caseFileText } from "../case-files/write.js";
import { callLines } from "../judge/describe.js";
import type { Example, Finding, Plot } from "../results/finding.js";
import type { Bug } from "./bugs.js";
import type { Cause } from "./cause.js";
import type { Experiment, Experiments } from "./experiments.js";
import type { CauseFinder } from "./finder.js";
import { impactOf } from "./impact.js";
import type { Draw } from "./model/draw.js";
import { DriverModel, evenSample } from "./model/driver-model.js";
import { pictureOf } from "./picture.js";
import { curveOf, tableOf } from "./plots.js";
import { firstOpen, fitting } from "./sampling/fit.js";
import { lastDraw } from "./sites.js";
import { channelsText, measuredText, ruledOut, titleOf } from "./wording/titles.js";

const EXAMPLE_POINTS = 4;
/** Some model fits any few points. */
const LEAST_FITTED_POINTS = 6;

/** The same in every run that finds this cause, whichever cases led to it. */
function idOf({ effect, needs }: Cause): string {
  const ofCalls = needs.filter((need) => /^(before|after|earlier|number)=/.test(need)).sort();
  const keyOf = (): readonly unknown[] => {
    switch (effect.kind) {
      case "deviation":
        return [
          "sampling",
          effect.deviation.family?.sentence(effect.deviation.about?.[0].replace(/_[STRGBA]$/, "") ?? "", true) ??
            effect.deviation.text,
        ];
      case "call":
        return [
          effect.clue.kind,
          effect.clue.detail,
          ofCalls.length > 0 ? ofCalls : effect.clue.subject || needs.toSorted(),
        ];
      default:
        return [
          effect.kind === "death" ? effect.status : "sampling",
          effect.kind === "death" ? effect.op : effect.regions,
          needs.toSorted(),
        ];
    }
  };
  const key = keyOf();
  return `${`${key[0]}`.replace(" ", "-")}.${createHash("sha256").update(JSON.stringify(key)).digest("hex").slice(0, 8)}`;
}

/** The example's draw, and the points in it that the other bugs do not account for. */
function ownDraw(
  finder: CauseFinder,
  bug: Bug,
): { draw: Draw; wrong: readonly number[]; others: DriverModel } | undefined {
  const [{ example }] = bug.leads;
  const draw = lastDraw(finder.lab.terms, example);
  if (!draw || draw.wrong.length === 0) return undefined;
  const others = new DriverModel(
    finder.causes.filter(
      (cause) => !bug.causes.includes(cause) && finder.causes.indexOf(cause) < finder.causes.indexOf(bug.leads[0]),
    ),
  );
  const account = others.account(draw, Number.POSITIVE_INFINITY);
  return { draw, others, wrong: account.open.length > 0 ? firstOpen({ draw, account }).points : draw.wrong };
}

function withPoints({ steps }: Experiment, indices: readonly number[]): readonly Step[] {
  const probe = steps.at(-1);
  return probe?.op === "probe"
    ? steps.with(-1, { ...probe, points: indices.map((index) => probe.points[index]) })
    : steps;
}

/** With a few wrong points, and if that changes nothing, without the calls of a set-up that set an initial value. */
async function shortest(lab: Experiments, { example, setup }: Cause, wrong: readonly number[]): Promise<Experiment> {
  const steps = withPoints(example, evenSample(wrong, EXAMPLE_POINTS));
  const initial: Record<string, unknown> = { ...initialParameters(setup?.target) };
  const fewer = steps.filter((step) => !setup || step.op !== "set" || initial[step.pname] !== step.values[0]);
  return (await lab.all([fewer, steps])).find((each) => each?.result.status === example.result.status) ?? example;
}

function exampleOf(api: string, id: string, { steps, result }: Experiment, rule?: RuleId): Example {
  const caseFile = caseFileText({ id: `finding.${id}`, api, rules: rule ? [rule] : [], steps });
  return { caseFile, calls: callLines(steps), message: result.message };
}

function diagnosisOf({ effect, isTested }: Cause, isKnown: boolean): string {
  if (!isTested)
    return "Read from the stored results alone, since the driver could not be asked. It may need more conditions than the title has.";
  if (!isKnown)
    return "The conditions were found by experiment on the driver. What the driver does there is not known: no model that texproof has fits the measurement.";
  if (effect.kind === "deviation")
    return "A model of the sampler with this one change draws what the driver draws, in these cases and in experiments that vary one factor at a time.";
  return "The calls were shrunk on the driver until none could be left out or made plainer.";
}

export interface Description {
  /** Also for a cause that is not known. */
  readonly id: string;
  readonly least: Experiment;
  readonly finding: Omit<Finding, "status" | "cases">;
}

export async function describeBug(finder: CauseFinder, bug: Bug, wantsPicture: boolean): Promise<Description> {
  const { lab, runner } = finder;
  const { profile } = lab.terms.capabilities;
  const [lead] = bug.leads;
  const { effect, setup } = lead;
  lab.forget();
  const own = ownDraw(finder, bug);
  const region =
    effect.kind === "measured"
      ? effect.regions[0]
      : effect.kind === "deviation" && effect.deviation.topic !== "color"
        ? effect.region
        : undefined;
  const curve = setup && region && (await curveOf(runner, setup, region));
  const rows = bug.leads.flatMap((cause) => cause.rows).slice(0, 12);
  const ofCalls: Plot | undefined =
    rows.length > 0
      ? { kind: "table", caption: "Some of the calls that went wrong.", heading: "Call", rows }
      : undefined;
  const plot = curve ?? (own ? tableOf(own.draw, own.wrong) : ofCalls);

  const isDrawn = effect.kind === "call" && effect.clue.kind === "drawn";
  const [fit] =
    isDrawn && own && own.wrong.length >= LEAST_FITTED_POINTS
      ? fitting({ draw: own.draw, account: own.others.account(own.draw, Number.POSITIVE_INFINITY) }, false)
      : [];
  const channels = own ? channelsText(own.draw, own.wrong) : "";
  const measured =
    effect.kind === "measured" || isDrawn
      ? channels + measuredText(own?.draw, own?.wrong[0], channels ? undefined : curve)
      : "";
  const title = titleOf(
    profile,
    bug,
    !isDrawn ? measured : fit ? `a draw is as if ${fit.text}` : `a draw is wrong: ${measured}`,
  );
  const isKnown = effect.kind !== "measured" && !(isDrawn && lead.needs.length === 0);

  const id = idOf(lead);
  const least = own ? await shortest(lab, lead, own.wrong) : lead.example;
  const drawn = own ? withPoints(lead.example, own.wrong) : bug.causes.find((cause) => cause.drawnBy)?.drawnBy;
  const picture =
    wantsPicture && drawn && (await pictureOf(profile, drawn, (steps) => lab.observe(steps), "driver", lab.terms));
  const rule = lead.rule ?? (least.result.rule as RuleId | undefined);
  const varied = ruledOut(bug);
  const finding = {
    title,
    impact: impactOf(bug),
    ...(isKnown && { cause: id }),
    ...(rule && { rule }),
    diagnosis: diagnosisOf(lead, isKnown),
    example: exampleOf(lab.session.api.name, id, least, rule),
    ...(varied.length > 0 && { ruledOut: varied }),
    ...(plot && { plot }),
    ...(picture && { picture }),
  };
  return { id, least, finding };
}
