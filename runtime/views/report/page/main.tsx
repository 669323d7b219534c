import "uplot/dist/uPlot.min.css";
import "./page.css";
import "./replay/replay.css";
import { render } from "preact";
import { useState } from "preact/hooks";
import type { Report } from "../data.ts";
import type { Range } from "./plot/scale.ts";
import { Replay } from "./replay/replay.tsx";
import { SectionView } from "./section.tsx";

function Page({ report }: { report: Report }) {
  const [zoom, setZoom] = useState<Range>();
  const time = { whole: [0, report.seconds || 1] as const, zoom, setZoom };
  return (
    <main>
      <header>
        <h1>studiosim · {report.title}</h1>
        <p class="verdict">{report.verdict.replaceAll(" %", "\u00a0%")}</p>
        {report.warnings.map((warning) => (
          <p class="warning" key={warning}>
            {warning}
          </p>
        ))}
      </header>
      {report.sections.map((section) => (
        <SectionView key={section.title} section={section} time={time} />
      ))}
      {report.recording && <Replay recording={report.recording} />}
      <section>
        <h2>In figures</h2>
        <pre>{report.summary}</pre>
      </section>
    </main>
  );
}

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");
document.title = `${report.title} · studiosim`;
render(<Page report={report} />, document.body.appendChild(document.createElement("div")));
