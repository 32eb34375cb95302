import { spawn } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import type { ServerOptions } from "./static-server";

/** What `serve` needs of the machine that it runs on. */
export interface Machine {
  readonly platform: NodeJS.Platform;
  exists(file: string): boolean;
  /** Runs a shell command, and tells whether it succeeded. */
  run(command: string, options?: { readonly cwd?: string; readonly visible?: boolean }): Promise<boolean>;
  /** A certificate for localhost that this user trusts. The first time, the system asks for consent. */
  certificate(): Promise<NonNullable<ServerOptions["tls"]>>;
}

export const THIS_MACHINE: Machine = {
  platform: process.platform,
  exists: existsSync,
  run: (command, { cwd, visible } = {}) =>
    new Promise((resolve) => {
      const child = spawn(command, { cwd, shell: true, stdio: visible ? "inherit" : "ignore" });
      child.on("error", () => resolve(false)).on("exit", (code) => resolve(code === 0));
    }),
  certificate: async () => (await import("office-addin-dev-certs")).getHttpsServerOptions(),
};

/** Setup and Click-to-Run register Excel here for the machine, and the Microsoft Store does for the user. */
const APP_PATH = String.raw`SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe`;

export async function hasExcel({ platform, exists, run }: Machine): Promise<boolean> {
  if (platform === "darwin") {
    return ["/", homedir()].some((root) => exists(path.posix.join(root, "Applications/Microsoft Excel.app")));
  }
  if (platform !== "win32") return false;
  return (await run(`reg query "HKLM\\${APP_PATH}"`)) || run(`reg query "HKCU\\${APP_PATH}"`);
}

export function openInBrowser({ platform, run }: Machine, url: string): void {
  const opener = platform === "win32" ? 'start ""' : platform === "darwin" ? "open" : "xdg-open";
  // On Linux the opener may last as long as the browser, so it goes to the background.
  void run(`${opener} "${url}"${platform === "win32" ? "" : " &"}`);
}

/** Microsoft's tool weighs 400 MB, so npx fetches it on first use. In `folder`, no path needs quoting for a shell. */
const SIDELOADER = "npx --yes office-addin-debugging@7";

/** Registers the manifest in `folder` with Excel and opens a workbook with the add-in. */
export function sideload({ run }: Machine, folder: string): Promise<boolean> {
  // Under npx the tool looks for scripts in the folder's package.json, and fails if there is none.
  writeFileSync(path.join(folder, "package.json"), "{}");
  return run(`${SIDELOADER} start manifest.xml desktop --app excel --no-debug`, { cwd: folder, visible: true });
}

export function unload({ run }: Machine, folder: string): Promise<boolean> {
  return run(`${SIDELOADER} stop manifest.xml desktop`, { cwd: folder, visible: true });
}
