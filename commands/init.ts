import type { Argv, CommandModule, Options } from "yargs";
import { plainText } from "../reports/plain-text.js";
import { planProject } from "../suite/init/plan.js";
import { CI_SERVICES, completeSetup, INIT_TARGETS, type InitOptions, LANGUAGES } from "../suite/init/setup.js";
import { writePlan } from "../suite/init/write-plan.js";
import { UserError } from "../suite/user-error.js";
import { askSetup, KINDS_TEXT } from "./init-questions.js";
import { apiFlag, choiceFlag, textFlag, withFlags } from "./options.js";

type InitArguments = Partial<InitOptions>;

/** It takes several values, since a shell may have expanded a pattern. */
const filesFlag = (describe: string): Options => ({ describe, type: "string", array: true, requiresArg: true });

async function optionsFrom(flags: InitArguments): Promise<InitOptions> {
  if (flags.target) return { ...flags, target: flags.target };
  if (process.stdin.isTTY && process.stdout.isTTY) return askSetup(flags, process.stdin, process.stdout);
  throw new UserError(`Say with --target what you have:\n${KINDS_TEXT}`);
}

export const initCommand: CommandModule<object, InitArguments> = {
  command: "init",
  describe: "Write what a project needs to attach its GL or sampler; overwrites nothing",
  builder: (yargs: Argv): Argv<InitArguments> =>
    withFlags<InitArguments>(yargs, {
      target: choiceFlag("target", INIT_TARGETS.join(", "), INIT_TARGETS, { defaultDescription: "asks at a terminal" }),
      api: apiFlag("the best that the target offers"),
      language: choiceFlag("language", LANGUAGES.join(", "), LANGUAGES, {
        defaultDescription: "that of --header and --source; js for a sampler without them",
      }),
      header: filesFlag("Your GL's headers, for its own names and enum values"),
      source: filesFlag("Sources, objects or libraries to build with; a quoted pattern stays a pattern"),
      library: textFlag("Your own shared library, for egl, glx and osmesa"),
      ci: choiceFlag("ci", "Also write a workflow: github or gitlab", CI_SERVICES),
    })
      .example("$0 init --target library --api gl-1.1 --header include/gl.h --source 'src/*.c'", "A small GL")
      .example("$0 init --target sampler --language python --ci github", "A sampling function"),
  handler: async (flags: InitArguments): Promise<void> => {
    console.log(plainText(writePlan(planProject(completeSetup(await optionsFrom(flags))))));
  },
};
