import type { ParameterGroup } from "../../../machines/core/parameter.ts";
import type { Configuration } from "../../scenario/configuration/configuration.ts";
import { allParameters, filmParameters } from "../../scenario/parameters.ts";
import { streamParameters } from "../../scenario/read-streams.ts";
import { otherNodeParameters } from "../../scenario/storage/node-names.ts";
import type { Field, Form } from "../../views/workbench/protocol.ts";

/** The fields that each form shows at once. The rest of its family are folded away. */
const FIRST = {
  streams: ["count", "mode", "codec", "format", "bitRate", "film", "audio", "retention"],
  film: ["source", "tracks"],
  storage: ["disk.preset", "disk.fio", "volume.raid", "volume.disks", "volume.controller", "volume.spares"],
  network: ["rate", "transfer"],
  target: ["failedDrives", "glitchInterval", "startup", "space"],
};

/** Setting a field takes out those that cannot go with it. */
const DISPLACES: Readonly<Record<string, readonly string[]>> = {
  codec: ["bitRate", "film"],
  bitRate: ["codec", "film"],
  film: ["codec", "bitRate", "format", "audio"],
  "disk.preset": ["disk.fio", "disk.type", "disk.spec"],
  "disk.fio": ["disk.preset", "disk.type", "disk.spec"],
};

const WORDS: Readonly<Record<string, string>> = {
  "disk.preset": "Drive",
  "disk.fio": "fio results",
  "volume.raid": "RAID level",
  "volume.disks": "Drives",
  rate: "Link rate",
  OsServiceRound: "Disk round",
};

function labelOf(rest: string): string {
  const words = rest
    .replace(/^volume\.(?=controller$|spares)/, "")
    .replace(/\.|(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase();
  return WORDS[rest] ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** The forms for a scenario's own streams, films and storage nodes, made from the declarations of their parameters. */
export function formsFor(configuration: Configuration): Form[] {
  function formOf(
    title: string,
    family: string,
    first: readonly string[],
    member?: string,
    isPart = (_rest: string) => true,
  ): Form {
    const written = (key: string) =>
      key.replace("NAME", () => (/^[\p{L}\d_-]+$/u.test(member ?? "") ? `${member}` : JSON.stringify(member)));
    const fields = allParameters.flatMap((parameter) => {
      const { key, aliases = [], help, kind, choices } = parameter;
      const rest = key.slice(family.length);
      if (!key.startsWith(family) || !isPart(rest)) return [];
      const rule = configuration.ruleFor(parameter, member);
      const field: Field = {
        names: [written(key), ...aliases, ...(rule && !rule.isPattern ? [rule.entry.key] : [])],
        label: labelOf(rest),
        help,
        kind,
        choices: kind === "flag" ? ["true", "false"] : choices,
        otherwise: rule?.isPattern ? rule.entry.value : (parameter.default ?? parameter.unset ?? ""),
        displaces: (DISPLACES[rest] ?? []).map((other) => written(family + other)),
      };
      return { field, rank: first.indexOf(rest) };
    });
    return {
      title,
      prefix: member === undefined ? undefined : written(family),
      fields: fields
        .filter(({ rank }) => rank >= 0)
        .sort((a, b) => a.rank - b.rank)
        .map(({ field }) => field),
      more: fields.filter(({ rank }) => rank < 0).map(({ field }) => field),
    };
  }
  const membersOf = (group: ParameterGroup) => configuration.namesIn(group).map(({ name }) => name);
  const nodes = membersOf(otherNodeParameters);
  const isStorage = (rest: string) => /^(?:disk|volume|fs|link)\./.test(rest);
  return [
    ...membersOf(streamParameters).map((name) => formOf(`Streams: ${name}`, "Streams.NAME.", FIRST.streams, name)),
    ...membersOf(filmParameters).map((name) => formOf(`Film: ${name}`, "Film.NAME.", FIRST.film, name)),

    ...nodes.map((name) => formOf(`Storage: ${name}`, "Node.NAME.", FIRST.storage, name, isStorage)),
    formOf(nodes.length > 0 ? "Storage in the server" : "Storage", "Server.", FIRST.storage, undefined, isStorage),
    formOf("Network", "Network.", FIRST.network),
    formOf("Targets", "Target.", FIRST.target),
    formOf("Server", "Server.", ["OsServiceRound", "memory"], undefined, (rest) => !isStorage(rest)),
  ];
}
