import { hostsOf } from "../../machines/studio.ts";
import { sum, type watch } from "./support.ts";

/** What must hold of any run in which every client disconnects. Gives the promises that this one broke. */
export function brokenInvariants({
  simulation,
  result,
  services,
  messages,
  facts,
}: Awaited<ReturnType<typeof watch>>): string[] {
  const { server } = result;
  const { kernel, studio } = simulation;
  const bitsIn = (items) => sum(items.map(({ bits }) => bits));
  const inMode = (mode: string) => services.filter((service) => service.mode === mode);
  const lostBits = sum(inMode("record").map((service) => service.lostBits));
  const leftovers = hostsOf(studio)
    .flatMap(({ components }) => components)
    .filter(({ address }) => Object.keys(kernel.actorAt(address).getSnapshot().children).length > 0);
  const { admission, errorProbability, gctlLead } = studio.settings.server;
  const hasStorageNetwork = messages("IO_REQUST").length > 0;
  const hasFreeCpu = studio.settings.cpu.perMessage === 0;
  const hasPlainWay =
    studio.settings.network.type === "ideal" &&
    hasFreeCpu &&
    studio.faults.length === 0 &&
    studio.viewerOf(0).size === undefined;
  const calm = server.overloadedRounds === 0;

  const invariants = {
    "what the disk read was played, discarded or archived":
      server.disk.readBits === bitsIn(messages("MEMCLT_DATPLA")) + server.discardedBits + server.tape.writtenBits,
    "what the disk wrote was recorded or came from tape":
      server.disk.writtenBits + server.unwrittenBits === bitsIn(inMode("record")) - lostBits + server.tape.readBits,
    "every block that left a FIFO reached its client or was counted as lost":
      bitsIn(messages("MEMCLT_DATPLA")) === bitsIn(inMode("play")) + bitsIn(facts("blockLost")) - lostBits,
    "no playout buffer passes its size": facts("buffer").every(
      ({ fillBits }) => fillBits >= 0 && fillBits <= (studio.viewerOf(0).size ?? Infinity),
    ),
    "no FIFO passes its size": facts("fifo").every(({ fillBits, sizeBits }) => fillBits >= 0 && fillBits <= sizeBits),
    "the FIFOs fit into memory": server.peakMemoryBits <= (studio.settings.server.memory ?? Infinity),
    "without an overloaded round no block is late or lost":
      !calm || !hasPlainWay || (server.lateBlocks <= server.starvedBlocks && lostBits === 0),
    "only a shortened lead starves a client": server.starvedBlocks === 0 || gctlLead !== undefined,
    "at no risk no round of the simple disk is overloaded":
      calm ||
      hasStorageNetwork ||
      !hasFreeCpu ||
      !(admission === "deterministic" || (admission === "statistical" && errorProbability === 0)),
    "every script ends": facts("scriptEnded").length === studio.clients.length,
    "no child is left": leftovers.length === 0 && server.openStreams === 0,
    "no timer is left": kernel.scheduler.pending === 0,
    "no reservation is left": server.reservedStreams === 0,
    "no figure is NaN": !JSON.stringify(result, (_, value) => (Number.isNaN(value) ? "NaN" : value)).includes('"NaN"'),
  };
  return Object.entries(invariants).flatMap(([promise, holds]) => (holds ? [] : [promise]));
}
