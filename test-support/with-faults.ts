import { expectationsOf } from "../oracle/state/machine.js";
import { faultNamed } from "../suite/faults/catalogue.js";
import { inject } from "../suite/faults/fault.js";
import { taintsContext } from "../suite/runner/attempt.js";
import type { Job, Session } from "../suite/runner/session.js";

/** The session with several faults in front of it, where `--inject` has room for one. */
export function withFaults(session: Session, ids: readonly string[]): Session {
  const { profile } = session.capabilities;
  const faulty = (job: Job, id: string): Job => {
    const injected = inject(faultNamed(profile, id), profile, job.steps);
    if (!injected) return job;
    const { steps } = injected;
    return {
      ...job,
      steps,
      taints: job.taints || taintsContext(steps, expectationsOf(profile, steps)),
      done: (outcome, process) =>
        job.done(
          "loss" in outcome ? outcome : { ...outcome, observations: injected.select(outcome.observations) },
          process,
        ),
    };
  };
  return {
    ...session,
    execute(workload, jobs) {
      const job = (index: number): Job | undefined => {
        const made = workload.job(index);
        return made && ids.reduce(faulty, made);
      };
      return session.execute({ ...workload, job }, jobs);
    },
  };
}
