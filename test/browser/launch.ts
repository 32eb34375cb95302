import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { chromium, type Browser } from "playwright-core";

/** With these, no name resolves and the browser fetches nothing of its own accord. */
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-domain-reliability",
  "--disable-sync",
  "--no-pings",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

function within(folders: (string | undefined)[], files: string[]) {
  return files.flatMap((file) => folders.flatMap((folder) => (folder ? [path.join(folder, file)] : [])));
}

function usualPlaces() {
  const { env, platform } = process;
  if (platform === "win32") {
    return within(
      [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA],
      [
        "Google/Chrome/Application/chrome.exe",
        "Microsoft/Edge/Application/msedge.exe",
        "Chromium/Application/chrome.exe",
      ],
    );
  }
  if (platform === "darwin") {
    return within(
      ["/Applications", path.join(homedir(), "Applications")],
      ["Google Chrome", "Microsoft Edge", "Chromium"].map((name) => `${name}.app/Contents/MacOS/${name}`),
    );
  }
  const names = ["google-chrome", "google-chrome-stable", "microsoft-edge", "chromium", "chromium-browser"];
  return within((env.PATH ?? "").split(path.delimiter), names);
}

/** The Chromium that npm installed: a Linux x64 binary. Its own flags turn web security off, so they are not used. */
async function packaged() {
  if (process.platform !== "linux" || process.arch !== "x64") throw new Error("it runs on Linux x64 only");
  const library = await import("@sparticuz/chromium");
  return library.default.executablePath();
}

/** The first browser that starts. TAILBOUND_BROWSER is the path of one to use, or "packaged". */
export async function launchBrowser(): Promise<Browser> {
  const chosen = process.env.TAILBOUND_BROWSER;
  const candidates = chosen ? [chosen] : [...usualPlaces().filter((file) => existsSync(file)), "packaged"];
  const failures: string[] = [];
  for (const candidate of candidates) {
    try {
      const executablePath = candidate === "packaged" ? await packaged() : candidate;
      return await chromium.launch({ executablePath, args: OFFLINE });
    } catch (error) {
      failures.push(`${candidate}: ${(error as Error).message}`);
    }
  }
  const advice = "No browser would start. Install Chrome, Edge or Chromium, or set TAILBOUND_BROWSER to its path.";
  throw new Error([advice, ...failures].join("\n"));
}
