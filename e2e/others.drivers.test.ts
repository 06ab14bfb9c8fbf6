import { itMatchesBaselines } from "../test-support/baseline-tests.js";
import { OTHER_RUNS } from "../test-support/baselined-runs.js";

itMatchesBaselines(OTHER_RUNS);
