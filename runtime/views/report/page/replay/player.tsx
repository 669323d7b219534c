import { useMemo, useState } from "preact/hooks";
import type { Excerpt, LateBlock, Recording } from "../../data.ts";
import { Sequence } from "./sequence.tsx";
import { Statechart } from "./statechart.tsx";
import { type Actor, nameOf, showTime, statesAfter, stepsOf } from "./steps.ts";
import { ActorTree } from "./tree.tsx";

interface Props {
  readonly recording: Pick<Recording, "names" | "hosts" | "charts" | "window">;
  readonly late?: LateBlock;
  /** The window is the end of a run that goes on. This actor is shown at first, if there is one. */
  readonly live?: { readonly address: string | undefined };
}

/** Plays the recorded window, or what led to a late block, at which it then stands. */
export function Player({ recording, late, live }: Props) {
  const { names, charts } = recording;
  const excerpt = late?.excerpt ?? recording.window;
  const all = useMemo(() => stepsOf(excerpt, names), [excerpt]);
  const streams = useMemo(
    () =>
      [...new Set([...all.map(({ streamId }) => streamId), ...(live ? excerpt.initial.map(([, id]) => id) : [])])]
        .filter(Boolean)
        .sort((a, b) => a - b),
    [all],
  );
  const [streamId, filter] = useState(late?.streamId ?? 0);
  const [moved, move] = useState<{ excerpt: Excerpt; index: number }>();
  const index = moved?.excerpt === excerpt ? moved.index : late || live ? all.length - 1 : 0;
  const [pinned, pin] = useState<Actor | undefined>(live?.address ? { address: live.address, streamId: 0 } : undefined);

  const steps = useMemo(() => all.filter((step) => !streamId || step.streamId === streamId), [all, streamId]);
  const position = Math.max(
    0,
    steps.findLastIndex((step) => step.index <= index),
  );
  const step = steps[position] ?? all.at(-1);
  if (!step) return <p class="note">Nothing happened in this window.</p>;

  const go = (to: number) => move({ excerpt, index: (steps[to] ?? step).index });
  const states = statesAfter(excerpt, live && moved?.excerpt !== excerpt ? -1 : step.index, names);
  const chosen = pinned ?? { address: step.to, streamId: step.hasChild ? step.streamId : 0 };
  return (
    <div class="player">
      <div class="controls">
        <button type="button" disabled={position === 0} onClick={() => go(position - 1)}>
          Back
        </button>
        <button type="button" disabled={position === steps.length - 1} onClick={() => go(position + 1)}>
          {live ? "Forward" : "Step"}
        </button>
        <input
          type="range"
          aria-label="Position"
          max={steps.length - 1}
          value={position}
          onInput={({ currentTarget }) => go(currentTarget.valueAsNumber)}
        />
        <output>{showTime(step.seconds)}</output>
        <label class="menu">
          Stream
          <select value={streamId} onChange={({ currentTarget }) => filter(Number(currentTarget.value))}>
            <option value={0}>all</option>
            {streams.map((id) => (
              <option key={id}>{id}</option>
            ))}
          </select>
        </label>
        <label>
          <input type="checkbox" checked={!pinned} onChange={() => pin(pinned ? undefined : chosen)} /> Follow the
          messages
        </label>
      </div>
      <ActorTree recording={recording} states={states} chosen={chosen} streamId={streamId} choose={pin} />
      <Statechart name={nameOf(chosen)} state={states.get(chosen.address)?.get(chosen.streamId)} charts={charts} />
      <Sequence steps={steps} position={position} showsStreams={!streamId} go={go} />
    </div>
  );
}
