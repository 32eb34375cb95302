import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { isInstalled } from "../../scripts/install";

const LOCK = {
  packages: {
    "": { version: "0.1.0" },
    "node_modules/needed": { version: "2.0.0" },
    "node_modules/for-another-platform": { version: "1.0.0", optional: true },
  },
};

test.each([
  ["missing", undefined, false],
  ["at another version", "1.0.0", false],
  ["at the locked version", "2.0.0", true],
])("tells whether to install with a package %s", (_, version, expected) => {
  const root = fs.mkdtempSync(path.join(tmpdir(), "tailbound-test-"));
  fs.writeFileSync(path.join(root, "package-lock.json"), JSON.stringify(LOCK));
  if (version) {
    fs.mkdirSync(path.join(root, "node_modules/needed"), { recursive: true });
    fs.writeFileSync(path.join(root, "node_modules/needed/package.json"), JSON.stringify({ version }));
  }
  const installed = isInstalled(root);
  fs.rmSync(root, { recursive: true });
  expect(installed).toBe(expected);
});
