#!/usr/bin/env node
import { run } from "./run.js";

// A reader such as `head` may close its pipe early, which is no reason to abandon a file.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
void run(process.argv.slice(2)).then((code) => (process.exitCode = code));
