import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { packageFile } from "../package-files.js";
import type { Invocation, Shell } from "../results/run-record.js";

type Environment = Readonly<Record<string, string | undefined>>;

/** Those of the loader and the heap, of Mesa, libglvnd, Vulkan and ANGLE, and any with a GL among the words of its name. */
const OF_A_GL =
  /^(LD_(LIBRARY_PATH|PRELOAD)$|(DYLD|MALLOC|MESA|GALLIUM|GALLIVM|LP|SOFTPIPE|ZINK|DRI|VK|ANGLE|SWIFTSHADER|__NV)_)|(^|_)[A-Z]*GL(ES|X|4ES)?_/;
/** Reports get published, and GitLab's tokens and addresses begin with GL_ too. Caches change no result. */
const LEFT_OUT = /TOKEN|SECRET|PASS|KEY|AUTH|CREDENTIAL|_PAT$|_PWD$|CACHE/;

/** `given` is what a caller of the library added to the driver's environment, all of which matters. */
export function driverEnvironment(inherited: Environment, given: Environment = {}): string[] {
  const matters = (name: string): boolean => name in given || OF_A_GL.test(name);
  return Object.entries({ ...inherited, ...given })
    .filter(([name, value]) => value !== undefined && !value.includes("://") && /^[A-Za-z_]\w*$/.test(name))
    .filter(([name]) => matters(name) && !LEFT_OUT.test(name.toUpperCase()))
    .map(([name, value]) => `${name}=${value}`)
    .sort();
}

/** Windows does not say which shell started a program. PowerShell adds the user's own modules to their path. */
export function shellOf(platform: string, { MSYSTEM, PSModulePath = "" }: Environment): Shell {
  if (platform !== "win32" || MSYSTEM) return "posix";
  return /\\Documents\\(Windows)?PowerShell\\/i.test(PSModulePath) ? "powershell" : "cmd";
}

function withAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withAncestors(dirname(folder))];
}

/** Where npx would not find this copy, it would ask the registry for another. */
function launcher(folder: string): string[] {
  const isOurs = (path: string): boolean => existsSync(path) && realpathSync(path) === realpathSync(packageFile());
  const project = withAncestors(folder).find((each) => existsSync(join(each, "package.json"))) ?? folder;
  const globalFolders = (process.env.PATH ?? "").split(delimiter).flatMap((bin) => [bin, join(bin, "..", "lib")]);
  const homes = [...withAncestors(folder), ...globalFolders].map((each) => join(each, "node_modules", "texproof"));
  return [project, ...homes].some(isOurs) ? ["npx", "texproof"] : ["node", packageFile("dist", "cli.js")];
}

export function currentInvocation(given?: Environment): Invocation {
  const folder = process.cwd();
  return {
    folder,
    texproof: launcher(folder),
    shell: shellOf(process.platform, process.env),
    env: driverEnvironment(process.env, given),
  };
}
