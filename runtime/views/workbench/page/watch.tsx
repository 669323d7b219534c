import { useState } from "preact/hooks";
import { plural, showNumber } from "../../../support/show.ts";
import type { Frame } from "../../live/protocol.ts";
import { SystemPicture, Verdict } from "../../report/page/overview.tsx";
import { Player } from "../../report/page/replay/player.tsx";
import type { RunControl } from "../protocol.ts";
import { useSocket } from "./socket.ts";

/** A frame brings only the charts that are new. */
export const withCharts = (frame: Frame, before: Frame | undefined): Frame => ({
  ...frame,
  charts: { ...before?.charts, ...frame.charts },
});

interface Props {
  readonly frame: Frame | undefined;
  readonly mayFail?: boolean;
  control(control: RunControl): void;
}

/** The report's replay, fed live. */
export function Watch({ frame, control, mayFail }: Props) {
  if (!frame) return <p class="note">Starting…</p>;
  const {
    status: { phase, seconds, speed, messages },
    system,
    volume,
    verdict,
  } = frame;
  const button = (name: RunControl, label: string, isUseful = true) => (
    <button type="button" disabled={phase === "ended" || !isUseful} onClick={() => control(name)}>
      {label}
    </button>
  );
  return (
    <section class="watch" aria-label="The run">
      <div class="pace">
        {phase === "running" ? button("pause", "Pause") : button("resume", "Resume")}
        {button("step", "Step")}
        {button("slower", "Slower")}
        {button("faster", "Faster")}
        {mayFail && button("fail", "Fail a drive", volume?.hasDriveToFail === true)}
        <output aria-live="off">
          {phase} · {seconds.toFixed(3)} s · {showNumber(speed)} × real time · {plural(messages, "message")}
        </output>
        {volume && (
          <b class="volume" role="status">
            The volume is {volume.state}.
          </b>
        )}
      </div>
      {verdict && <Verdict text={verdict} />}
      <SystemPicture parts={system} />
      <Player recording={frame} live={{ address: volume?.address }} />
    </section>
  );
}

/** The page of `run --inspect`. */
export function Inspected() {
  const [frame, setFrame] = useState<Frame>();
  const { send, isLost } = useSocket<Frame>((next) => setFrame((before) => withCharts(next, before)));
  return (
    <div class="workbench">
      <header>
        <h1>studiosim</h1>
        <a href="/">Use Stately's inspector</a>
      </header>
      {isLost && frame?.status.phase !== "ended" && (
        <p class="warning">The connection is lost. If the run goes on, reload this page.</p>
      )}
      <main>
        <Watch frame={frame} control={send} />
      </main>
    </div>
  );
}
