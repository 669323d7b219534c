import type { AdmissionMethod } from "./method.ts";
import { statistical } from "./statistical.ts";

/** Admits while viewers and recordings meet the glitch target. It lets rounds be overloaded, as long as buffers hide that. */
export const buffered: AdmissionMethod = {
  title: "Buffered",
  basis: "scenes and deadlines",
  // For the shared medium, which has deadlines and miss rates of its own.
  admits: statistical.admits,
  countsGlitches: true,
};
