import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Figure, TimeMarks, Traces } from "../../data.ts";
import { colourAt } from "./marks.ts";
import { type Drawn, plot } from "./plot.ts";
import type { Range } from "./scale.ts";

export interface TimeAxis {
  readonly whole: Range;
  readonly zoom: Range | undefined;
  readonly marks: TimeMarks | undefined;
  setZoom(range: Range | undefined): void;
}

const drawnOf = ({ series }: Figure, traces: Traces): Drawn[] =>
  series.flatMap((one, index) => {
    const trace = traces[one.trace];
    return trace?.x.length ? { ...one, ...trace, stroke: colourAt(one.colour ?? index) } : [];
  });

export function FigureView({ figure, traces, time }: { figure: Figure; traces: Traces; time: TimeAxis }) {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [ownZoom, setOwnZoom] = useState<Range>();
  const [pointed, onPoint] = useState("");
  const series = useMemo(() => drawnOf(figure, traces), [figure, traces]);
  const isOverTime = figure.x === "time";
  const [zoom, onZoom] = isOverTime ? [time.zoom, time.setZoom] : [ownZoom, setOwnZoom];

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry?.contentRect.width ?? 0)));
    if (box.current) observer.observe(box.current);
    // A browser that only takes a screenshot or prints may never call the observer.
    setWidth(box.current?.clientWidth ?? 0);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (!box.current || width === 0) return;
    const xRange = zoom ?? (isOverTime ? time.whole : undefined);
    const chart = plot(box.current, {
      figure,
      series,
      width,
      xRange,
      marks: isOverTime ? time.marks : undefined,
      onZoom,
      onPoint,
    });
    return () => chart.destroy();
  }, [series, width, zoom]);

  return (
    <figure>
      <figcaption>
        <h3>{figure.title}</h3>
        <output>{pointed}</output>
        {zoom && (
          <button type="button" onClick={() => onZoom(undefined)}>
            Zoom out
          </button>
        )}
      </figcaption>
      <div ref={box} class="plot" role="img" aria-label={figure.title} />
      <ul class="legend">
        {series.length === 0 && <li>Nothing to draw.</li>}
        {series
          .filter(({ isInLegend }) => isInLegend !== false)
          .map(({ label, stroke, style }) => (
            <li key={label}>
              <i class={style} style={{ background: stroke }} />
              {label}
            </li>
          ))}
      </ul>
    </figure>
  );
}
