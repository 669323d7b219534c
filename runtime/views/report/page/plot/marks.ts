import type { Rule, Series } from "../../data.ts";
import { pixels } from "./scale.ts";

/** Okabe and Ito's palette, which stays distinct in every common kind of colour blindness. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#222222", "#8a8a8a"];

export const colourAt = (index: number): string => PALETTE[index % PALETTE.length] as string;

export type Point = readonly [x: number, y: number];

/** The plot's area on the canvas, and the height that one unit of y has there. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly rowHeight: number;
}

type Painter = (context: CanvasRenderingContext2D, points: readonly Point[], frame: Frame) => void;

const line: Painter = (context, points) => {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.stroke();
};

const dots: Painter = (context, points) => {
  const radius = (points.length > 200 ? 1.75 : 3.25) * pixels();
  context.strokeStyle = points.length > 200 ? "transparent" : "white";
  for (const [x, y] of points) {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
  }
};

const uprights = (context: CanvasRenderingContext2D, points: readonly Point[], frame: Frame, width: number) => {
  for (const [x, y] of points) context.fillRect(x - width / 2, y, width, frame.top + frame.height - y);
};

export const painters: Record<Series["style"], Painter> = {
  line,
  dots,
  curve: (...drawing) => {
    line(...drawing);
    dots(...drawing);
  },
  steps: (context, points, frame) =>
    line(
      context,
      points.flatMap((point, index): Point[] => [point, [points[index + 1]?.[0] ?? point[0], point[1]]]),
      frame,
    ),
  area: (context, points, frame) => {
    line(context, points, frame);
    for (const point of [points.at(-1), points[0]]) context.lineTo(point?.[0] ?? 0, frame.top + frame.height);
    context.globalAlpha = 0.18;
    context.fill();
  },
  stems: (context, points, frame) => uprights(context, points, frame, 1.5 * pixels()),
  bars: (context, points, frame) => {
    const gap = points.reduce(
      (least, [x], index) => Math.min(least, (points[index + 1]?.[0] ?? Infinity) - x),
      Infinity,
    );
    uprights(context, points, frame, Math.max(pixels(), 0.85 * Math.min(gap, frame.width / 55)));
  },
  spans: (context, points, frame) => {
    for (let index = 0; index < points.length; index += 2) {
      const [from, to] = points.slice(index, index + 2) as [Point, Point];
      const isRow = from[1] === to[1];
      context.lineWidth = isRow ? Math.max(0.5, Math.min(0.7 * frame.rowHeight, 22 * pixels())) : 2 * pixels();
      line(context, [from, to], frame);
    }
  },
};

/** Upright rules get their labels at different heights, since they may stand close together. */
export function paintRule(
  context: CanvasRenderingContext2D,
  rule: Rule,
  at: number,
  order: number,
  frame: Frame,
): void {
  const { left, top, width, height } = frame;
  const isUpright = rule.axis === "x";
  const gap = 4 * pixels();
  context.strokeStyle = "#3d4752";
  context.lineWidth = pixels();
  context.setLineDash([gap, gap]);
  const ends: Point[] = isUpright
    ? [
        [at, top],
        [at, top + height],
      ]
    : [
        [left, at],
        [left + width, at],
      ];
  line(context, ends, frame);

  const isOnRight = isUpright && at > left + 0.7 * width;
  const x = isUpright ? at + (isOnRight ? -gap : gap) : left + gap;
  const y = isUpright
    ? top + (order === 0 ? -gap : height * 0.55 + 4 * gap * order)
    : at + (at - top < 4 * gap ? 3.5 * gap : -gap);
  Object.assign(context, { textAlign: isOnRight ? "right" : "left", textBaseline: "alphabetic" });
  Object.assign(context, { strokeStyle: "white", fillStyle: "#1c242c", lineWidth: gap, lineJoin: "round" });
  context.font = `${12 * pixels()}px ${getComputedStyle(document.body).fontFamily}`;
  context.setLineDash([]);
  context.strokeText(rule.label, x, y);
  context.fillText(rule.label, x, y);
}

export function paintGlitches(
  context: CanvasRenderingContext2D,
  places: readonly number[],
  { top, height }: Frame,
): void {
  context.fillStyle = "#d11500";
  for (const x of places) context.fillRect(x - pixels(), top + height - 7 * pixels(), 2 * pixels(), 7 * pixels());
}
