import { FluentProvider, Tab, TabList, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import { useEffect, useMemo, useState, type ReactElement } from "react";
import { FunctionBrowser } from "./browser/browser";
import { forcedPalette, themePalette } from "./charts/palette";
import { createFormatter } from "./format";
import { HostContext } from "./host";
import { Boundary } from "./ui/boundary";
import { Wizard } from "./wizard";
import type { Theme, Workbook } from "./workbook";

export function App({ workbook }: { workbook: Workbook }): ReactElement {
  const [theme, setTheme] = useState<Theme>("light");
  const [view, setView] = useState<unknown>("wizard");
  const forced = useForcedColors();
  useEffect(() => workbook.onTheme(setTheme), [workbook]);

  const format = useMemo(() => createFormatter(workbook.locale), [workbook]);
  const host = useMemo(
    () => ({ workbook, format, palette: forced ? forcedPalette() : themePalette(theme) }),
    [workbook, format, theme, forced],
  );

  return (
    <FluentProvider theme={theme === "dark" ? webDarkTheme : webLightTheme} style={{ height: "100%" }}>
      <HostContext value={host}>
        <div className="tb-pane" style={{ colorScheme: theme }}>
          <div className="tb-top">
            <h1>Tailbound</h1>
            <TabList size="small" aria-label="View" selectedValue={view} onTabSelect={(_, tab) => setView(tab.value)}>
              <Tab value="wizard">Allocate</Tab>
              <Tab value="functions">Functions</Tab>
            </TabList>
          </div>
          <Boundary>
            <div className="tb-view" hidden={view !== "wizard"}>
              <Wizard />
            </div>
            {view === "functions" && <FunctionBrowser />}
          </Boundary>
        </div>
      </HostContext>
    </FluentProvider>
  );
}

function useForcedColors(): boolean {
  const [query] = useState(() => matchMedia("(forced-colors: active)"));
  const [forced, setForced] = useState(query.matches);
  useEffect(() => {
    const follow = (): void => setForced(query.matches);
    query.addEventListener("change", follow);
    return () => query.removeEventListener("change", follow);
  }, [query]);
  return forced;
}
