import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { GL } from "../../oracle/gl/enums.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { View } from "../../oracle/state/view.js";
import type { Point, Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import type { Standard } from "../judge/judge.js";
import type { Capabilities } from "../lowering/capabilities.js";
import type { Observation } from "../observation.js";
import type { DriverInfo } from "../results/results.js";
import type { Session, Workload } from "../runner/session.js";
import { UserError } from "../user-error.js";
import { imageNames, VALUES_SUFFIX } from "./picture.js";
import type { Subject } from "./profile-file.js";
import { readDraw } from "./read-draw.js";

/** Starts the message of a case that lacks one. */
export const NO_IMAGE = "the folder has no image";

/** A cause of failure that lies in a file, and not in how a texture was sampled. */
export interface FileProblem {
  readonly kind: "unusable" | "upside-down";
  readonly message: string;
}

/** A folder of images standing in for a driver. It shows what was drawn, and nothing of errors and queries. */
export class ImageSession implements Session {
  readonly target = "images";
  readonly driverTested = true;
  readonly isRecorded: boolean = true;
  readonly notes: readonly string[] = [];
  readonly api: Subject["api"];
  readonly capabilities: Capabilities;
  readonly driver: DriverInfo;
  /** The first problem of each case, by id. */
  readonly problems = new Map<string, FileProblem>();
  readonly withoutAlpha = new Set<string>();
  readonly #standard: Standard;
  readonly #folder: string;
  readonly #files: ReadonlyMap<string, string>;
  /** A job has steps and no id, so a probe is known by its list of points, which routing keeps. */
  readonly #owners = new WeakMap<readonly Point[], { id: string; name: string }>();

  /** `files` gives the file for each image name. */
  constructor(subject: Subject, precision: Standard["precision"], folder: string, files: ReadonlyMap<string, string>) {
    this.api = subject.api;
    this.capabilities = subject.capabilities;
    this.driver = {
      vendor: "unknown",
      renderer: `images in ${folder}`,
      version: subject.capabilities.profile.api.name,
    };
    this.#standard = { capabilities: subject.capabilities, precision };
    this.#folder = folder;
    this.#files = files;
  }

  /** The case as this session can run it. It has no claim, since a missing image says nothing of a driver's functions. */
  adopt(testCase: Case): Case {
    const { id, rules, level } = testCase;
    const steps = (): Step[] => {
      const own = testCase.steps();
      const names = imageNames(id, own);
      return own.map((step, index) => {
        if (step.op !== "probe") return step;
        const points = [...step.points];
        this.#owners.set(points, { id, name: names.get(index) as string });
        return { ...step, points };
      });
    };
    return { id, rules, level, steps };
  }

  async execute(workload: Workload): Promise<undefined> {
    for (let index = 0; index < workload.count && !workload.stopped?.(); index++) {
      const job = workload.job(index);
      const start = performance.now();
      job?.done({ observations: this.#observe(job.steps), seconds: (performance.now() - start) / 1000 });
      // Lets signals through.
      await nextTurn();
    }
  }

  async close(): Promise<void> {}

  #observe(steps: readonly Step[]): Observation[] {
    const nameOf = (points: readonly Point[]): string => this.#owners.get(points)?.name ?? "";
    const hasAny = steps.some((step) => step.op === "probe" && this.#files.has(nameOf(step.points)));
    if (!hasAny) return steps.map((step) => (step.op === "probe" ? { obstacle: `${NO_IMAGE} for it` } : {}));
    return expectationsOf(this.capabilities.profile, steps).map((expectation) =>
      expectation.kind === "probe" ? this.#observeDraw(expectation.view) : {},
    );
  }

  #observeDraw(view: View): Observation {
    const { id, name } = this.#owners.get(view.probe.points) as { id: string; name: string };
    const file = this.#files.get(name);
    if (file === undefined) return { obstacle: `${NO_IMAGE} ${name}.png` };
    const png = join(this.#folder, file);
    const report = (problem: FileProblem): void => void this.problems.set(id, this.problems.get(id) ?? problem);
    try {
      const draw = readDraw(this.#standard, view, { png, values: png.slice(0, -".png".length) + VALUES_SUFFIX });
      if (!draw.hasAlpha && view.format.base === "ALPHA") return { obstacle: "needs an image with alpha" };
      if (!draw.hasAlpha) this.withoutAlpha.add(name);
      if (draw.isUpsideDown)
        report({
          kind: "upside-down",
          message: `${png} is upside down: no point is wrong with its rows reversed. Point 0 belongs at the top left.`,
        });
      return { colors: draw.colors };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      report({ kind: "unusable", message: error.message });
      // A draw that raises an error fails, whatever its points allow. The problem's own words replace the judge's.
      return { errors: [GL.INVALID_OPERATION] };
    }
  }
}
