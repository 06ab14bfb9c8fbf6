import type { ChildProcess } from "node:child_process";
import { type Ended, Project } from "./cli.js";

/** A command on `--target browser` that has printed its address. */
export interface ServedRun {
  readonly project: Project;
  readonly address: string;
  readonly child: ChildProcess;
  readonly ended: Promise<Ended>;
}

export async function serve(args: readonly string[], project: Project = new Project()): Promise<ServedRun> {
  const { child, ended } = project.start([...args, "--target=browser"]);
  const address = await new Promise<string>((resolve, reject) => {
    let printed = "";
    child.stdout?.on("data", (text) => {
      printed += text;
      const match = /(http:\S+)\n/.exec(printed);
      if (match) resolve(match[1]);
    });
    ended.then(({ stderr }) => reject(new Error(`texproof printed no address: ${stderr}`)));
  });
  return { project, address, child, ended };
}

export function statusesOf(project: Project): Record<string, string> {
  return Object.fromEntries(project.results().cases.map(({ id, status }) => [id, status]));
}
