import type { Profile } from "../../oracle/gl/profile.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import { lackFor } from "../lowering/route.js";
import type { Session } from "../runner/session.js";
import { UserError } from "../user-error.js";
import { illegalStep } from "./legality.js";
import { readCaseFile } from "./read.js";

export interface CaseFileCases {
  /** The API that the files name, if those that name one agree. */
  readonly api?: string;
  readonly paths: readonly { readonly id: string; readonly path: string }[];
  casesFor(session: Session): Case[];
}

/** Refuses commands that are errors on this target, though not in every GL. */
function checkFor(profile: Profile, path: string, steps: readonly Step[]): void {
  // A case that needs what the target lacks is skipped, which is no fault of the file.
  const illegal = steps.some((step) => lackFor(profile, step)) ? undefined : illegalStep(profile, steps);
  if (illegal)
    throw new UserError(`${path}: step ${illegal.index + 1} (${steps[illegal.index].op}): ${illegal.reason}.`);
}

/** Reads the files at once, so that a mistake in one shows before any driver starts. */
export function caseFileCases(paths: readonly string[]): CaseFileCases {
  const files = [...new Set(paths)].map((path) => ({ path, stored: readCaseFile(path) }));
  const owners = new Map<string, string>();
  for (const { path, stored } of files) {
    const other = owners.get(stored.id);
    if (other) throw new UserError(`${other} and ${path} both have the id ${stored.id}. Change one.`);
    owners.set(stored.id, path);
  }
  const apis = new Set(files.flatMap(({ stored }) => stored.api ?? []));
  return {
    api: apis.size === 1 ? [...apis][0] : undefined,
    paths: [...owners].map(([id, path]) => ({ id, path })),
    casesFor: ({ capabilities }) =>
      files.map(({ path, stored }) => {
        checkFor(capabilities.profile, path, stored.steps());
        return stored;
      }),
  };
}
