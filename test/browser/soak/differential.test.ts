import { STALLED_CASES, describeStalledScores } from "../differential/stalls/suite.js";
import { describeScores } from "../differential/suite.js";

describeScores("all differential scores", (twin) => twin.scoreCount);
describeStalledScores("all differential scores in a stall", STALLED_CASES);
