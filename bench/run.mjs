// npm run bench [-- topic ...] [--file prices.csv ...] [--against DIR]
// A topic is a file in this folder whose default export takes { file, files, against } and prints Markdown tables.
// `file` is the first of `files`, for a topic that reads only one.
// `against` is another built copy of the project, which `speed`, `search` and `optimiser` run on the same inputs.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const known = readdirSync(new URL(".", import.meta.url))
  .filter((name) => name.endsWith(".mjs") && name !== "run.mjs")
  .map((name) => name.slice(0, -".mjs".length));

function refuse(message) {
  const usage = "npm run bench [-- topic ...] [--file prices.csv ...] [--against DIR]";
  console.error(`${message}\nUsage: ${usage}\nTopics: ${known.join(", ")}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: { file: { type: "string", multiple: true }, against: { type: "string" }, alone: { type: "boolean" } },
    });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values, positionals } = readArguments();
const files = (values.file ?? []).map((file) => resolve(process.env.INIT_CWD ?? ".", file));
const against = values.against === undefined ? undefined : resolve(process.env.INIT_CWD ?? ".", values.against);
const unknown = positionals.find((topic) => !known.includes(topic));
if (unknown) refuse(`There is no topic "${unknown}".`);
for (const file of files) if (!existsSync(file)) refuse(`--file: ${file} does not exist.`);
if (against && !existsSync(resolve(against, "dist/node/functions.js"))) {
  refuse(`--against: ${against} is not a built copy of the project. Run "npm install" there.`);
}

if (values.alone) {
  const { default: topic } = await import(`./${positionals[0]}.mjs`);
  await topic({ file: files[0], files, against });
} else {
  console.log(`# Benchmarks\n\nNode ${process.version} on ${cpus()[0]?.model ?? "an unknown processor"}.`);
  // A process to each topic, so that none inherits another's caches, heap or compiled code.
  for (const topic of positionals.length > 0 ? positionals : known) {
    console.log(`\n## ${topic}\n`);
    const args = [fileURLToPath(import.meta.url), "--alone", topic, ...files.flatMap((file) => ["--file", file])];
    if (against) args.push("--against", against);
    if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
