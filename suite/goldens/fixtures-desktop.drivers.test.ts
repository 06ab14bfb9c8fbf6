import { itMatchesFixtures, LATE_DESKTOP_APIS } from "../../test-support/fixture-drift.js";

itMatchesFixtures(LATE_DESKTOP_APIS);
