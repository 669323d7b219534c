import { describe, expect, it } from "vitest";
import { OS } from "../../../machines/protocol/addresses.ts";
import { simpleTape, tapeStream } from "../../../machines/storage/tape/simple-tape.ts";
import { accessOf, s, settings, start, UNHANDLED } from "../support.ts";

const { tape } = settings;
const request = (offset: number) => ({ type: "OSTAP_ACCESS", access: accessOf({ offset }) }) as const;
const mounted = () => start(tapeStream, { tape, pace: s(0.5) });

describe("the simple tape", () => {
  it("takes 3 s to reach a film, and then serves in order at the copy's pace", () => {
    const { send, wait } = mounted();
    send(request(0), request(10));
    expect(wait(10)).toMatchObject([
      { type: "TAPOS_ACCESS", to: OS, at: s(3.5), access: { offset: 0 } },
      { type: "TAPOS_ACCESS", to: OS, at: s(4), access: { offset: 10 } },
    ]);
    send(request(20));
    expect(wait(10)).toMatchObject([{ at: s(10.5) }]);
  });

  it("runs copies side by side, and forgets each when it closes", () => {
    const { send, wait, snapshot } = start(simpleTape, { tape });
    for (const streamId of [1, 2])
      send({ type: "OSTAP_FILOPN", streamId, file: "clip", pace: s(streamId) }, { ...request(0), streamId });
    expect(wait(10)).toMatchObject([1, 2].map((streamId) => ({ streamId, at: s(3 + streamId) })));
    send({ type: "OSTAP_FILCLS", streamId: 1 }, { type: "OSTAP_FILCLS", streamId: 2 });
    expect(snapshot().children).toEqual({});
  });

  it("fails if it is closed in the middle of a transfer", () => {
    const { send, wait } = mounted();
    wait(3);
    expect(() => send(request(0), { type: "OSTAP_FILCLS" })).toThrow(UNHANDLED);
  });
});
