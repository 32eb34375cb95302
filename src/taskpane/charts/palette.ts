import type { Theme } from "../workbook";

/** A role, or a position among series of equal rank. */
export type Tone = "ink" | "muted" | "faint" | "accent" | "alert" | number;

export interface Palette {
  readonly background: string;
  readonly gridOpacity: number;
  /** For a line or a mark. */
  color(tone: Tone): string;
  /** For an area that text must be readable on. */
  tint(tone: Tone): string;
}

const COLORS = {
  light: {
    background: "#ffffff",
    gridOpacity: 0.08,
    ink: "#242424",
    muted: "#616161",
    faint: "#a8a8a8",
    accent: "#0f6cbd",
    alert: "#c50f1f",
    ranks: ["#0f6cbd", "#c25e00", "#0e7a5f", "#8347b9", "#b8367a", "#7d6b00", "#00788c", "#5c6b7a"],
  },
  dark: {
    background: "#292929",
    gridOpacity: 0.1,
    ink: "#ffffff",
    muted: "#b8b8b8",
    faint: "#757575",
    accent: "#62abf5",
    alert: "#ff8a8f",
    ranks: ["#62abf5", "#f7a54f", "#52c9a5", "#c19bf0", "#f28ac0", "#d9c74a", "#55cfe0", "#a8b7c6"],
  },
};

export function themePalette(theme: Theme): Palette {
  const colors = COLORS[theme];
  const color = (tone: Tone): string =>
    typeof tone === "number" ? colors.ranks[tone % colors.ranks.length] : colors[tone];
  return { ...colors, color, tint: (tone) => blend(color(tone), colors.background, 0.3) };
}

/** The user's own high-contrast colours. Browsers force them on text and borders, but not on a drawing. */
export function forcedPalette(): Palette {
  const [background, ink, accent, faint] = ["Canvas", "CanvasText", "LinkText", "GrayText"].map(resolve);
  return {
    background,
    gridOpacity: 0.3,
    color: (tone) => (tone === "accent" || tone === "alert" || tone === 0 ? accent : tone === "faint" ? faint : ink),
    tint: () => background,
  };
}

function resolve(systemColor: string): string {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.color = systemColor;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function blend(color: string, background: string, strength: number): string {
  const channel = (hex: string, at: number): number => parseInt(hex.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) => strength * channel(color, at) + (1 - strength) * channel(background, at));
  return `rgb(${mixed.map(Math.round).join(",")})`;
}
