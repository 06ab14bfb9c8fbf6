name: texproof
description: Check an OpenGL, OpenGL ES or WebGL implementation's texture and sampler parameters against a baseline
branding:
  icon: grid
  color: blue

# An input left empty passes no flag, so texproof.config.json or texproof's own default applies.
inputs:
  target:
    description: auto, egl, glx, wgl, osmesa, library, chromium, firefox, module, exec, tcp or reference
  api:
    description: Such as gl-4.5-core, es-3.2 or webgl-2
  library:
    description: The shared library, for the targets egl, glx, wgl, osmesa and library
  module:
    description: The JavaScript file, for the target module
  level:
    description: quick, default or full
  baseline:
    description: File of expected results, as lines of id,Status
  skips:
    description: File of regular expressions for cases not to run
  flakes:
    description: File of regular expressions for cases whose changes do not fail the step
  shard:
    description: I/N, counted from 1
  config:
    description: A config file other than texproof.config.json
  args:
    description: Further arguments of "texproof run", one a line, taken as they are, such as --jobs=2
  out:
    description: Folder for the reports
    default: texproof-out
  working-directory:
    description: The folder that the other paths are relative to
    default: .

outputs:
  exit-code:
    description: 0 for nothing unexpected, 1 for unexpected results, 2 when texproof could not run
    value: ${{ steps.run.outputs.exit-code }}
  cli:
    description: Path of the built command, for later steps to run with node
    value: ${{ steps.run.outputs.cli }}

runs:
  using: composite
  steps:
    - name: Build and run texproof
      id: run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs reach the script as variables only, so no value is ever read as shell code.
      env:
        INPUT_TARGET: ${{ inputs.target }}
        INPUT_API: ${{ inputs.api }}
        INPUT_LIBRARY: ${{ inputs.library }}
        INPUT_MODULE: ${{ inputs.module }}
        INPUT_LEVEL: ${{ inputs.level }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_SKIPS: ${{ inputs.skips }}
        INPUT_FLAKES: ${{ inputs.flakes }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_OUT: ${{ inputs.out }}
      run: bash "$GITHUB_ACTION_PATH/scripts/github-action.sh"
