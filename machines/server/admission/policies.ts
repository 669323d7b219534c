import { statistical } from "./statistical.ts";

export const admissionPolicies = { statistical };
