import { useLayoutEffect, useRef } from "preact/hooks";
import { centre } from "./centre.ts";
import { type Step, showTime } from "./steps.ts";

const ROWS = 12;
const FITTING_LETTERS = 15;
const [MARGIN, COLUMN, HEAD, ROW] = [92, 116, 40, 38];

interface Props {
  readonly steps: readonly Step[];
  readonly position: number;
  readonly showsStreams: boolean;
  go(position: number): void;
}

/** Clients, then the network, then the server from its front to its storage. */
const ORDER = [
  /^Client/,
  /^Network/,
  /\.network$/,
  /\.client$/,
  /\.(directory|admission)$/,
  /\.memory$/,
  /\.device$/,
  /\.os$/,
];
const rankOf = (address: string) => [...ORDER, /^/].findIndex((pattern) => pattern.test(address));

/** The host, and the component on it. */
const linesOf = (address: string) => /^((?:Node\.)?[^.]*)\.?(.*)/s.exec(address)?.slice(1) ?? [];

export function Sequence({ steps, position, showsStreams, go }: Props) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const label = box.current?.querySelector(".current .label");
    if (label && box.current) centre(label, box.current);
  });

  // Pages rather than a sliding window, so that the lifelines stand still while one steps.
  const first = Math.max(0, Math.min(position - (position % ROWS), steps.length - ROWS));
  const page = steps.slice(first, first + ROWS);
  const actors = [...new Set(page.flatMap(({ from, to }) => [from ?? to, to]))].sort((a, b) => rankOf(a) - rankOf(b));
  const xOf = (address: string) => MARGIN + COLUMN * (actors.indexOf(address) + 0.5);
  const [width, height] = [MARGIN + COLUMN * (actors.length + 0.3), HEAD + ROW * ROWS];

  function arrow({ from, to, label, parameters, streamId, seconds }: Step, row: number) {
    const [start, end] = [xOf(from ?? to), xOf(to)];
    const isLoop = start === end;
    return (
      // biome-ignore lint/a11y/noStaticElementInteractions: a short cut for the slider, which has the keyboard
      <g
        key={row}
        class={first + row === position ? "step current" : "step"}
        transform={`translate(0 ${HEAD + ROW * row})`}
        onClick={() => go(first + row)}
      >
        <rect width="100%" height={ROW} />
        <text class="time" x={MARGIN - 6} y={18}>
          {showTime(seconds)}
        </text>
        <text class="parameters" x={MARGIN} y={34}>
          {parameters}
        </text>
        <path d={isLoop ? `M${start} 8h14v12h-13` : `M${start} 21H${end}`} marker-end="url(#head)" />
        <text
          class="label"
          x={isLoop ? start + 19 : (start + end) / 2}
          y={isLoop ? 18 : 16}
          text-anchor={isLoop ? "start" : "middle"}
        >
          {label}
          {showsStreams && streamId > 0 && ` · ${streamId}`}
        </text>
      </g>
    );
  }

  return (
    <div class="panel">
      <h3>
        Messages <span class="note">#n is a block{showsStreams && ", · n a stream"}, and a loop an alarm</span>
      </h3>
      <div ref={box} class="sequence">
        <svg
          viewBox={`0 0 ${width} ${height}`}
          style={{ minWidth: 0.8 * width, maxWidth: 1.1 * width }}
          role="img"
          aria-label="Sequence diagram"
        >
          <marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
            <path d="M0 0L8 4L0 8z" />
          </marker>
          {actors.map((address) => (
            <g key={address} class="lifeline" transform={`translate(${xOf(address)} 0)`}>
              {linesOf(address).map((text, line) => (
                <text key={text} y={14 + 16 * line} font-size={Math.min(12, (12 * FITTING_LETTERS) / text.length)}>
                  {text}
                </text>
              ))}
              <path d={`M0 ${HEAD - 4}V${height}`} />
            </g>
          ))}
          {page.map(arrow)}
        </svg>
      </div>
      <p class="note current-parameters">
        {steps[position]?.label} {steps[position]?.parameters}
      </p>
    </div>
  );
}
