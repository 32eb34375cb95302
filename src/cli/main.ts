#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "./run";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const words = process.argv.slice(2);
if (words[0] === "--version") {
  console.log(JSON.parse(readFileSync(join(__dirname, "../../../package.json"), "utf8")).version);
} else {
  void run(words, process).then((code) => (process.exitCode = code));
}
