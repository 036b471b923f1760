import { inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";

export default async function () {
  const { scheduling, tails } = await inBrowser("Chromium", "bench/pages/robustness.ts");
  heading("Scheduling strikes out of order, in Chromium");
  report("200,000 strikes", scheduling.many, "ms");
  report("Cost of each, against that among 20,000", scheduling.many / scheduling.few / 10, "x", { atMost: 1.5 });
  heading("Tails and denormal numbers, against the same node sounding, in Chromium");
  for (const [name, { sounding, faint, ended }] of Object.entries(tails)) {
    report(`${name} with band gains of 1e-30 to 1e-43`, faint / sounding, "x", { atMost: 1.5 });
    report(`${name} for ten seconds after a short note`, ended / sounding, "x", { atMost: 1.2 });
  }
}
