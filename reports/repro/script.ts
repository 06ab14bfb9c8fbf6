import { isDefined } from "../../oracle/bounds/allowed.js";
import { type StateName, stateNames } from "../../oracle/gl/parameters.js";
import { golden } from "../../oracle/sampler/sample.js";
import type { Expectation } from "../../oracle/state/machine.js";
import type { ErrorCode } from "../../oracle/state/outcome.js";
import type { View } from "../../oracle/state/view.js";
import type { ProbeStep, Step } from "../../oracle/steps.js";
import { type Call, WINDOW_SIZE } from "../../suite/adapters/adapter.js";
import { applyEdits, inject } from "../../suite/faults/fault.js";
import { colorAt, judgePoints, type Trial } from "../../suite/judge/judge.js";
import { expectedSource } from "../../suite/judge/provenance.js";
import { holderText, lookupText, pointText, stepText } from "../../suite/judge/wording.js";
import { Canvas } from "../../suite/lowering/canvas.js";
import { readoutFor } from "../../suite/lowering/capabilities.js";
import { channelOffset, channelType } from "../../suite/lowering/geometry.js";
import { lower } from "../../suite/lowering/lower.js";
import type { Terms } from "../../suite/runner/attempt.js";
import { pixelBounds } from "./pixel-bounds.js";
import type { Statement } from "./statements.js";

/** A case's steps as routed for the target. There are no observations when the driver crashed or hung. */
export type Evidence = Omit<Trial, "observations"> & Partial<Trial>;

/** A step that goes to the driver, which under a fault may not be the case's own. */
interface Sent {
  readonly step: Step;
  readonly calls: readonly Call[];
}

const GAP: Statement = { is: "gap" };
const comment = (text: string): Statement => ({ is: "comment", text });
const isQuery = ([name]: Call): boolean => /^glGet\w+Parameter/.test(name);

/** The calls as statements, with all that builds a program as one, and without reading pixels. */
function plainStatements(calls: readonly Call[]): Statement[] {
  const start = calls.findIndex(([name]) => name === "glCreateProgram");
  const end = calls.findIndex(([name]) => name === "glGetProgramInfoLog");
  return calls.flatMap((call, index): Statement[] => {
    if (index === start) {
      const [vertex, fragment] = calls.filter(([name]) => name === "glShaderSource").map((each) => each[2] as string);
      return [{ is: "program", slot: call[1] as number, vertex, fragment }];
    }
    if ((index > start && index <= end) || ["glGetProgramiv", "glReadPixels"].includes(call[0])) return [];
    return [{ is: isQuery(call) ? "query" : "call", call }];
  });
}

function lowerSteps({ capabilities }: Terms, steps: readonly Step[]): { prelude: Call[]; sent: Sent[]; undo: Call[] } {
  const probes = steps.filter((step) => step.op === "probe");
  const usesShaders = probes.some(({ lookup }) => lookup.stage !== "fixed");
  const canvas = new Canvas(usesShaders ? capabilities : { ...capabilities, shading: undefined });
  const uploads = steps.some((step) => step.op === "upload");
  const prelude = canvas.prelude().filter(([name]) => probes.length > 0 || (uploads && name !== "glViewport"));
  const { calls, ends } = lower(capabilities, canvas, steps);
  const between = (from = 0, to?: number): Call[] => calls.slice(from, to).filter(([name]) => name !== "glGetError");
  const sent = steps.map((step, index) => ({ step, calls: between(ends[index - 1], ends[index]) }));
  return { prelude, sent, undo: between(ends.at(-1)) };
}

/** Turns steps into calls and the checks that the judge would make of them. */
class ScriptWriter {
  readonly statements: Statement[] = [];
  readonly #terms: Terms;
  readonly #evidence: Evidence;
  readonly #kept = new Map<unknown, Map<StateName, number>>();
  #keptCount = 0;
  /** Calls that must raise no error share one check, which keeps them readable. */
  #hasUncheckedCalls = false;

  constructor(terms: Terms, evidence: Evidence) {
    this.#terms = terms;
    this.#evidence = evidence;
  }

  #add(...statements: Statement[]): void {
    const readsErrors = !this.#terms.capabilities.unusable.has("glGetError");
    this.statements.push(
      ...statements.filter(({ is }) => readsErrors || (is !== "clearErrors" && is !== "expectError")),
    );
  }

  settleErrors(): void {
    if (this.#hasUncheckedCalls) this.#add({ is: "expectError", what: "the calls so far", codes: ["NO_ERROR"] });
    this.#hasUncheckedCalls = false;
  }

  legalCalls(calls: readonly Call[]): void {
    this.#add(...plainStatements(calls));
    this.#hasUncheckedCalls ||= calls.length > 0;
  }

  unjudged(note: string, statements: readonly Statement[]): void {
    this.settleErrors();
    this.#add(GAP, comment(note), ...statements, { is: "clearErrors" }, GAP);
  }

  /** Step `index` of the case, carried out by `sent`, or by nothing where a fault drops it. */
  step(index: number, sent: Sent | undefined): void {
    const [step, expectation] = [this.#evidence.steps[index], this.#evidence.expectations[index]];
    const calls = sent?.calls ?? [];
    const note = sent?.step === step ? [] : [comment(`Injected: ${sent ? "in place of" : "drops"} ${stepText(step)}`)];
    if (step.op === "set" && step.role === "quiet") {
      this.unjudged("Any outcome of this call is allowed.", [...note, ...plainStatements(calls)]);
    } else if (expectation.kind === "snapshot") {
      if (sent?.step.op === "snapshot") this.#snapshot(index, expectation, calls, note);
    } else if (expectation.kind === "probe") {
      this.#add(GAP, comment("Each point is one triangle, of which one pixel is read."), ...note);
      this.legalCalls(calls);
      if (sent?.step.op === "probe") this.#pixels(index, expectation.view, sent.step, calls);
    } else if (expectation.kind === "command" || this.#isPlainSetup(index)) {
      this.#add(...note);
      this.legalCalls(calls);
    } else {
      this.settleErrors();
      const what = stepText(step);
      const { codes, elsewhere } = expectation.errors;
      const allowed = new Set([...codes, ...(Object.keys(elsewhere) as ErrorCode[])]);
      const nothing: Statement[] = !sent && step.op === "get" ? [{ is: "query" }] : [];
      this.#add(GAP, ...note, ...plainStatements(calls), ...nothing, { is: "expectError", what, codes: [...allowed] });
      if (step.op === "get" && expectation.kind === "get" && expectation.answers && (sent?.step ?? step).op === "get")
        this.#add({ is: "expectAnswer", what, pname: step.pname, answers: expectation.answers });
    }
  }

  /** Whether a step only prepares, must raise no error, and raised none. */
  #isPlainSetup(index: number): boolean {
    const { steps, expectations, observations } = this.#evidence;
    const [step, expectation] = [steps[index], expectations[index]];
    if (step.op !== "set" || step.role !== "setup" || expectation.kind !== "set") return false;
    return expectation.errors.codes.every((code) => code === "NO_ERROR") && !observations?.[index].errors?.length;
  }

  #pixels(index: number, view: View, drawn: ProbeStep, calls: readonly Call[]): void {
    const { capabilities, precision } = this.#terms;
    const { lookup, points } = view.probe;
    const colors = this.#evidence.observations?.[index].colors;
    const verdicts = colors && judgePoints(this.#terms, view, colors);
    const drawnReadout = readoutFor(capabilities, drawn.lookup);
    this.#add({ is: "read", call: calls.at(-1) as Call });
    const { channels = [0, 1, 2, 3] } = drawnReadout;
    const standard = { precision, readout: readoutFor(capabilities, lookup) };
    for (const [at, point] of points.entries()) {
      const pixel = channelOffset(drawnReadout, at) / 4;
      const [x, y] = [pixel % WINDOW_SIZE, Math.floor(pixel / WINDOW_SIZE)];
      const read: Statement = { is: "pixel", x, y, channels, type: channelType(drawn, drawnReadout) };
      if (!isDefined(view, point)) {
        if (at === 0) this.#add(comment("The result of this lookup is undefined."));
        continue;
      }
      const wrong = colors && verdicts?.[at] === "fail" ? colorAt(colors, at) : undefined;
      this.#add(GAP, comment(`Expected: ${expectedSource(view, point)}.`), read, {
        is: "expectColor",
        what: `${lookupText(lookup)} at ${pointText(lookup, point)}`,
        golden: golden(view, point),
        bounds: pixelBounds(view, point, standard, wrong),
      });
    }
    this.#add(GAP);
  }

  /** The parameters that changed, where no call had set them, between two snapshots of an object. */
  #strayChanges(holder: unknown, names: readonly StateName[]): StateName[] {
    const { expectations, observations } = this.#evidence;
    const snapshots = expectations.flatMap((each, index) => {
      const state = observations?.[index].state;
      return each.kind === "snapshot" && each.holder === holder && state ? [{ state, touched: each.touched }] : [];
    });
    return names.filter((name, at) =>
      snapshots
        .slice(1)
        .some(({ state, touched }, last) => !touched.has(name) && `${state[at]}` !== `${snapshots[last].state[at]}`),
    );
  }

  #snapshot(
    index: number,
    { holder, touched }: Extract<Expectation, { kind: "snapshot" }>,
    calls: readonly Call[],
    note: readonly Statement[],
  ): void {
    const { on } = this.#evidence.steps[index] as Extract<Step, { op: "snapshot" }>;
    const names = stateNames(this.#terms.capabilities.profile, "sampler" in on);
    const changed = this.#strayChanges(holder, names);
    const places = this.#kept.get(holder) ?? new Map<StateName, number>();
    const hasLater = this.#evidence.expectations.some(
      (each, later) => later > index && each.kind === "snapshot" && each.holder === holder,
    );
    this.#kept.set(holder, places);
    const statements = names.flatMap((pname, at): Statement[] => {
      if (changed.length > 0 && !changed.includes(pname)) return [];
      const isCompared = places.has(pname) && !touched.has(pname);
      const place = places.get(pname) ?? this.#keptCount++;
      places.set(pname, place);
      const what = `GL_${pname} of ${holderText(on)}`;
      return [
        { is: "query", call: calls[at] },
        ...(isCompared ? [{ is: "expectKept", what, pname, place } as const] : []),
        ...(hasLater ? [{ is: "keep", place } as const] : []),
      ];
    });
    this.unjudged("A parameter that no call has set must stay as it is.", [...note, ...statements]);
  }
}

/** What a repro does: the calls that the driver got, with checks against what the case's own steps should give. */
export function scriptOf(terms: Terms, evidence: Evidence): Statement[] {
  const { fault, capabilities } = terms;
  const { steps, places } =
    (fault && inject(fault, capabilities.profile, evidence.steps)) ?? applyEdits(evidence.steps, []);
  const { prelude, sent, undo } = lowerSteps(terms, steps);
  const writer = new ScriptWriter(terms, evidence);
  let next = 0;
  const injectUpTo = (end: number): void => {
    const calls = sent.slice(next, end).flatMap((each) => plainStatements(each.calls));
    if (calls.length > 0) writer.unjudged("Injected: calls that the fault adds.", calls);
    next = end + 1;
  };

  if (prelude.length > 0) writer.unjudged("Setting up, whose errors a run does not judge.", plainStatements(prelude));
  for (const [index, place] of places.entries()) {
    if (place >= 0) injectUpTo(place);
    writer.step(index, sent[place]);
  }
  injectUpTo(sent.length);
  // A crash may lie in the tidying up.
  if (!evidence.observations) writer.legalCalls(undo);
  writer.settleErrors();
  return writer.statements.filter(
    ({ is }, at, all) => is !== "gap" || (at > 0 && at < all.length - 1 && all[at - 1].is !== "gap"),
  );
}
