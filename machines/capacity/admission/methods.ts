import { namesIn } from "../../core/parameter.ts";
import { buffered } from "./buffered.ts";
import { deterministic } from "./deterministic.ts";
import { gaussian } from "./gaussian.ts";
import { meanRate } from "./mean-rate.ts";
import type { AdmissionMethod } from "./method.ts";
import { statistical } from "./statistical.ts";

const none: AdmissionMethod = {
  title: "None",
  basis: "nothing",
  admits: () => true,
  caveat: "admission is switched off",
};

/** `Server.admission` takes its choices from here, and `plan` its rows. */
export const admissionMethods = { deterministic, statistical, gaussian, mean: meanRate, buffered, none };

/** The methods that `plan` compares. */
export type Method = Exclude<keyof typeof admissionMethods, "none">;

export const METHODS = namesIn(admissionMethods).filter((name): name is Method => name !== "none");
