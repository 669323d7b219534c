import { useMemo, useState } from "preact/hooks";
import type { Section } from "../data.ts";
import { FigureView, type TimeAxis } from "./plot/figure.tsx";

export function SectionView({ section, time }: { section: Section; time: TimeAxis }) {
  const [chosen, choose] = useState(0);
  const { title, note, menu } = section;
  const view = menu?.views[chosen];
  const traces = useMemo(() => ({ ...section.traces, ...view?.traces }), [section, view]);
  return (
    <section>
      <h2>{title}</h2>
      <p class="note">{note}</p>
      {menu && menu.views.length > 1 && (
        <label class="menu">
          {menu.label}
          <select onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}>
            {menu.views.map(({ label }) => (
              <option key={label}>{label}</option>
            ))}
          </select>
        </label>
      )}
      <div class="figures">
        {[...section.figures, ...(view?.figures ?? [])].map((figure) => (
          <FigureView key={figure.title} figure={figure} traces={traces} time={time} />
        ))}
      </div>
    </section>
  );
}
