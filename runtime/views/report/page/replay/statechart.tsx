import { useLayoutEffect, useRef } from "preact/hooks";
import { centre } from "./centre.ts";
import type { State } from "./steps.ts";

interface Props {
  readonly name: string;
  readonly state: State | undefined;
  readonly charts: Readonly<Record<string, string>>;
}

export function Statechart({ name, state, charts }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const svg = state && charts[state.machine];

  useLayoutEffect(() => {
    const drawing = svg ? new DOMParser().parseFromString(svg, "text/html").body.children : [];
    box.current?.replaceChildren(...drawing);
  }, [svg]);

  useLayoutEffect(() => {
    const frame = box.current;
    for (const node of frame?.querySelectorAll("[data-state]") ?? []) {
      const path = node.getAttribute("data-state");
      const isLeaf = state?.leaves.some((leaf) => leaf === path) ?? false;
      node.classList.toggle("lit", isLeaf);
      node.classList.toggle("around", state?.leaves.some((leaf) => leaf.startsWith(`${path}.`)) ?? false);
      if (isLeaf && frame) centre(node, frame);
    }
  });

  return (
    <div class="panel">
      <h3>
        {name} <span class="state">{state ? state.leaves.join(", ") : "has no recorded state at this step"}</span>
      </h3>
      <div ref={box} class="statechart" />
    </div>
  );
}
