import type { FilmSpec } from "../media/film-spec.ts";
import type { Nanos } from "../units.ts";

/** One line of a client's script. The next line is read once `hold` has passed. */
export type Command<Footage = FilmSpec> = { readonly hold: Nanos } & (
  | { readonly verb: "CONN_REQ" | "DISC_REQ" | "MS_STOP" | "MS_END" | "MS_WAIT" }
  | { readonly verb: "MS_PLAY"; readonly film: string }
  | { readonly verb: "MS_REC"; readonly footage: Footage }
  | { readonly verb: "MS_FORWARD" | "MS_REWIND"; readonly distance: Nanos }
);
