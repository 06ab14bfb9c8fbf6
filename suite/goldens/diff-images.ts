import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Api } from "../../oracle/gl/apis.js";
import type { Case } from "../cases/family.js";
import { fileError, quoted } from "../files/file-error.js";
import { parseShard } from "../gate/shard.js";
import { compareFindings } from "../results/order.js";
import type { CaseResult, Finding, RunResults } from "../results/results.js";
import { resolvePrecision } from "../runner/precision-option.js";
import { flagsOf, judgingFlags } from "../runner/record.js";
import { judgeSession, type RunOptions } from "../runner/run.js";
import { selectCases } from "../runner/select.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";
import { drawnCases } from "./drawn-cases.js";
import { type FileProblem, ImageSession, NO_IMAGE } from "./image-session.js";
import { imageNames } from "./picture.js";
import { PROFILE_FILE, resolveSubject } from "./profile-file.js";

/** Each option is the flag of `texproof diff` of the same name. */
export interface DiffOptions extends RunOptions {
  readonly folder: string;
  readonly profile?: string;
  readonly partial?: boolean;
}

const MOST_NAMES_LISTED = 5;
const PROBLEM_TITLES: Record<FileProblem["kind"], string> = {
  unusable: "An image has the wrong size or cannot be read",
  "upside-down": "An image is upside down",
};

/** The PNG files by image name. Case is ignored, as some file systems do. */
function listImages(folder: string): Map<string, string> {
  const images = new Map<string, string>();
  try {
    for (const file of readdirSync(folder).sort()) {
      // macOS keeps metadata in hidden files of the same suffix.
      if (!/\.png$/i.test(file) || file.startsWith(".")) continue;
      const name = file.slice(0, -".png".length).toLowerCase();
      if (images.has(name)) throw new UserError(`${folder} has both ${images.get(name)} and ${file}. Keep one.`);
      images.set(name, file);
    }
  } catch (error) {
    throw fileError(`read the folder ${folder}`, error);
  }
  if (images.size === 0) throw new UserError(`${folder} has no PNG files. Subfolders are not searched.`);
  return images;
}

function caseIdOf(imageName: string): string {
  return imageName.replace(/\.draw\d+$/, "");
}

function namesOf(testCase: Case): string[] {
  return [...imageNames(testCase.id, testCase.steps()).values()];
}

/** Says which files no case of any level would draw, if there are such. */
function unknownNamesText(
  api: Api,
  cases: readonly Case[],
  images: ReadonlyMap<string, string>,
): { count: number; text: string } {
  const ids = new Set([...images.keys()].map(caseIdOf));
  const known = new Set(cases.flatMap((each) => (ids.has(each.id) ? namesOf(each) : [])));
  const unknown = [...images.keys()].filter((name) => !known.has(name));
  if (unknown.length === 0) return { count: 0, text: "" };
  const listed = unknown.slice(0, MOST_NAMES_LISTED).map((name) => quoted(images.get(name)));
  const more = unknown.length > listed.length ? ` and ${unknown.length - listed.length} more` : "";
  const candidates = [...known, ...cases.flatMap(({ id }) => (ids.has(id) ? [] : [id]))];
  const hint = didYouMean(unknown[0], candidates);
  return { count: unknown.length, text: `No golden of ${api.name} is named as ${listed.join(", ")}${more}.${hint}` };
}

/** Puts what is wrong with a file in place of what the judge made of it. */
function withProblems(results: RunResults, problems: ReadonlyMap<string, FileProblem>): RunResults {
  const affected = new Set(
    results.cases.flatMap(({ id, status }) => (status === "fail" && problems.has(id) ? [id] : [])),
  );
  const cases = results.cases.map((result): CaseResult => {
    if (!affected.has(result.id)) return result;
    const { kind, message } = problems.get(result.id) as FileProblem;
    const { rule: _rule, detail, ...rest } = result;
    return kind === "unusable"
      ? { ...rest, message }
      : { ...rest, message: `${message} As it is, ${result.message}`, ...(detail && { detail }) };
  });
  const findings: Finding[] = [
    ...results.findings.map((finding) => ({ ...finding, cases: finding.cases.filter((id) => !affected.has(id)) })),
    ...Object.entries(PROBLEM_TITLES).map(
      ([kind, title]): Finding => ({
        title,
        status: "fail",
        cases: [...affected].filter((id) => problems.get(id)?.kind === kind),
      }),
    ),
  ];
  return { ...results, cases, findings: findings.filter((finding) => finding.cases.length > 0).sort(compareFindings) };
}

/** Judges the images in a folder as `runSuite` judges a driver. Cases that draw nothing are left out. Writes nothing. */
export async function diffImages(options: DiffOptions): Promise<RunResults> {
  const { folder, level } = options;
  const images = listImages(folder);
  const beside = join(folder, PROFILE_FILE);
  const profilePath = options.profile ?? (existsSync(beside) ? beside : undefined);
  // The same name stands for other pictures in another API, so a guess would give false failures.
  if (options.api === undefined && profilePath === undefined)
    throw new UserError(`Name the API that the images are for with --api, or put its ${PROFILE_FILE} in ${folder}.`);
  const subject = resolveSubject(options.api, profilePath);
  const { api } = subject;
  const precision = resolvePrecision(options.precision);
  const drawn = new Set([...images.keys()].map(caseIdOf));
  const source = await drawnCases({ subject, precision, path: folder, images, drawn });
  const unknown = unknownNamesText(api, [...source.cases.values()], images);
  if (unknown.count === images.size) throw new UserError(unknown.text);

  const selection = {
    filter: [options.filter ?? []].flat(),
    shard: options.shard === undefined ? undefined : parseShard(options.shard),
  };
  // Unless a level is asked for, no image that the user rendered goes unjudged for being of a higher one.
  const cases = selectCases(api, { ...selection, level: level ?? "full" })
    .map((each) => source.cases.get(each.id) as Case)
    .filter((each) => level !== undefined || each.level !== "full" || drawn.has(each.id))
    .filter((each) => namesOf(each).length > 0);
  if (cases.length === 0) throw new UserError("No selected case has an image to judge.");

  const session = new ImageSession(subject, precision, folder, images);
  const results = await judgeSession(
    session,
    options,
    cases.map((each) => session.adopt(each)),
  );
  const missing = results.cases.filter(({ id, message }) => message.startsWith(NO_IMAGE) && source.offered.has(id));
  // A filter says which images there should be. Without one, the folder says what to judge.
  const isShort = missing.length > 0 && selection.filter.length > 0 && !options.partial;
  const incomplete =
    results.incomplete ??
    (isShort
      ? `images are missing for ${missing.length} of the selected cases, the first being ${missing[0].id}. If that is meant, give --partial`
      : undefined);
  const notes = [
    ...(source.note ? [source.note] : []),
    profilePath === undefined
      ? `The images are held to ${api.name} with every extension that texproof knows. --profile names another profile.`
      : `The images are held to the profile in ${profilePath}.`,
    "Only what is drawn is judged: images show no errors and no queries.",
    ...(session.withoutAlpha.size > 0
      ? [`Images without alpha, which is then not judged: ${session.withoutAlpha.size}.`]
      : []),
    ...(unknown.count > 0 ? [unknown.text] : []),
  ];
  const targetFlags = [
    folder,
    "--api",
    api.name,
    ...flagsOf({ profile: options.profile, partial: options.partial }),
    ...judgingFlags(options),
  ];
  return { ...withProblems(results, session.problems), ...(incomplete && { incomplete }), notes, targetFlags };
}
