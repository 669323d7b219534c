import { useState } from "preact/hooks";
import { plural, showSeconds } from "../../../../support/show.ts";
import type { Recording } from "../../data.ts";
import { Player } from "./player.tsx";

function coverage({ window: { steps }, isWholeRun }: Recording): string {
  const count = plural(steps.length, "message or alarm", "messages and alarms");
  if (isWholeRun) return `The replay covers the whole run: ${count}.`;
  const [from, to] = [steps[0], steps.at(-1)].map((step) => step?.[0].toFixed(3));
  return steps.length === 0
    ? "The run ended before the replay's window."
    : `The replay covers ${from} s to ${to} s: ${count}.`;
}

export function Replay({ recording }: { recording: Recording }) {
  const { lateBlocks, lateBlocksInAll, isWholeRun } = recording;
  const [chosen, choose] = useState(-1);
  const share =
    lateBlocks.length < lateBlocksInAll
      ? ` (${lateBlocks.length} of ${lateBlocksInAll}, from the window's start on)`
      : "";
  return (
    <section id="replay">
      <h2>Replay</h2>
      <p class="note">
        {coverage(recording)}{" "}
        {!isWholeRun && (
          <>
            To record another window, run again with <code>--replay-from 90s</code> or any other time.
          </>
        )}
      </p>
      {lateBlocks.length > 0 && (
        <>
          <p class="note">Choose a late block to see its stream's messages up to its arrival{share}.</p>
          <div class="late">
            <button type="button" aria-pressed={chosen < 0} onClick={() => choose(-1)}>
              The recorded window
            </button>
            {lateBlocks.map(({ seconds, stallSeconds, viewer }, index) => (
              <button
                type="button"
                key={`${seconds} ${viewer}`}
                aria-pressed={chosen === index}
                onClick={() => choose(index)}
              >
                {seconds.toFixed(2)} s · {viewer.replace(/\..*/, "")} · {showSeconds(stallSeconds)} late
              </button>
            ))}
          </div>
        </>
      )}
      <Player key={chosen} recording={recording} late={lateBlocks[chosen]} />
    </section>
  );
}
