import { once } from "node:events";
import { get } from "node:http";
import type { StatelyInspectionEvent } from "@statelyai/inspect";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { loadScenario } from "../../../runtime/scenario/load.ts";
import { Simulation } from "../../../runtime/simulation/simulation.ts";
import { openInspector } from "../../../runtime/views/inspector/inspect.ts";
import { STATELY } from "../../../runtime/views/inspector/page.ts";
import { hasChromium, launchBrowser } from "../../browser.ts";

const scenario = () => loadScenario("paper", { set: ["sim-time-limit=20s"] });

async function inspected(speed: number) {
  const remarks: string[] = [];
  const { inspect, drive } = await openInspector({ speed, remark: (text) => remarks.push(text) });
  const simulation = new Simulation(await scenario(), { inspect });
  const stop = new AbortController();
  const driven = drive(simulation, stop.signal);
  onTestFinished(() => {
    stop.abort();
    return driven;
  });
  return { simulation, driven, address: /http\S+/.exec(remarks.join(" "))?.[0] ?? "" };
}

function view(address: string) {
  const events: StatelyInspectionEvent[] = [];
  const socket = new WebSocket(address).on("message", (data) => events.push(JSON.parse(String(data))));
  return { socket, events };
}

const actorsIn = (events: StatelyInspectionEvent[]) => events.filter((event) => event.type === "@xstate.actor");

test("a viewer sees names, senders and small contexts, and changes nothing", async () => {
  const { simulation, driven, address } = await inspected(1e6);
  const { events } = view(address);
  await driven;
  expect(simulation.finish()).toEqual(new Simulation(await scenario()).run());
  const child = actorsIn(events).find(({ name }) => name === "Server.client/stream-1");
  expect(child).toMatchObject({ parentId: "Server.client", rootId: "Server (host)", snapshot: { value: "idle" } });
  expect(JSON.parse(child?.definition ?? "").states).toHaveProperty("admitting");
  const messages = events.filter((event) => event.type === "@xstate.event");
  const request = messages.find(({ event }) => event.type === "CLTAC_ALLRES");
  expect(request?.sourceId).toBe(`Server.client/stream-${request?.event.streamId}`);
  const names = new Set([undefined, ...actorsIn(events).map(({ name }) => name)]);
  expect(messages.filter(({ sessionId, sourceId }) => !names.has(sessionId) || !names.has(sourceId))).toEqual([]);
  const texts = events.filter(({ type }) => type !== "@xstate.actor").map((event) => JSON.stringify(event));
  expect(texts.filter((text) => text.length > 2500 || text.includes('"world"'))).toEqual([]);
});

test("time is paced, and a late viewer gets every live actor as it is now", async () => {
  const { simulation, address } = await inspected(30);
  const began = performance.now();
  const first = view(address);
  await vi.waitUntil(() => simulation.kernel.scheduler.frame > 6e9, { timeout: 10_000, interval: 5 });
  first.socket.send("pause");
  expect(performance.now() - began).toBeGreaterThan(170);
  await vi.waitUntil(() => JSON.stringify(first.events.at(-1)).includes('"paused"'), 10_000);
  const live = new Map<string, unknown>();
  for (const event of first.events) {
    if (!("snapshot" in event)) continue;
    if (event.snapshot.status === "active") live.set(event.sessionId, event.snapshot);
    else live.delete(event.sessionId);
  }
  const late = view(address);
  await vi.waitUntil(() => late.events.some((event) => "phase" in event), 10_000);
  expect(first.events.length).toBeGreaterThan(200);
  expect(new Map(actorsIn(late.events).map(({ name, snapshot }) => [name, snapshot]))).toEqual(live);
});

test("the relay refuses other origins, other hosts, long messages and a port in use", async () => {
  const { simulation, address } = await inspected(1);
  for (const headers of [{ origin: "http://other.invalid" }, { host: "other.invalid" }]) {
    expect((await once(get(address, { headers }), "response"))[0].statusCode).toBe(403);
    expect(String(await once(new WebSocket(address, { headers }), "error"))).toContain("403");
  }
  expect(simulation.kernel.messages).toBe(0);
  const { socket } = view(address);
  await once(socket, "open");
  socket.send("x".repeat(1000));
  expect((await once(socket, "close"))[0]).not.toBe(1000);
  await expect(openInspector({ speed: 1, port: Number(new URL(address).port), remark() {} })).rejects.toThrow("--port");
});

/** Speaks the protocol of Stately's page, and lists the actors that it is told of. */
const STAND_IN = `<body><script>
  addEventListener("message", ({ data }) => data.type === "@xstate.actor" && document.body.append(data.name + " "));
  parent.postMessage({ type: "@statelyai.connected" }, "*");
</script>`;

test.skipIf(!hasChromium)("the page feeds the inspector, and pauses, steps and speeds up the run", async () => {
  const { simulation, address } = await inspected(0.01);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors: unknown[] = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.route(STATELY, (route) => route.fulfill({ contentType: "text/html", body: STAND_IN }));
  await page.goto(address);
  await page.frameLocator("iframe").getByText("Server.client").waitFor();
  await page.getByRole("button", { name: "pause" }).click();
  await page.getByText("paused ·").waitFor();
  const before = simulation.kernel.messages;
  await page.getByRole("button", { name: "step" }).click();
  await page.getByRole("button", { name: "faster" }).click();
  await page.getByText(`${before + 1} messages · 0.02× real time`).waitFor();
  expect(simulation.kernel.messages).toBe(before + 1);
  expect(errors).toEqual([]);
});
