import { USES_TAPE, withChoice } from "../core/need.ts";
import { choice, namesIn, number, type Settings, size, time } from "../core/parameter.ts";
import { admissionMethods } from "./admission/methods.ts";
import type { AdmissionPolicy } from "./demand.ts";
import { type RetrievalPolicy, retrievalPolicies } from "./retrieval/policies.ts";

export const serverParameters = {
  errorProbability: number("Server.MsErrorProbability", {
    aliases: ["MsErrorProbability"],
    default: "0.01",
    min: "0",
    max: "1",
    help: "The overload target: the highest probability of an overloaded disk round that admission accepts",
  }),
  diskRound: time("Server.OsServiceRound", {
    aliases: ["OsServiceRound"],
    default: "1s",
    min: "1ms",
    max: "1h",
    help: "The length of a disk round",
  }),
  clientRound: time("ClientServiceRound", {
    aliases: ["Server.ClientServiceRound"],
    default: "1s",
    min: "1ms",
    max: "1h",
    help: "The least length of a stream's round, which is a whole number of blocks",
  }),
  copySpeed: number("Server.CopySpeed", {
    aliases: ["CopySpeed"],
    default: "5",
    min: "0.01",
    max: "10000",
    help: "The speed of a copy to or from tape, as a multiple of the play rate",
    needs: [USES_TAPE],
  }),
  admission: choice("Server.admission", namesIn(admissionMethods), {
    default: "statistical",
    help: "How the admission controller decides whether one more stream fits",
  }),
  retrieval: choice("Server.retrieval", namesIn(retrievalPolicies), {
    default: "ctl",
    help: "Constant time length (CTL) reads a client round's blocks at once; generalised CTL (GCTL) spreads them over the disk rounds that it spans",
  }),
  gctlLead: time("Server.gctl.lead", {
    unset: "what the film needs",
    min: "0s",
    max: "1h",
    help: "How much longer than under CTL a GCTL stream waits before it starts; too little can starve it",
    needs: [withChoice("Server.retrieval", "gctl")],
  }),
  memory: size("Server.memory", { unset: "unlimited", min: "1B", help: "The memory that all FIFOs share" }),
  fifoSize: size("Server.fifoSize", {
    unset: "what the stream needs",
    min: "1B",
    help: "The size of each client's FIFO; a stream that needs more is refused",
  }),
};

/** A library user's policies, which take the place of those that the scenario names. */
export interface OwnCapacityPolicies {
  readonly admission?: AdmissionPolicy;
  readonly retrieval?: RetrievalPolicy;
}

export type ServerSettings = Settings<typeof serverParameters> & { readonly own?: OwnCapacityPolicies };
