import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Recording } from "../../data.ts";
import { centre } from "./centre.ts";
import { type Actor, nameOf, type States } from "./steps.ts";

const MOST_CHILDREN = 12;

interface Props {
  readonly recording: Pick<Recording, "hosts" | "names">;
  readonly states: States;
  readonly chosen: Actor;
  /** Only this stream's children are listed, unless it is 0. */
  readonly streamId: number;
  choose(actor: Actor): void;
}

export function ActorTree({ recording: { hosts, names }, states, chosen, streamId: only, choose }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const [opened, open] = useState<string>();
  useLayoutEffect(() => {
    const row = box.current?.querySelector("[aria-current=true]");
    if (row && box.current) centre(row, box.current);
  }, [nameOf(chosen)]);

  function row(address: string, streamId: number) {
    const actor = { address, streamId };
    const isChosen = nameOf(actor) === nameOf(chosen);
    return (
      <button
        type="button"
        key={streamId}
        class={streamId ? "child" : "component"}
        aria-current={isChosen}
        onClick={() => choose(actor)}
      >
        {streamId ? `stream-${streamId}` : address}
        <span class="state">{states.get(address)?.get(streamId)?.leaves.join(", ")}</span>
      </button>
    );
  }

  function family(address: string) {
    const children = [...(states.get(address)?.keys() ?? [])].filter((id) => id !== 0 && (!only || id === only));
    const listed = children.filter((id, index) => index < MOST_CHILDREN || id === chosen.streamId);
    const more = children.length - listed.length;
    return (
      <div key={address}>
        {[0, ...listed].map((streamId) => row(address, streamId))}
        {more > 0 && <p class="child note">and {more} more; choose a stream to see one</p>}
      </div>
    );
  }

  return (
    <div class="panel">
      <h3>Actors</h3>
      <div ref={box} class="tree">
        {hosts.map(({ name, addresses: indices }) => {
          const addresses = indices.map((index) => names[index] ?? "");
          const isOpen = name === opened || addresses.includes(chosen.address);
          return (
            <div key={name}>
              <button type="button" class="host" aria-expanded={isOpen} onClick={() => open(isOpen ? undefined : name)}>
                {name}
              </button>
              {isOpen && addresses.map(family)}
            </div>
          );
        })}
      </div>
    </div>
  );
}
