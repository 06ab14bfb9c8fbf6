import { itMatchesBaselines } from "../test-support/baseline-tests.js";
import { LLVMPIPE_RUNS } from "../test-support/baselined-runs.js";

itMatchesBaselines(LLVMPIPE_RUNS);
