import type { Theme } from "../../taskpane/workbook";

/** Excel has no event for a change of theme. */
const THEME_POLL_MS = 2000;

/** The pane does not wait longer than this for a busy Excel to name its locale. */
const LOCALE_WAIT_MS = 5000;

/** Builds without `isDarkTheme` give the background colour, and some give no theme at all. */
export function themeOf(office: Partial<Office.OfficeTheme> | undefined): Theme {
  if (typeof office?.isDarkTheme === "boolean") return office.isDarkTheme ? "dark" : "light";
  const channels = /^#?(\w\w)(\w\w)(\w\w)$/.exec(office?.bodyBackgroundColor ?? "")?.slice(1);
  if (!channels) return "light";
  return channels.reduce((sum, hex) => sum + parseInt(hex, 16), 0) < 3 * 128 ? "dark" : "light";
}

export function onTheme(listener: (theme: Theme) => void): () => void {
  let last: Theme | undefined;
  const check = (): void => {
    const theme = themeOf(Office.context.officeTheme);
    if (theme !== last) listener((last = theme));
  };
  check();
  const timer = setInterval(check, THEME_POLL_MS);
  return () => clearInterval(timer);
}

/** The regional settings by which Excel formats numbers, or failing that, its editing language. */
export async function readLocale(): Promise<string> {
  const regional = Excel.run(async (context) => {
    const culture = context.application.cultureInfo.load("name");
    await context.sync();
    return culture.name;
  }).catch(() => undefined);
  const patience = new Promise<undefined>((resolve) => setTimeout(resolve, LOCALE_WAIT_MS));
  return [await Promise.race([regional, patience]), Office.context.contentLanguage].find(isLocale) ?? "en-US";
}

function isLocale(tag: string | undefined): boolean {
  try {
    return tag !== undefined && Intl.NumberFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}
