import "../../report/page/page.css";
import "../../report/page/overview.css";
import "../../report/page/replay/replay.css";
import "./workbench.css";
import { render } from "preact";
import type { Opening } from "../protocol.ts";
import { Inspected } from "./watch.tsx";
import { Workbench } from "./workbench.tsx";

const opening: Opening = JSON.parse(document.getElementById("workbench")?.textContent ?? "");
document.title = opening.templates ? "studiosim workbench" : "studiosim inspector";
render(
  opening.templates ? <Workbench {...opening} /> : <Inspected />,
  document.body.appendChild(document.createElement("div")),
);
