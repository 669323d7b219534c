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
