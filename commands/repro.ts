import { basename, dirname, extname } from "node:path";
import type { Argv, CommandModule } from "yargs";
import { type Api, apiNamed } from "../oracle/gl/apis.js";
import { caseFileCommand } from "../reports/command-line.js";
import { formatsFor, REPRO_FORMATS, type ReproFormat, reduce, reproText } from "../reports/repro/reproduce.js";
import { reproSummary } from "../reports/repro/summary.js";
import { originOf } from "../reports/stored-run.js";
import { type Config, readConfig } from "../suite/config.js";
import { faultNamed } from "../suite/faults/catalogue.js";
import { ensureWritableFolder, writeAtomically } from "../suite/files/write-file.js";
import { resolveGaps } from "../suite/runner/gaps.js";
import { currentInvocation } from "../suite/runner/invocation.js";
import { resolvePrecision } from "../suite/runner/precision-option.js";
import { UserError } from "../suite/user-error.js";
import { DEFAULT_OUT } from "./gate.js";
import { interruptible } from "./interrupt.js";
import { type CaseArguments, namedCase, ONE_CASE_FLAGS, withCaseId } from "./one-case.js";
import { choiceFlag, numberFlag, overConfig, type TargetArguments, textFlag, withTargetFlags } from "./options.js";
import { withSession } from "./served-page.js";

type ReproArguments = TargetArguments &
  CaseArguments & { readonly format?: ReproFormat; readonly out?: string; readonly shrink?: number };

const DEFAULT_SHRINK_SECONDS = 30;

function formatOf({ format, out }: ReproArguments, api: Api, target: string | undefined): ReproFormat {
  const offered = formatsFor(api, target);
  const wanted = format ?? REPRO_FORMATS.find((each) => `.${each}` === extname(out ?? "").toLowerCase()) ?? offered[0];
  if (offered.includes(wanted)) return wanted;
  throw new UserError(
    `A repro for ${target === "sampler" ? "a sampler" : api.name} can be ${offered.join(" or ")}, not ${wanted}.`,
  );
}

async function repro(flags: ReproArguments, signal: AbortSignal): Promise<void> {
  const named = namedCase(flags);
  const options: ReproArguments & Pick<Config, "gaps"> = overConfig({ ...flags, api: flags.api ?? named.api });
  const precision = resolvePrecision(options.precision);
  const gaps = resolveGaps(options.gaps ?? []);
  // Mistakes that show without the target are reported before it is started.
  if (options.api !== undefined) {
    named.on(apiNamed(options.api));
    formatOf(flags, apiNamed(options.api), options.target);
  }
  // Only the flag counts: a config file's `out` is the folder of `run`.
  if (flags.out !== undefined) ensureWritableFolder(dirname(flags.out));

  await withSession({ ...options, signal }, gaps, async (session, say) => {
    say("Making a repro");
    const { api, capabilities, target } = session;
    const format = formatOf(flags, api, target);
    const out = flags.out ?? `repro.${format}`;
    const fault = options.inject === undefined ? undefined : faultNamed(capabilities.profile, options.inject);
    const budget = { seconds: flags.shrink ?? DEFAULT_SHRINK_SECONDS, signal };
    const reduced = await reduce(session, { capabilities, precision, gaps, fault }, named.on(api), budget);
    const reach = { ...currentInvocation(), target, library: options.library, platform: process.platform };
    const made = { ...reduced, reach, title: named.title };
    writeAtomically(out, reproText(made, format, basename(out)));
    // Its results go below those of the run, whose report the reader may still want.
    const storedAt = named.run?.storedAt ?? readConfig(flags.config).out ?? DEFAULT_OUT;
    const origin = originOf(options, session, storedAt);
    const details = reproSummary(made, { ...options, format, out, judgeCommand: caseFileCommand(origin, out) });
    console.log(details);
    return { headline: "The repro is written", details };
  });
}

export const reproCommand: CommandModule<object, ReproArguments> = {
  command: "repro [id]",
  describe: "Shrink a failing case, and write it as a C program, a WebGL page or a case file",
  builder: (yargs: Argv): Argv<ReproArguments> =>
    withTargetFlags<ReproArguments>(withCaseId(yargs), {
      ...ONE_CASE_FLAGS,
      format: choiceFlag("format", "c, html or json", REPRO_FORMATS, {
        defaultDescription: "by the ending of --out; else html for WebGL, json for a sampler, and c for the rest",
      }),
      out: textFlag("File to write", { defaultDescription: "repro.c, repro.html or repro.json" }),
      shrink: numberFlag(
        "shrink",
        "Seconds to spend on shrinking",
        { least: 0, most: 86_400 },
        { defaultDescription: `${DEFAULT_SHRINK_SECONDS}` },
      ),
    }).example("$0 repro set.max_level.2d.fraction --target egl --api gl-4.5-core", "Write repro.c for a bug report"),
  handler: (flags: ReproArguments): Promise<void> => interruptible((signal) => repro(flags, signal)),
};
