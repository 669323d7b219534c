import { sumOf } from "../../machines/core/sum.ts";
import { TIMED_OUT, VANISHED } from "../../machines/protocol/client-server.ts";
import { plural, showBytes, showCount, showSeconds } from "../support/show.ts";
import type { RunResult, ServiceResult } from "./result.ts";
import { VERDICTS } from "./result.ts";

type Facts = Omit<RunResult, "format" | "version" | "verdict" | "headline" | "warnings">;
/** Whether a service's first picture took longer than normal. */
type IsSlowStart = (clientId: number, service: ServiceResult) => boolean;
type Finding = string | false;

const MOST_FAULTS = 4;
const MOST_REASONS = 3;

const longest = (seconds: readonly number[]) => showSeconds(seconds.reduce((most, one) => Math.max(most, one), 0));
const distinct = (texts: readonly (string | null)[]) => [...new Set(texts)].slice(0, MOST_REASONS).join("; ");
const was = (count: number, noun: string) => plural(count, `${noun} was`, `${noun}s were`);

function failures({ clients, server, events, apps }: Facts, services: readonly ServiceResult[]): Finding[] {
  const aborted = services.filter(({ wasAborted }) => wasAborted);
  const idleTimeouts =
    server.timedOut - aborted.filter(({ reason }) => reason === TIMED_OUT || reason === VANISHED).length;
  const unanswered = clients.filter(({ unanswered }) => unanswered?.waitsFor === "server");
  const forbidden = clients.filter(
    ({ services }) =>
      services.length > 0 && services.every(({ outcome, wasAborted }) => outcome === "error" && !wasAborted),
  );
  const failedApps = Object.entries(apps).filter(([, { failed }]) => failed);
  const lostBits = server.unwrittenBits + server.lostCachedBits;
  const findings = [
    aborted.length > 0 &&
      `${showCount(aborted.length)} of ${plural(server.admitted, "stream")} ${aborted.length === 1 ? "was" : "were"} aborted (${distinct(aborted.map(({ reason }) => reason))})`,
    idleTimeouts > 0 && `${was(idleTimeouts, "connection")} timed out`,
    unanswered.length > 0 &&
      `${plural(unanswered.length, "client")} never got through to the server, in up to ${longest(unanswered.map((client) => client.unanswered?.seconds ?? 0))}`,
    forbidden.length > 0 &&
      `${plural(forbidden.length, "client")} got only errors (${distinct(forbidden.map(({ services }) => services[0]?.reason ?? null))})`,
    failedApps.length > 0 && `${plural(failedApps.length, "application")} could not read or write`,
    lostBits > 0 && `${showBytes(lostBits)} could not be stored`,
  ];
  const broken = new Map(
    events
      .filter(({ event }) => event === "broken")
      .toReversed()
      .map(({ component, seconds }) => [component, seconds]),
  );
  return [
    ...[...broken].map(([volume, seconds]) => `the volume ${volume} failed at ${showSeconds(seconds)}`),
    ...findings,
  ];
}

function glitches({ server }: Facts, services: readonly ServiceResult[]): Finding[] {
  const late = sumOf(services, ({ lateBlocks }) => lateBlocks);
  // A client that vanishes before it hears of its service loses blocks that belong to none.
  const lost = Math.max(
    sumOf(services, ({ lostBlocks, overflows }) => lostBlocks + overflows),
    server.glitches - server.lateBlocks,
  );
  const stalled = services.filter(({ stallSeconds }) => stallSeconds > 0);
  const stalls =
    stalled.length > 0
      ? `, which stalled ${plural(stalled.length, "stream")} for up to ${longest(stalled.map(({ stallSeconds }) => stallSeconds))}`
      : "";
  return [
    lost > 0 && `${was(lost, "block")} lost`,
    late > 0 && `${was(late, "block")} late${stalls}`,
    late + lost > 0 && server.glitches === 0 && "all during the warm-up",
  ];
}

function waits({ clients, partial, simulatedSeconds }: Facts, services: readonly ServiceResult[]): Finding[] {
  const [inVain = [], unrecorded = []] = ["play", "record"].map((wanted) =>
    services.filter(({ mode, waitedInVainSeconds }) => mode === wanted && waitedInVainSeconds > 0),
  );
  const forTape = inVain.some(({ stagingSeconds }) => stagingSeconds > 0) ? " for tape" : "";
  const held = clients.flatMap(({ unanswered }) => (unanswered && unanswered.waitsFor !== "server" ? unanswered : []));
  return [
    inVain.length > 0 &&
      `${plural(inVain.length, "stream")} got no picture, after waiting up to ${longest(inVain.map((one) => one.waitedInVainSeconds))}${forTape}`,
    unrecorded.length > 0 &&
      `${was(unrecorded.length, "recording")} given up, after waiting up to ${longest(unrecorded.map((one) => one.waitedInVainSeconds))} for the go-ahead`,
    held.length > 0 &&
      `${plural(held.length, "client")} had no answer yet, after waiting up to ${longest(held.map(({ seconds }) => seconds))} for ${distinct(held.map(({ waitsFor }) => (waitsFor === "tape" ? "tape" : "an earlier command")))}`,
    partial && `the run was interrupted at ${showSeconds(simulatedSeconds)}, so this is a partial result`,
  ];
}

/** What a reader should know, though it decides no verdict. */
function asides(
  { clients, server, faults, apps }: Facts,
  services: readonly ServiceResult[],
  isSlowStart: IsSlowStart,
): Finding[] {
  const slow = clients.flatMap(({ id, services }) =>
    services.flatMap((one) => (isSlowStart(id, one) ? (one.startupSeconds ?? []) : [])),
  );
  const starting = services.filter(
    (one) => one.outcome === "served" && one.startupSeconds === null && one.waitedInVainSeconds === 0,
  );
  const staged = services.filter(
    ({ stagingSeconds, waitedInVainSeconds }) => stagingSeconds > 0 && waitedInVainSeconds === 0,
  );
  const reasons = clients.flatMap(({ errors }) => errors.map(({ reason }) => reason));
  const unfinished = Object.values(apps).filter(({ finished }) => !finished);
  const struck = faults.slice(0, MOST_FAULTS).map(({ seconds, what }) => `at ${showSeconds(seconds)} ${what}`);
  const more = faults.length > MOST_FAULTS ? `; and ${showCount(faults.length - MOST_FAULTS)} more` : "";
  return [
    faults.length > 0 && `${faults.length === 1 ? "Fault" : "Faults"}: ${struck.join("; ")}${more}`,
    slow.length > 0 && `${plural(slow.length, "stream")} took up to ${longest(slow)} to start`,
    staged.length > 0 &&
      `${plural(staged.length, "stream")} waited up to ${longest(staged.map(({ stagingSeconds }) => stagingSeconds))} for tape`,
    starting.length > 0 && `${plural(starting.length, "stream")} ended during start-up, before any picture`,
    server.stuckCachedBits > 0 &&
      `${showBytes(server.stuckCachedBits)} is stuck in a write cache, since the storage has fallen behind`,
    server.errors > 0 && `${was(server.errors, "command")} not allowed (${distinct(reasons)})`,
    unfinished.length > 0 && `${plural(unfinished.length, "application")} did not finish`,
  ];
}

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const found = (findings: readonly Finding[]) => findings.filter((finding) => finding !== false);

/** The one place that judges a run. The verdict is that of the worst finding, with which the headline begins. */
export function judge(facts: Facts, isSlowStart: IsSlowStart): Pick<RunResult, "verdict" | "headline"> {
  const services = facts.clients.flatMap((client) => client.services);
  const { admitted, rejected } = facts.server;
  const findings = {
    failed: found(failures(facts, services)),
    glitches: found(glitches(facts, services)),
    incomplete: found(waits(facts, services)),
    refused: found([
      rejected > 0 && `admission turned away ${showCount(rejected)} of ${plural(admitted + rejected, "stream")}`,
    ]),
    ok: [],
  };
  const verdict = VERDICTS.find((one) => findings[one].length > 0) ?? "ok";
  const bad = VERDICTS.flatMap((one) => (findings[one].length > 0 ? findings[one].join(", and ") : []));
  const wasAnySeen = services.some(({ blocks, startupSeconds }) => blocks > 0 && startupSeconds !== null);
  const good = wasAnySeen ? "no block was late" : "no block was played or recorded";
  const sentences =
    verdict === "ok"
      ? [
          services.length > 0
            ? `${plural(admitted, "stream")} ${wasAnySeen ? "served" : "admitted"} and none refused; ${good}`
            : facts.clients.length > 0
              ? "No stream had begun when the run ended"
              : Object.keys(facts.apps).length > 0
                ? `${plural(Object.keys(facts.apps).length, "application")} ran, with no stream beside them`
                : "No client asked for a stream",
        ]
      : [`${capitalised(verdict)}: ${bad[0]}`, ...bad.slice(1), ...(verdict === "refused" ? [good] : [])];
  const headline = [...sentences, ...found(asides(facts, services, isSlowStart))]
    .map((sentence) => `${capitalised(sentence)}.`)
    .join(" ");
  return { verdict, headline };
}
