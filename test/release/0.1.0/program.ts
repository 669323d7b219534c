/** A program that uses every export of the release with its type. It is compiled, and never run. */
import type { Observable } from "rxjs";
import * as studiosim from "studiosim";
import type * as Released from "./types.ts";

const { alone, defaults, Film, InputError, machines, overloadProbability, plan, RecordingWorld } = studiosim;
const { simulate, sweep, totalOf } = studiosim;

const object: studiosim.ScenarioObject = { "Film.a.bitRate": 1e6, "Client[0].buffer.adapt": true, repeat: "2" };
const sources: studiosim.Source[] = [object, "fixture"];
const common = { set: object, config: "Big", seed: 1 };

const admission: studiosim.AdmissionPolicy = (demand: studiosim.RoundDemand, risk: number) =>
  overloadProbability(demand) <= risk && totalOf(demand, "least") + totalOf(demand, "peak") < demand.budgetBits;
const retrieval: studiosim.RetrievalPolicy = (film, { diskRound, clientRound }) => ({
  blocks: Math.ceil(clientRound / film.blockDuration),
  reads: Math.ceil(clientRound / diskRound),
});
const scheduler: studiosim.DiskScheduler = (queue, { position, outward }, quantum: number) =>
  queue.filter((one) => outward || one.position + one.deadline + (one.batch ?? 0) > position + quantum);
const policies: studiosim.OwnPolicies = { admission, retrieval, scheduler };

function watch(live: studiosim.LiveRun): void {
  const observations: Observable<studiosim.Observed> = live.observations;
  const messages: Observable<studiosim.Delivery> = live.messages;
  messages.subscribe((delivery) => delivery satisfies { at: number; from: string; to: string; message: Released.Message });
  observations.subscribe((observed) => observed satisfies { at: number; source: string });
}

type Fact<Kind extends studiosim.Observation["kind"]> = Extract<studiosim.Observation, { kind: Kind }>;
export type Facts = [
  Fact<"service">["clientId" | "streamId" | "film" | "mode" | "outcome" | "reason" | "orderedAt"],
  Fact<"serviceAborted">["streamId" | "reason"],
  Fact<"serviceEnded" | "orderFailed" | "scriptEnded">["clientId"],
  Fact<"blockPlayed">["streamId" | "block" | "bits"],
  Fact<"pictureStarted">["orderedAt"],
  Fact<"stalled">["stall"],
  Fact<"buffer">["fillBits"],
  Fact<"fifo">["fillBits" | "sizeBits"],
  Fact<"overflow" | "blockRecorded" | "blockLost" | "discarded">["streamId" | "bits"],
  Fact<"feedback" | "starved">["streamId"],
  Fact<"staged">["waited"],
  Fact<"reservations">["streams" | "memoryBits"],
  Fact<"children">["count"],
  Fact<"round">["index" | "requests" | "bits" | "need" | "overloaded"],
  Fact<"access">["medium" | "write" | "bits" | "busy" | "failed"],
  Fact<"health">["health"],
  Fact<"appFinished">["name" | "startedAt" | "bits" | "failed"],
  Fact<"copy">["film" | "to" | "outcome"],
  Fact<"work">["arrivedAt" | "busy" | "bits" | "servers"],
  Fact<"count">["name" | "amount"],
  Fact<"evicted">["film"],
];

const simulating: studiosim.SimulateOptions = { ...common, policies, watch, reference: true, out: "results" };
const planning: studiosim.PlanOptions = { ...common, policies, verify: true, streams: 3, codecs: true };
const sweeping: studiosim.SweepOptions = { ...common, jobs: 2, out: "study" };
for (const source of sources) {
  const run: studiosim.RunResult = await simulate(source, simulating);
  const planned: studiosim.PlanResult = await plan(source, planning);
  const study: studiosim.SweepResult = await sweep(source, sweeping);
  [run, await simulate(source)] satisfies Released.RunResult[];
  [planned, await plan(source)] satisfies Released.PlanResult[];
  [study, await sweep(source)] satisfies Released.SweepResult[];
}

export const term = (given: Released.Term): studiosim.Term => given;
export const distribution = (given: Released.Distribution): studiosim.Distribution => given;
export const demand = (given: Released.RoundDemand): number => overloadProbability(given);
export const message = (given: Released.Message): studiosim.Message => given;

const film = new Film("a", 1e9, [1, 2]).renamed("b");
const sizes = { kind: "listed", bits: [1] } as const;
Film.of({ name: "a", frameRate: 25, framesPerBlock: 25, sizes }, Math.random) satisfies studiosim.Film;
[film.blocks, film.bits, film.peakBlockBits, film.bitsBefore(1), film.bitsOf(0, 2), ...film.sizesOf(0, 2)] satisfies number[];

new InputError([{ place: { file: "a.ini", line: 1 }, what: "wrong", advice: "fix it" }]).problems satisfies readonly {
  place: { file: string; line?: number };
  what: string;
  advice: string;
}[];

const world: studiosim.World = new RecordingWorld();
world.send("Somewhere", { type: "PING", streamId: world.newStreamId() }, world.now() + world.random("delay")());
world.alarm({ type: "WAKE", streamId: 0 }).set(1);
world.observe({ kind: "count", name: "mine", amount: 1 });

const rounds = alone(machines.diskRounds, { diskRound: defaults().server.diskRound });
rounds.advance(1e9) satisfies { type: string; to: string; at: number }[];
rounds.world.observed satisfies studiosim.Observation[];
