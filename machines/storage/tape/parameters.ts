import { choice, integer, namesIn, rate, type Settings, size, time } from "../../core/parameter.ts";
import { type TapeFigures, tapePresets } from "./presets.ts";

const unset = "the preset's";

const step = (name: string, help: string) => time(`Server.tape.${name}`, { unset, min: "0s", max: "1d", help });

export const tapeParameters = {
  type: choice("Server.tape.type", ["simple", "library"], { default: "simple", help: "The kind of archive" }),
  access: time("Server.tape.access", {
    default: "3s",
    min: "0s",
    help: "The time that the simple tape takes to reach a film",
  }),
  capacity: size("Server.tape.capacity", { unset: "unlimited", min: "0B", help: "The capacity of the tape archive" }),
  preset: choice("Server.tape.preset", namesIn(tapePresets), {
    default: "lto-9",
    help: "The drive whose figures a tape library takes, where they are not set",
  }),
  drives: integer("Server.tape.drives", { default: "2", min: "1", max: "1000", help: "The drives in a tape library" }),
  exchange: step("exchange", "The time that a library's robot takes to change a drive's cartridge"),
  load: step("load", "The time that a library's drive takes to thread a cartridge"),
  locate: step("locate", "The time that a library's drive takes to reach a film"),
  rewind: step("rewind", "The time that a library's drive takes to rewind a cartridge"),
  unload: step("unload", "The time that a library's drive takes to eject a cartridge"),
  rate: rate("Server.tape.rate", { unset, min: "1kbps", help: "The throughput of a library's drive" }),
  cartridge: size("Server.tape.cartridge", {
    unset,
    min: "1MB",
    help: "The capacity of one of a library's cartridges",
  }),
};

export type TapeSettings = Settings<typeof tapeParameters>;

/** The preset, with whatever the scenario sets in its place. */
export function tapeFigures(tape: TapeSettings): TapeFigures {
  const preset = tapePresets[tape.preset];
  return {
    exchange: tape.exchange ?? preset.exchange,
    load: tape.load ?? preset.load,
    locate: tape.locate ?? preset.locate,
    rewind: tape.rewind ?? preset.rewind,
    unload: tape.unload ?? preset.unload,
    rate: tape.rate ?? preset.rate,
    cartridgeBits: tape.cartridge ?? preset.cartridgeBits,
  };
}
