import { CONTROLS } from "../live/protocol.ts";
import { bridge } from "./bridge.ts";

export const STATELY = "https://stately.ai/inspect";

/** Our own view, which needs no internet. */
export const WATCH_PATH = "/watch";

// tsx wraps each inner function in a call of __name, which the browser lacks.
const SCRIPT = `const __name = (named) => named;\n(${bridge})(${JSON.stringify(STATELY)});`;

/** The relay's page: the controls above Stately's inspector. It holds no text of the user's. */
export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>studiosim inspector</title>
<link rel="icon" href="data:,">
<style>
  body { margin: 0; height: 100vh; display: flex; flex-direction: column; font: 14px system-ui, sans-serif; }
  header { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding: 8px; background: #f5f7fa; }
  button { font: inherit; padding: 4px 12px; text-transform: capitalize; }
  output { font-variant-numeric: tabular-nums; }
  iframe { flex: 1; border: 0; }
</style>
<header>
  ${CONTROLS.map((control) => `<button value="${control}" disabled>${control}</button>`).join("")}
  <output>Waiting for ${STATELY}, which needs the internet.</output>
  <a href="${WATCH_PATH}">Use studiosim's own view</a>
</header>
<iframe title="Stately's inspector"></iframe>
<script type="module">${SCRIPT}</script>
</html>`;
