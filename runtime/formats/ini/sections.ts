import { type Place, refuse } from "../../support/problem.ts";
import { unquote } from "../../support/quotes.ts";
import { foldCase, nearest, quote } from "../../support/wording.ts";
import { GENERAL, sectionName } from "./lines.ts";
import { isOmnetSection } from "./omnet-options.ts";
import type { Entry, Passage } from "./syntax.ts";

export interface Section {
  readonly name: string;
  readonly entries: readonly Entry[];
}

export interface IniFile {
  readonly sections: readonly Section[];
  /** In OMNeT++ 2.x a single `*` crosses dots. */
  readonly dialect: "2.x" | "6";
}

const MAX_EXTENDS_DEPTH = 16;

/** Merges the passages that belong to one section. */
export function gatherSections(passages: readonly Passage[]): IniFile {
  const sections = new Map<string, { name: string; entries: Entry[] }>();
  for (const { heading, entries } of passages.filter(({ heading }) => !isOmnetSection(heading))) {
    const name = sectionName(heading);
    const section = sections.get(foldCase(name)) ?? { name, entries: [] };
    for (const entry of entries) section.entries.push(entry);
    sections.set(foldCase(name), section);
  }
  return { sections: [...sections.values()], dialect: passages.some(isOldDialect) ? "2.x" : "6" };
}

const isOldDialect = ({ heading, entries }: Passage): boolean =>
  /^(parameters|run ?\d+)$/i.test(heading) || entries.some(({ key }) => /^random-seed$/i.test(key));

/** The chosen section, then those it extends in C3 order, then the general one. */
export function searchOrder({ sections }: IniFile, config: string = GENERAL): Section[] {
  const orders = new Map<Section, Section[]>();

  function orderFrom(name: string, place: Place, derived: readonly Section[]): Section[] {
    const section = findSection(sections, name, place);
    if (derived.includes(section)) refuse(place, `[${section.name}] extends itself`, "remove it from this list");
    if (derived.length > MAX_EXTENDS_DEPTH) refuse(place, "sections extend more than 16 deep", "flatten them");
    const order = orders.get(section) ?? [section, ...inC3Order(basesOf(section, [...derived, section]))];
    orders.set(section, order);
    return order;
  }

  function basesOf(section: Section, derived: readonly Section[]): Section[][] {
    const list = section.entries.find(({ key }) => /^extends$/i.test(key));
    if (list === undefined) return [];
    if (section.name === GENERAL) refuse(list.place, "[General] cannot extend a section", "use --config to choose one");
    return unquote(list.value)
      .split(",")
      .map((name) => orderFrom(name.trim(), list.place, derived));
  }

  const place = { file: "--config" };
  return lastOfEach([...orderFrom(config, place, []), ...orderFrom(GENERAL, place, [])]);
}

function findSection(sections: readonly Section[], name: string, place: Place): Section {
  const wanted = foldCase(sectionName(name));
  const section = sections.find((section) => foldCase(section.name) === wanted);
  if (section !== undefined) return section;
  const names = sections.map((section) => section.name);
  const meant = nearest(name, names);
  return refuse(
    place,
    `there is no section ${quote(name)}`,
    meant ? `did you mean ${meant}?` : `choose from ${names.join(", ")}`,
  );
}

/** Merges the bases' own orders. Where they contradict each other, each section still comes before its bases. */
function inC3Order(orders: readonly (readonly Section[])[]): Section[] {
  const merged: Section[] = [];
  let lists = [...orders, orders.flatMap((order) => order.slice(0, 1))]
    .map(lastOfEach)
    .filter((list) => list.length > 0);
  while (lists.length > 0) {
    const next = lists.map(([head]) => head as Section).find((head) => lists.every((list) => list.indexOf(head) <= 0));
    if (!next) return lastOfEach(orders.flat());
    merged.push(next);
    lists = lists.map((list) => list.filter((section) => section !== next)).filter((list) => list.length > 0);
  }
  return merged;
}

const lastOfEach = <Item>(items: readonly Item[]): Item[] => [...new Set(items.toReversed())].reverse();
