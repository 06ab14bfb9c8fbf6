import { basename } from "node:path";
import type { Api } from "../../oracle/gl/apis.js";
import { FORMATS } from "../../oracle/gl/formats.js";
import { WRAP_MODES } from "../../oracle/gl/parameters.js";
import { type Profile, widestProfile } from "../../oracle/gl/profile.js";
import { range } from "../../oracle/math.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { Step } from "../../oracle/steps.js";
import type { Call, Reply, TargetOptions } from "../adapters/adapter.js";
import type { Loss, ProcessSettings } from "../adapters/driver-process.js";
import { SAMPLER_GUIDE } from "../adapters/sampler/request.js";
import { scopeOf } from "../cases/family.js";
import { draw, LINEAR, NEAREST, wrapsOf } from "../cases/scene.js";
import { NO_ERRORS, type Observation, referenceObservations } from "../observation.js";
import { Connection } from "../runner/connection.js";
import type { Job, Outcome, Session, Workload } from "../runner/session.js";
import { UserError } from "../user-error.js";
import { type Declaration, parseDeclaration } from "./declaration.js";
import { colorsOf, requestOf } from "./requests.js";
import { routeForSampler } from "./route.js";

interface Subject {
  readonly declaration: Declaration;
  readonly profile: Profile;
}

async function ask(connection: Connection, calls: readonly Call[]): Promise<Reply | Loss> {
  return (await connection.ask([calls]))[0];
}

/** The sampler gives the colours, and the oracle all else. */
async function run(
  { declaration, profile }: Subject,
  connection: Connection,
  steps: readonly Step[],
): Promise<Outcome> {
  // An injected fault may have rewritten the steps since they were planned.
  const routed = routeForSampler(declaration, profile, steps);
  if (!Array.isArray(routed)) return { observations: steps.map(() => ({ obstacle: routed.reason })), seconds: 0 };
  const views = expectationsOf(profile, routed).flatMap((each) => (each.kind === "probe" ? each.view : []));
  const reply = await ask(
    connection,
    views.map((view) => ["sample", JSON.stringify(requestOf(declaration, view)), view.probe.points.length]),
  );
  if ("kind" in reply) return { loss: reply };
  const drawn = views.map((view, index) => colorsOf(declaration, view, reply.outputs[index] as number[]));
  const withoutPoints = steps.map((step) => (step.op === "probe" ? { ...step, points: [] } : step));
  const observations = referenceObservations(profile, withoutPoints).map(
    (kept, index): Observation => (steps[index].op === "probe" ? { errors: NO_ERRORS, colors: drawn.shift() } : kept),
  );
  return { observations, seconds: reply.seconds };
}

function startFailure(task: string, { kind, detail, output }: Loss, { exec }: TargetOptions): UserError {
  const hint = kind === "timeout" && exec ? " A program must end each line and flush its output." : "";
  const printed = output ? `\nIt printed:\n${output}` : "";
  return new UserError(`The sampler failed ${task}: ${detail}.${hint} ${SAMPLER_GUIDE}${printed}`);
}

/** A mistake in the interface would fail every case, so one plain draw looks for it first. */
async function checkInterface(subject: Subject, connection: Connection, options: TargetOptions): Promise<void> {
  const { words, targets, formats } = subject.declaration;
  const format = formats.find((name) => FORMATS[name].numeric === "unorm") ?? formats[0];
  const mode = WRAP_MODES.find((each) => words.has(each)) ?? "REPEAT";
  const parameters = { ...(words.has("NEAREST") ? NEAREST : LINEAR), ...wrapsOf(targets[0], () => mode) };
  const scene = { target: targets[0], format, parameters, edges: [], lods: [-2], count: 8 };
  const outcome = await run(subject, connection, draw(scopeOf(subject.profile.api), scene));
  if ("loss" in outcome) throw startFailure("its first lookups", outcome.loss, options);
  const colors = outcome.observations.at(-1)?.colors;
  if (!colors || FORMATS[format].numeric !== "unorm") return;
  if (Array.from(colors).every((_, at) => Number.isNaN(colors[at - (at % 4)])))
    throw new UserError(
      `The sampler answers NaN to its first lookups. Check the names of the fields. ${SAMPLER_GUIDE}`,
    );
  const brightest = Math.max(...Array.from(colors));
  if (!words.has("bytes") && brightest > 4 && brightest <= 255)
    throw new UserError(`The sampler answers ${brightest} for a value from 0 to 1. For 0 to 255, declare \`bytes\`.`);
  if (words.has("bytes") && brightest > 0 && brightest <= 1 / 255)
    throw new UserError("The sampler declares `bytes`, which run to 255, but none of its answers is above 1.");
}

async function runJob(subject: Subject, connection: Connection, job: Job): Promise<void> {
  const outcome = await run(subject, connection, job.steps).catch((error: unknown) => {
    // An error of ours in making one request need not cost the other cases.
    if (error instanceof UserError || !job.failed) throw error;
    job.failed(error);
  });
  if (outcome) job.done(outcome);
}

async function execute(
  subject: Subject,
  workload: Workload,
  connections: readonly Connection[],
): Promise<string | undefined> {
  let next = 0;
  let stopReason: string | undefined;
  const work = async (connection: Connection): Promise<void> => {
    try {
      while (next < workload.count && !stopReason && !workload.stopped?.()) {
        const job = workload.job(next++);
        if (job) await runJob(subject, connection, job);
      }
    } catch (error) {
      if (workload.stopped?.()) return;
      if (!(error instanceof UserError)) throw error;
      stopReason ??= `the sampler could not be started again: ${error.message}`;
    }
  };
  await Promise.all(connections.map(work));
  return stopReason;
}

/** A sampling function with no GL round it. It lives in a child process, as a driver does. */
export async function samplerSession(api: Api, options: TargetOptions, settings: ProcessSettings): Promise<Session> {
  const connections = [new Connection({ ...options, target: "sampler", api }, settings)];
  const close = async (): Promise<void> => {
    await Promise.all(connections.map((connection) => connection.close()));
  };
  try {
    const reply = await ask(connections[0], [["declaration"]]);
    if ("kind" in reply) throw startFailure("to give its declaration", reply, options);
    const declaration = parseDeclaration(reply.outputs[0] as string);
    const widest = widestProfile(api);
    // As for a GL that does not tell its limit on the bias.
    const profile = { ...widest, limits: { ...widest.limits, maxLodBias: Infinity } };
    await checkInterface({ declaration, profile }, connections[0], options);
    const { module, library, exec, execArg = [] } = options;
    const renderer = [module ?? library ?? exec ?? "", ...(exec ? execArg : [])].map((path) => basename(path));
    return {
      target: "sampler",
      api,
      driver: { vendor: "unknown", renderer: renderer.join(" "), version: "bare sampler" },
      driverTested: true,
      capabilities: {
        profile,
        shading: { dialect: "modern", readout: declaration.readout },
        unusable: new Map(),
        sampler: declaration,
      },
      notes: ["Cases about GL's calls are left out, and so are those that need what the sampler does not declare."],
      execute: (workload, jobs = 1) => {
        while (connections.length < jobs) connections.push(connections[0].sibling());
        const lanes = range(0, jobs - 1).map((lane) => connections[lane]);
        return execute({ declaration, profile }, workload, lanes);
      },
      close,
    };
  } catch (error) {
    await close();
    if (!(error instanceof UserError)) throw error;
    throw new UserError(error.message.replace(/^No \S+ context from sampler: /, ""));
  }
}
