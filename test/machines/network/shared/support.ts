import { type Medium, sharedParameters } from "../../../../machines/network/shared/parameters.ts";
import { defaultSettings } from "../../../../runtime/scenario/configuration/settings.ts";

export const US = 1000;

const defaults = defaultSettings(sharedParameters);

type Changes = Partial<Omit<Medium, "tdm" | "rsv" | "cnt">> & {
  [Name in "tdm" | "rsv" | "cnt"]?: Partial<Medium[Name]>;
};

/** Unless changed: 8 nodes, frames of 1 ms, packets of 10,000 bits or 100 µs, and a token pass of 1 µs. */
export const mediumWith = ({ tdm, rsv, cnt, ...rest }: Changes = {}): Medium => ({
  ...defaults,
  rate: 1e8,
  delay: 0,
  ...rest,
  tdm: { ...defaults.tdm, ...tdm },
  rsv: { ...defaults.rsv, ...rsv },
  cnt: { ...defaults.cnt, ...cnt },
});
