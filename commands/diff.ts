import type { Argv, CommandModule } from "yargs";
import { type DiffOptions, diffImages } from "../suite/goldens/diff-images.js";
import { PROFILE_FILE } from "../suite/goldens/profile-file.js";
import { GATE_FLAGS, type GateArguments, gate } from "./gate.js";
import { interruptible } from "./interrupt.js";
import { apiFlag, CONFIG_FLAG, overConfig, PRECISION_FLAG, textFlag, withFlags } from "./options.js";

type DiffArguments = DiffOptions & GateArguments & { readonly config?: string };

export const diffCommand: CommandModule<object, DiffArguments> = {
  command: "diff <folder>",
  describe: "Judge PNGs that were rendered by other means, and write the reports",
  builder: (yargs: Argv): Argv<DiffArguments> =>
    withFlags<DiffArguments>(
      yargs.positional("folder", { describe: "PNG files, named as the goldens are", type: "string" }),
      {
        api: apiFlag("that of the profile"),
        profile: textFlag("JSON file with the version, extensions and limits that the images are held to", {
          defaultDescription: `the folder's ${PROFILE_FILE}, or --api with every known extension`,
        }),
        partial: { describe: "Let cases that --filter selects lack their images", type: "boolean" },
        ...GATE_FLAGS,
        precision: PRECISION_FLAG,
        config: CONFIG_FLAG,
      },
    ).example("$0 diff rendered --api es-3.0", "Judge the images in rendered/"),
  handler: (flags: DiffArguments): Promise<void> =>
    interruptible((signal) => {
      const given = { ...overConfig(flags), signal };
      return gate(given, (options) =>
        diffImages({ ...options, folder: given.folder, profile: given.profile, partial: given.partial }),
      );
    }),
};
