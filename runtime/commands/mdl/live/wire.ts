import { type History, type Letter, type Visit, visitsIn } from "../../../../machines/protocol/modules.ts";

/** One line of JSON a message. A longer line ends its connection. */
export const MOST_LINE_BYTES = 4 * 2 ** 20;
const MOST_NAME_LENGTH = 10_000;

export const encode = ({ history, hop, ...letter }: Letter): string =>
  `${JSON.stringify({ ...letter, hop: hop < Infinity ? hop : null, history: visitsIn(history) })}\n`;

function text(value: unknown): string {
  if (typeof value === "string" && value.length <= MOST_NAME_LENGTH) return value;
  throw new TypeError("not a name");
}

function count(value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw new TypeError("not a count");
}

const visitFrom = ({ message, module, host, service, cpu, wait }: Record<string, unknown>): Visit => ({
  message: text(message),
  module: text(module),
  host: text(host),
  service: count(service),
  cpu: count(cpu),
  wait: count(wait),
});

/** Takes only the fields of a message, each of its type. Anything else gives nothing. */
export function decode(line: string): Letter | undefined {
  try {
    const given: Record<string, unknown> = JSON.parse(line);
    let history: History | undefined;
    for (const visit of given.history as Record<string, unknown>[])
      history = { visit: visitFrom(visit), earlier: history };
    return {
      name: text(given.name),
      messageId: text(given.messageId),
      sessionId: text(given.sessionId),
      hop: given.hop === null ? Infinity : count(given.hop),
      fromModule: text(given.fromModule),
      fromHost: text(given.fromHost),
      history,
      freeSteps: count(given.freeSteps),
    };
  } catch {
    return undefined;
  }
}
