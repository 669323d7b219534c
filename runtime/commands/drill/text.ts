import { plural, showBytes, showCount, showNumber, showSeconds } from "../../support/show.ts";
import { textTable } from "../../views/terminal/text-table.ts";
import type { DrillResult } from "./result.ts";

function prediction({ predicted: { streams: most, fits }, measured, found }: DrillResult): string {
  const predicted = most === null ? "no limit" : plural(most, "stream");
  if (found)
    return `The plan predicts ${predicted}${most && found.streams ? `, which is ${showNumber(most / found.streams)} times that` : ""}.`;
  const agrees = fits === (measured.glitches === 0);
  return `The plan ${agrees ? "agrees" : fits ? "is too hopeful" : "is more cautious"}: it predicts ${predicted}.`;
}

export function drillVerdict(result: DrillResult): string {
  const {
    streams,
    measured: { glitches, blocks },
    found,
    durationSeconds,
  } = result;
  const time = showSeconds(durationSeconds);
  const played =
    glitches > 0
      ? `With ${plural(streams, "stream")}, ${showCount(glitches)} of ${plural(blocks, "block")} missed their deadlines in ${time}`
      : `${plural(streams, "stream")} played for ${time} without a glitch`;
  const limit =
    !found || glitches > 0
      ? ""
      : found.failedStreams === null
        ? ", and no more can be tried"
        : `, and ${showCount(found.failedStreams)} did not`;
  return `${played}${limit}. ${prediction(result)}`;
}

export function summariseDrill(result: DrillResult): string[] {
  const rows = result.trials
    .toSorted((a, b) => a.streams - b.streams)
    .map(({ streams, bitRate, blocks, glitches, leastSlackSeconds: slack }) => [
      showCount(streams),
      `${showBytes(bitRate)}/s`,
      showCount(blocks),
      showCount(glitches),
      `${slack < 0 ? "-" : ""}${showSeconds(Math.abs(slack))}`,
    ]);
  return [
    drillVerdict(result),
    "",
    ...textTable([["Streams", "Asked for", "Blocks", "Glitches", "Least slack"], ...rows]),
  ];
}
