import type { Recording, SystemPart } from "../report/data.ts";

/** What the page's buttons and the terminal's keys can ask for. */
export const CONTROLS = ["pause", "resume", "step", "slower", "faster"] as const;

export type Control = (typeof CONTROLS)[number];

/** The relay sends this between Stately's inspection events. */
export interface Status {
  readonly type: "studiosim.status";
  readonly phase: "waiting" | "running" | "paused" | "ended";
  readonly seconds: number;
  readonly speed: number;
  readonly messages: number;
}

/** A run as it stands, with its latest steps. Each statechart is sent once. */
export interface Frame extends Pick<Recording, "names" | "hosts" | "charts" | "window"> {
  readonly type: "frame";
  readonly status: Status;
  readonly system: readonly SystemPart[];
  /** The volume that holds the films. Absent for the simple disk. */
  readonly volume?: { readonly address: string; readonly state: string; readonly hasDriveToFail: boolean };
  /** Once the run has ended. */
  readonly verdict?: string;
}
