import { describeScores } from "../differential/suite.js";

describeScores("all differential scores", (twin) => twin.scoreCount);
