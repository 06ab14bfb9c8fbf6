import { isDefined } from "../../oracle/bounds/allowed.js";
import type { Defect, Ruling, Standard, Trial } from "../judge/judge.js";
import { readoutFor } from "../lowering/capabilities.js";
import { Draw } from "./model/draw.js";
import { type Moment, type Timeline, timelineOf } from "./timeline.js";

/** One step that went wrong, in its case or experiment. */
export interface Site {
  readonly trial: Trial;
  readonly timeline: Timeline;
  readonly moment: Moment;
  readonly defect: Defect;
  readonly draw?: Draw;
  /** All of its case's, itself too. */
  readonly all: readonly Site[];
}

/** The defects of the worst verdict that there is, in the order of their steps. */
export function sitesOf(standard: Standard, trial: Trial, ruling: Ruling): Site[] {
  const defects = ruling.defects.filter(({ verdict }) => verdict === ruling.verdict);
  if (defects.length === 0) return [];
  const timeline = timelineOf(standard.capabilities.profile, trial.steps);
  const all: Site[] = [];
  const siteOf = (defect: Defect): Site => {
    const site = { trial, timeline, moment: timeline.moments[defect.step], defect, all };
    if (defect.kind !== "probe") return site;
    const colors = trial.observations[defect.step].colors as ArrayLike<number>;
    const readout = readoutFor(standard.capabilities, defect.view.probe.lookup);
    return { ...site, draw: new Draw(defect.view, { colors, verdicts: defect.points, readout }, defect.verdict) };
  };
  all.push(...defects.map(siteOf));
  return all;
}

/** What the last step drew, right or wrong. */
export function lastDraw(standard: Standard, { trial, ruling }: { trial?: Trial; ruling?: Ruling }): Draw | undefined {
  const [expectation, colors] = [trial?.expectations.at(-1), trial?.observations.at(-1)?.colors];
  if (!trial || expectation?.kind !== "probe" || !colors) return undefined;
  const { view } = expectation;
  const defect = ruling?.defects.find(({ step }) => step === trial.steps.length - 1);
  if (view.undefinedBecause || (defect && defect.kind !== "probe")) return undefined;
  const verdicts = defect?.points ?? view.probe.points.map((point) => (isDefined(view, point) ? "pass" : "undefined"));
  return new Draw(view, { colors, verdicts, readout: readoutFor(standard.capabilities, view.probe.lookup) });
}
