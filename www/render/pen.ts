// Strokes and text on a 2D canvas, in the theme's colours.

import type { Position } from "../shared/coordinates.ts";
import { themeColour } from "./palette.ts";
import type { Rect } from "./projection.ts";

export interface Stroke {
  colour: string;
  width?: number;
  dash?: number[];
  opacity?: number;
}

export interface TextStyle {
  align?: CanvasTextAlign;
  colour?: string;
  heading?: boolean;
  /** Reads from the bottom up. */
  upright?: boolean;
  room?: number;
}

export class Pen {
  private readonly colours = new Map<string, string>();
  private heading?: boolean;

  constructor(
    readonly context: CanvasRenderingContext2D,
    private readonly style: CSSStyleDeclaration,
    readonly dark: boolean,
  ) {}

  /** A theme colour by name, or a literal one as it is. */
  colour(name: string): string {
    if (!this.colours.has(name))
      this.colours.set(name, /^(#|rgb)/.test(name) ? name : themeColour(this.style, name));
    return this.colours.get(name)!;
  }

  private trace(lines: Position[][]): void {
    this.context.beginPath();
    for (const line of lines) line.forEach(([x, y], i) => this.context[i ? "lineTo" : "moveTo"](x, y));
  }

  private outline(strokes: Stroke[]): void {
    const { context } = this;
    for (const { colour, width = 1, dash = [], opacity = 1 } of strokes) {
      Object.assign(context, { strokeStyle: this.colour(colour), lineWidth: width, globalAlpha: opacity });
      Object.assign(context, { lineJoin: "round", lineCap: dash.length ? "butt" : "round" });
      context.setLineDash(dash);
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  /** Later strokes go over earlier ones. */
  stroke(lines: Position[][], ...strokes: Stroke[]): void {
    this.trace(lines);
    this.outline(strokes);
  }

  circle([x, y]: Position, radius: number, ...strokes: Stroke[]): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.outline(strokes);
  }

  fill(polygon: Position[], colour: string, opacity = 1): void {
    this.trace([polygon]);
    Object.assign(this.context, { fillStyle: this.colour(colour), globalAlpha: opacity });
    this.context.fill();
    this.context.globalAlpha = 1;
  }

  private setFont(heading = false): void {
    if (heading === this.heading) return;
    this.heading = heading;
    this.context.font = `${heading ? "600 13.5" : "11.5"}px ${this.style.fontFamily}`;
  }

  measure(words: string): number {
    this.setFont();
    return this.context.measureText(words).width;
  }

  /** Centred on its position vertically. */
  text(
    words: string,
    [x, y]: Position,
    { align = "center", colour = "muted", heading, upright, room }: TextStyle = {},
  ): void {
    const { context } = this;
    this.setFont(heading);
    Object.assign(context, { fillStyle: this.colour(colour), textAlign: align, textBaseline: "middle" });
    if (!upright) return context.fillText(words, x, y, room);
    context.save();
    context.rotate(-Math.PI / 2);
    context.fillText(words, -y, x, room);
    context.restore();
  }

  clipped({ x, y, width, height }: Rect, draw: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(x, y, width, height);
    this.context.clip();
    draw();
    this.context.restore();
    this.heading = undefined;
  }
}

export const cornersOf = ({ x, y, width, height }: Rect): Position[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];
