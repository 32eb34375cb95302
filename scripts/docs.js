// `npm run docs` writes docs/functions.md, with the results that the examples give.
const fs = require("node:fs");
const path = require("node:path");
const reference = require("./reference");

const FILE = path.join(__dirname, "../docs/functions.md");
const RESULT_ROWS = 10;

const escape = (text) => text.replace(/[\\`*_<|[$]/g, "\\$&");

function cell(content) {
  if (typeof content === "string") return escape(content);
  return content.link ? `[\`${content.code}\`](#${content.link.toLowerCase()})` : `\`${content.code}\``;
}

function block({ text, code, list, head, rows }) {
  if (text !== undefined) return escape(text);
  if (code !== undefined) return ["```", code, "```"].join("\n");
  if (list) return list.map((item) => `- ${escape(item)}`).join("\n");
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.map(cell).join(" | ")} |`).join("\n");
}

function runExample({ name, example }, { evaluate, SAMPLES }) {
  return evaluate(
    name,
    example.map((arg) => (arg?.range ? SAMPLES[arg.range].cells() : arg)),
  );
}

/** `results` has a table per function, in the catalog's order. */
function functionReference({ CATALOG, MODELS, OPTIONS, SAMPLES }, results) {
  const functions = CATALOG.map((definition, i) => {
    const { title, blocks } = reference.functionSection(definition);
    return { title, blocks: [...blocks, ...reference.excerpt(results[i], RESULT_ROWS)] };
  });
  const sections = [
    reference.overview(CATALOG),
    ...functions,
    reference.modelsSection(MODELS),
    reference.optionsSection(OPTIONS),
    reference.rangesSection(CATALOG, SAMPLES),
  ];
  const parts = sections.flatMap(({ title, blocks }, i) => [`${i === 0 ? "#" : "##"} ${title}`, ...blocks.map(block)]);
  return `<!-- Written by "npm run docs" from src/sheet. Change the source, not this file. -->\n\n${parts.join("\n\n")}\n`;
}

async function main() {
  const sources = reference.builtSources();
  const results = [];
  for (const definition of sources.CATALOG) results.push(await runExample(definition, sources));
  fs.writeFileSync(FILE, functionReference(sources, results));
}

if (require.main === module) main();

module.exports = { FILE, functionReference, runExample };
