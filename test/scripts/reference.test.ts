import { readFileSync } from "node:fs";
import { FILE, functionReference, runExample } from "../../scripts/docs";
import { MODELS } from "../../src/core/models";
import { CATALOG } from "../../src/sheet/catalog";
import type { Table } from "../../src/sheet/cells";
import { evaluate } from "../../src/sheet/evaluate";
import { OPTIONS } from "../../src/sheet/options";
import { SAMPLES } from "../../src/sheet/samples";

const sources = { CATALOG, MODELS, OPTIONS, SAMPLES, evaluate };
let results: Promise<Table>[];

beforeAll(async () => {
  results = CATALOG.map((definition) => runExample(definition, sources));
  await Promise.allSettled(results);
});

test.each(CATALOG.map(({ name }, i) => [name, i]))(
  "the example of %s gives a rectangle of text and finite numbers, and no error",
  async (_, i) => {
    const table = await results[i];
    expect(new Set(table.map((row) => row.length)).size).toBe(1);
    expect(table.flat().filter((cell) => typeof cell !== "string" && !Number.isFinite(cell))).toEqual([]);
    expect(table.flat().some(Number.isFinite)).toBe(true);
  },
);

test('docs/functions.md is what "npm run docs" would write', async () => {
  const written = readFileSync(FILE, "utf8").replaceAll("\r\n", "\n");
  expect(written).toBe(functionReference(sources, await Promise.all(results)));
});
