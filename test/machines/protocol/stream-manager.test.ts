import { describe, expect, it } from "vitest";
import type { AnyStateMachine } from "xstate";
import { directConnections } from "../../../machines/network/network.ts";
import { NO_STREAM } from "../../../machines/protocol/message.ts";
import { childId } from "../../../machines/protocol/stream-manager.ts";
import { clientManager } from "../../../machines/server/client/manager.ts";
import { deviceManager } from "../../../machines/server/device/manager.ts";
import { Catalogue } from "../../../machines/server/directory/catalogue.ts";
import { directoryManager } from "../../../machines/server/directory/manager.ts";
import { memoryManager } from "../../../machines/server/memory/manager.ts";
import { networkManager } from "../../../machines/server/network/manager.ts";
import { operatingSystem } from "../../../machines/server/os/manager.ts";
import { simpleTape } from "../../../machines/storage/tape/simple-tape.ts";
import { alone } from "../../../runtime/kernel/alone.ts";
import { clip, settings, start, UNHANDLED } from "../support.ts";

const catalogue = new Catalogue([], { diskBits: Infinity, tapeBits: Infinity });
/** Whatever any of the managers, or any of their messages, needs. */
const input = { ...settings, network: directConnections(settings.network.delay), catalogue, films: new Map() };
const fields = { clientId: 0, name: "clip", pace: 1 };

const managers: [name: string, machine: AnyStateMachine, open: string, ask: string, close: string[]][] = [
  ["network manager", networkManager, "NWKNWK_CRTSTR", "CLTNWK_ENDPLA", ["CLT_DSCREQ", "CLTNWK_DLTSTR"]],
  ["client manager", clientManager, "NWKCLT_CRTSTR", "NWKCLT_CMDSTP", ["NWKCLT_DLTSTR"]],
  ["directory manager", directoryManager, "CLTDIR_CRTSTR", "CLTDIR_GETINF", ["CLTDIR_DLTSTR"]],
  ["device manager", deviceManager, "DIRDEV_CRTSTR", "DIRDEV_RESSTR", ["DIRDEV_DLTSTR"]],
  ["memory manager", memoryManager, "CLTMEM_CRTSTR", "CLTMEM_GETSTA", ["CLTMEM_DLTSTR"]],
  ["operating system", operatingSystem, "OS_CRTSTR", "OS_GETINF", ["OS_DLTSTR"]],
];

describe.each(managers)("the %s", (_, machine, open, ask, close) => {
  function withTwoStreams() {
    const manager = start(machine, input);
    const tell = (streamId: number, ...types: string[]) =>
      manager.send(...types.map((type) => ({ ...fields, type, streamId })));
    tell(1, open);
    tell(2, open);
    return { ...manager, tell, children: () => Object.keys(manager.snapshot().children) };
  }

  it("spawns one child per STREAM_ID, and routes by it", () => {
    const { tell, children } = withTwoStreams();
    expect(children()).toEqual([childId(1), childId(2)]);
    expect(tell(2, ask)).toMatchObject([{ streamId: 2 }]);
    expect(tell(1, ask)).toMatchObject([{ streamId: 1 }]);
  });

  it("removes each finished child, and is idle after the last", () => {
    const { tell, children, snapshot, seen } = withTwoStreams();
    tell(1, ...close);
    expect(children()).toEqual([childId(2)]);
    tell(2, ...close);
    expect(children()).toEqual([]);
    expect(snapshot().value).toBe("idle");
    expect(seen("children")).toMatchObject([1, 2, 1, 0].map((count) => ({ count })));
  });

  it("fails on a message for a stream that was never opened", () => {
    expect(() => alone(memoryManager, {}).send({ type: "CLTMEM_GETSTA", streamId: 9 })).toThrow("no state handles");
  });

  it("ignores a closed stream, while others are open and after", () => {
    const { tell } = withTwoStreams();
    expect(tell(1, ...close, ask)).toEqual([]);
    expect(tell(2, ...close, ask)).toEqual([]);
  });

  it("passes on the fault of a child that gets an unexpected message", () => {
    expect(() => withTwoStreams().tell(1, "NONSENSE")).toThrow(UNHANDLED);
  });

  it("fails when a stream is opened twice", () => {
    expect(() => withTwoStreams().tell(1, open)).toThrow(UNHANDLED);
  });

  it("fails on an internal message that names no stream", () => {
    expect(() => start(machine, input).send({ type: ask, streamId: NO_STREAM })).toThrow("no stream");
  });
});

describe("the opening message chooses the child", () => {
  it.each([
    ["DIRDIR_CRTCPY", directoryManager, "directoryCopy"],
    ["DIRDEV_ARCDSC", deviceManager, "deviceCopy"],
    ["DIRDEV_DSCARC", deviceManager, "deviceCopy"],
    ["OSTAP_FILOPN", simpleTape, "tapeStream"],
  ])("%s", (type, machine: AnyStateMachine, child) => {
    const manager = start(machine, input);
    manager.send({ ...fields, type, streamId: 1, film: clip, to: "disk" });
    expect(manager.snapshot().children[childId(1)].getSnapshot().machine.id).toBe(child);
  });
});
