#!/usr/bin/env bash
# The step of action.yml, which passes each input as INPUT_<NAME>.
set -euo pipefail

cli="$GITHUB_ACTION_PATH/dist/cli.js"
out="${INPUT_OUT:-texproof-out}"
arguments=("--out=$out")

for flag in target api library module level baseline skips flakes shard config; do
  variable="INPUT_$(tr '[:lower:]' '[:upper:]' <<<"$flag")"
  if [[ -n "${!variable:-}" ]]; then arguments+=("--$flag=${!variable}"); fi
done
while read -r line; do
  line="${line%$'\r'}"
  if [[ -n "$line" ]]; then arguments+=("$line"); fi
done <<<"${INPUT_ARGS:-}"

# A run that cannot start writes no summary, and one left by an earlier step must not be shown in its place.
# Reports are replaced by renaming, so a new summary has a new inode.
summary_inode() { ls -iL -- "$out/summary.md" 2>/dev/null || true; }
before="$(summary_inode)"

# The build is a command of its own, since a runner may be set to ignore the scripts of packages.
build() (
  cd "$GITHUB_ACTION_PATH" && npm ci --include=dev --ignore-scripts --no-audit --no-fund && node scripts/build.mjs
)

code=0
if build >&2; then
  node "$cli" run "${arguments[@]}" || code=$?
else
  echo "texproof: could not be built, so no driver was tested." >&2
  code=2
fi

if [[ "$(summary_inode)" != "$before" ]]; then
  cat -- "$out/summary.md" >>"$GITHUB_STEP_SUMMARY"
else
  printf '## texproof: could not run\n\nThe log of the step gives the cause.\n' >>"$GITHUB_STEP_SUMMARY"
fi
printf 'exit-code=%s\ncli=%s\n' "$code" "$cli" >>"$GITHUB_OUTPUT"
exit "$code"
