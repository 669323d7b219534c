/// <reference lib="dom" />
import type { Status } from "../live/protocol.ts";

/** Runs in the browser, which is sent this function's text: it may use nothing from outside itself. */
export function bridge(inspectorUrl: string): void {
  const frame = document.querySelector("iframe") as HTMLIFrameElement;
  const output = document.querySelector("output") as HTMLOutputElement;
  const buttons = [...document.querySelectorAll("button")];
  const { origin } = new URL(inspectorUrl);
  let socket: WebSocket | undefined;

  function show({ phase, seconds, speed, messages }: Status): void {
    output.textContent = `${phase} · ${seconds.toFixed(3)} s · ${messages} messages · ${speed}× real time`;
    const pointless = phase === "running" ? "resume" : "pause";
    for (const button of buttons) button.disabled = phase === "ended" || button.value === pointless;
  }

  // The socket opens only once Stately's page listens, so nothing has to be kept here.
  addEventListener("message", ({ source, origin: sender, data }) => {
    if (source !== frame.contentWindow || sender !== origin || data?.type !== "@statelyai.connected") return;
    socket?.close();
    const opened = new WebSocket(`ws://${location.host}`);
    socket = opened;
    opened.onmessage = ({ data: text }) => {
      const event = JSON.parse(text);
      if (event.type === "studiosim.status") show(event);
      else frame.contentWindow?.postMessage(event, origin);
    };
    opened.onclose = ({ wasClean }) => {
      if (wasClean || socket !== opened) return;
      output.textContent = "The connection is lost. If the run goes on, reload this page.";
      for (const button of buttons) button.disabled = true;
    };
  });

  for (const button of buttons) button.onclick = () => socket?.send(button.value);
  frame.src = inspectorUrl;
}
