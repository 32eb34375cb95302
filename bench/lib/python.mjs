import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const PYTHON = process.env.PYTHON ?? "python3";
const ONE_CORE = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

let present;

/** Whether SciPy can be run. Says once how to get it if not. */
function hasScipy() {
  if (present === undefined) {
    present = spawnSync(PYTHON, ["-c", "import scipy"]).status === 0;
    if (!present) {
      console.log(
        `SciPy was not found with "${PYTHON}", so the peer's columns are empty. ` +
          `Install it with "python3 -m pip install scipy", or set PYTHON to an interpreter that has it.\n`,
      );
    }
  }
  return present;
}

/** Runs the script at `url` on one core, with `input` as JSON on stdin. Returns the JSON it prints, if SciPy is there. */
export function python(url, input) {
  if (!hasScipy()) return undefined;
  const options = { input: JSON.stringify(input), encoding: "utf8", env: ONE_CORE, maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(PYTHON, ["-B", fileURLToPath(url)], options);
  if (status !== 0) throw new Error(`${fileURLToPath(url)} failed:\n${stderr}`);
  return JSON.parse(stdout.trim().split("\n").at(-1));
}
