import type { Argv, CommandModule } from "yargs";
import { plainText } from "../reports/plain-text.js";
import { createProgress } from "../reports/progress.js";
import type { Level } from "../suite/cases/family.js";
import { PROFILE_FILE, resolveSubject } from "../suite/goldens/profile-file.js";
import { INDEX_FILE, writeGoldens } from "../suite/goldens/write-goldens.js";
import { selectCases } from "../suite/runner/select.js";
import { interruptible } from "./interrupt.js";
import { apiFlag, CONFIG_FLAG, FILTER_FLAG, LEVEL_FLAG, overConfig, textFlag, withFlags } from "./options.js";

interface GoldensArguments {
  readonly api?: string;
  readonly profile?: string;
  readonly out?: string;
  readonly filter?: string[];
  readonly level?: Level;
  readonly config?: string;
}

const DEFAULT_FOLDER = "texproof-goldens";

async function goldens(flags: GoldensArguments, signal: AbortSignal): Promise<void> {
  const { api, profile, filter, level } = overConfig(flags);
  // The config's `out` is the folder of the reports.
  const { out = DEFAULT_FOLDER } = flags;
  const subject = resolveSubject(profile === undefined ? api : flags.api, profile);
  const cases = selectCases(subject.api, { filter, level });
  const progress = createProgress(process.stderr);
  const onProgress = (done: number, total: number): void => progress.update(done, total, 0);
  const counts = await writeGoldens(subject, cases, out, { signal, onProgress }).finally(progress.finish);
  if (!counts) {
    console.error(plainText(`Interrupted: ${out} is incomplete.`));
    return;
  }
  const lines = [
    `Wrote to ${out}: cases ${counts.cases}, goldens ${counts.goldens}, textures ${counts.textures}, calls in the error table ${counts.calls}.`,
    `They are for ${subject.api.name} ${profile === undefined ? "with every extension that texproof knows" : `as in ${profile}`}; see ${PROFILE_FILE}.`,
    ...(counts.skipped > 0 ? [`Cases that this profile cannot run: ${counts.skipped}; ${INDEX_FILE} says why.`] : []),
  ];
  console.log(lines.map((line) => plainText(line)).join("\n"));
  if (counts.cases === 0) process.exitCode = 2;
}

export const goldensCommand: CommandModule<object, GoldensArguments> = {
  command: "goldens",
  describe: "Write the cases, their textures, golden images and the error table; needs no driver",
  builder: (yargs: Argv): Argv<GoldensArguments> =>
    withFlags<GoldensArguments>(yargs, {
      api: apiFlag(),
      profile: textFlag("JSON file with the version, extensions and limits that the goldens are for", {
        defaultDescription: "--api with every known extension",
      }),
      out: textFlag("Folder to write to", { defaultDescription: DEFAULT_FOLDER }),
      filter: FILTER_FLAG,
      level: LEVEL_FLAG,
      config: CONFIG_FLAG,
    }).example("$0 goldens --api es-3.0 --filter 'wrap.*' --out goldens", "The goldens of one topic"),
  handler: (flags: GoldensArguments): Promise<void> => interruptible((signal) => goldens(flags, signal)),
};
