import { FOLDER, type InitTarget, type Setup } from "./setup.js";

const MESA = "libgl1-mesa-dri";

/** Debian's and Ubuntu's names. */
const PACKAGES: Partial<Record<InitTarget, string>> = {
  auto: `libegl1 libegl-mesa0 ${MESA}`,
  egl: `libegl1 libegl-mesa0 ${MESA}`,
  glx: `libgl1 libglx-mesa0 ${MESA} xvfb xauth`,
  osmesa: "libosmesa6",
};
/** GitHub's runners have both browsers, and Node's image has neither. */
const BROWSERS: Partial<Record<InitTarget, string>> = { chromium: "chromium", firefox: "firefox-esr xvfb xauth" };

/** `prepare` is what comes between installing and running. `--no` keeps npx from fetching a package of that name. */
function commands({ target }: Setup, prepare: readonly string[], flags: string, install?: string): string[] {
  const display = target === "glx" || target === "firefox" ? 'xvfb-run -a -s "-screen 0 640x480x24" ' : "";
  return [...(install ? [install] : []), "npm ci", ...prepare, `${display}npx --no texproof run${flags}`];
}

/** JSON's strings are YAML's too. */
const scalar = (text: string): string => (/[#:'\\]\s|\s#/.test(text) ? JSON.stringify(text) : text);

function apt(packages: string | undefined, sudo: string): string | undefined {
  return packages && `${sudo}apt-get update && ${sudo}apt-get install -y --no-install-recommends ${packages}`;
}

const ALLOW_GIT = "NPM_CONFIG_ALLOW_GIT: root # npm 12 refuses a git URL without this";

function github(setup: Setup, prepare: readonly string[], flags: string): string {
  const steps = commands(setup, prepare, flags, apt(PACKAGES[setup.target], "sudo "));
  return `# Fails when a result differs from the baseline. It expects texproof among the devDependencies.
name: texproof
on: [push, pull_request]
permissions:
  contents: read
env:
  ${ALLOW_GIT}
jobs:
  texproof:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
${steps.map((step) => `      - run: ${scalar(step)}`).join("\n")}
      - if: always() && hashFiles('texproof-out/summary.md') != ''
        run: cat texproof-out/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: texproof
          path: texproof-out
`;
}

function gitlab(setup: Setup, prepare: readonly string[], flags: string): string {
  const steps = commands(setup, prepare, flags, apt(PACKAGES[setup.target] ?? BROWSERS[setup.target], ""));
  return `# Fails when a result differs from the baseline. It expects texproof among the devDependencies.
texproof:
  image: node:22-bookworm
  variables:
    ${ALLOW_GIT}
  script:
${steps.map((step) => `    - ${scalar(step)}`).join("\n")}
  artifacts:
    when: always
    paths: [texproof-out/]
    reports:
      junit: texproof-out/junit.xml
`;
}

/** A project has one .gitlab-ci.yml, so GitLab's job gets a file of its own to include. */
export const WORKFLOWS = {
  github: { path: ".github/workflows/texproof.yml", text: github },
  gitlab: { path: `${FOLDER}/gitlab-ci.yml`, text: gitlab },
} as const;
