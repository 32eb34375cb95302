import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { writeSite } from "../../src/cli/hosting/site-files";
import { SITE, useBrowser } from "./harness";

const root = fs.mkdtempSync(path.join(tmpdir(), "tailbound-test-"));
beforeAll(() => writeSite(SITE, "https://example.com/desk/risk/", path.join(root, "desk/risk")));
afterAll(() => fs.rmSync(root, { recursive: true }));

const browser = useBrowser(root);
const read = (name: string) => fs.readFileSync(path.join(SITE, name), "utf8");

test("the playground and its workers run under a sub-path", async () => {
  const { sheet, requests, errors } = await browser.openPlayground({}, "desk/risk/playground.html");
  expect(await sheet.value("G15")).toBeGreaterThan(0);
  expect(requests.filter((url) => !url.startsWith(`${browser.url}desk/risk/`))).toEqual([]);
  expect(errors).toEqual([]);
});

test("the licences of the bundled libraries ship with it, and Univer is not among the add-in's", () => {
  expect(read("licenses/addin.txt")).toMatch(/^highs .*\(MIT\)\n\n(.|\n)*Permission is hereby granted/m);
  expect(read("licenses/playground.txt")).toMatch(/^@univerjs\/core .*Apache/m);
  expect(read("licenses/addin.txt")).not.toContain("@univerjs");
});
