import { useEffect, useRef, useState, type ReactElement } from "react";
import { useHost } from "../host";
import { Notice } from "../ui/notice";
import { DASHES, SHAPES, type Drawing, type Series } from "./drawing";
import type { Canvas } from "./render";
import "./charts.css";

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  readonly drawing: Drawing;
  readonly height?: number;
}

export function Chart({ label, drawing, height = 220 }: ChartProps): ReactElement {
  const { palette } = useHost();
  const element = useRef<HTMLDivElement>(null);
  const [canvas, setCanvas] = useState<Canvas | "failed">();

  useEffect(() => {
    let created: Canvas | undefined;
    let mounted = true;
    import(/* webpackChunkName: "charts" */ "./render").then(
      ({ createCanvas }) => mounted && element.current && setCanvas((created = createCanvas(element.current))),
      () => setCanvas("failed"),
    );
    return () => {
      mounted = false;
      created?.dispose();
    };
  }, []);

  useEffect(() => {
    if (canvas !== "failed") canvas?.draw(drawing, palette);
  }, [canvas, drawing, palette]);

  if (canvas === "failed") return <Notice intent="error">The charts did not load. Check the connection.</Notice>;
  const named = drawing.series.filter(({ name, points }) => name && points.length > 0);
  return (
    <figure className="tb-chart">
      <span className="tb-axis">{drawing.y.title}</span>
      <div ref={element} role="img" aria-label={label} style={{ height }} />
      <span className="tb-axis tb-axis-x">{drawing.x.title}</span>
      {named.length > 0 && (
        <ul className="tb-legend" aria-label="Legend">
          {named.map((series) => (
            <li key={series.name}>
              <Key series={series} />
              {series.name}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}

function Key({ series: { tone, line, fill, shape, hollow } }: { series: Series }): ReactElement {
  const { palette } = useHost();
  const color = palette.color(tone);
  return (
    <svg width={line ? 22 : 12} height={12} viewBox={line ? "-6 -1 22 12" : "-1 -1 12 12"} aria-hidden>
      {fill && <path d={SHAPES.square} fill={palette.tint(tone)} stroke={color} />}
      {line && <path d="M-6 5H16" stroke={color} strokeWidth={1.75} strokeDasharray={DASHES[line].join(" ")} />}
      {shape && (
        <path
          d={SHAPES[shape]}
          transform={line && "translate(1.5 1.5) scale(0.7)"}
          fill={hollow ? palette.background : color}
          stroke={hollow ? color : "none"}
          strokeWidth={1.5}
        />
      )}
    </svg>
  );
}
