import { describePlace, type Place, refuse } from "../../support/problem.ts";
import { unquote } from "../../support/quotes.ts";
import { nearest, quote } from "../../support/wording.ts";
import type { Constraint } from "./constraint.ts";
import { placeholdersIn, REPETITION } from "./placeholders.ts";
import type { Entry } from "./syntax.ts";
import { readValues, splitOutside } from "./value-lists.ts";

export interface Variable {
  readonly name: string;
  readonly place: Place;
  readonly values: readonly string[];
  /** The variable whose steps it takes: itself, unless it is in lockstep. */
  readonly leader: string;
}

interface Mention {
  readonly name: string;
  readonly place: Place;
}

interface Definition extends Mention {
  readonly list: string;
  readonly follows: string | undefined;
  readonly isShadowed: boolean;
}

const isOption = ({ place }: Mention): boolean => place.line === undefined;

/** The variables in use, outermost first: those of the file in the order of search, then those of `--set`. */
export function readVariables(
  entries: readonly Entry[],
  shadowed: Set<Entry>,
  ofRun: Readonly<Record<string, string>>,
  constraint?: Constraint,
): Variable[] {
  const definitions = definitionsIn(entries, shadowed);

  function definitionOf({ name, place }: Mention): Definition {
    const meant = nearest(name, definitions.keys());
    const advice = meant ? `did you mean ${meant}?` : `define it as \${${name}=1,2,3}`;
    return definitions.get(name) ?? refuse(place, `the variable ${name} is not defined`, advice);
  }

  function leaderOf(definition: Definition): Definition {
    const chain = new Set([definition]);
    let leader = definition;
    while (leader.follows !== undefined) {
      leader = definitionOf({ name: leader.follows, place: leader.place });
      if (chain.has(leader)) refuse(leader.place, `${leader.name} moves with itself`, "remove one !");
      chain.add(leader);
    }
    return leader;
  }

  const mentions = [
    ...entries
      .filter((entry) => !shadowed.has(entry))
      .flatMap((entry) => placeholdersIn(entry).map(({ name }) => ({ name, place: entry.place })))
      .filter(({ name }) => !Object.hasOwn(ofRun, name)),
    ...(constraint?.names.map((name) => ({ name, place: constraint.place })) ?? []),
  ];
  const used = new Set(mentions.map(definitionOf).flatMap((definition) => [definition, leaderOf(definition)]));
  const inOrder = [...definitions.values()].filter((definition) => used.has(definition));

  return [...inOrder.filter((each) => !isOption(each)), ...inOrder.filter(isOption)].map((definition) => {
    const { name, place, list } = definition;
    const leader = leaderOf(definition);
    const values = readValues(list, place);
    const steps = leader === definition ? values.length : readValues(leader.list, leader.place).length;
    if (values.length !== steps)
      refuse(place, `${name} has ${values.length} values, but ${leader.name} has ${steps}`, "give both as many");
    return { name, place, values, leader: leader.name };
  });
}

/** A definition in `--set` replaces the file's. One in an overridden entry counts only where there is no other. */
function definitionsIn(entries: readonly Entry[], shadowed: Set<Entry>): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  const options = entries.filter(({ place }) => place.line === undefined);
  for (const entry of [...options.toReversed(), ...entries.slice(options.length)]) {
    for (const { name, definition } of placeholdersIn(entry)) {
      if (definition === undefined) continue;
      const { place } = entry;
      if (name === REPETITION) refuse(place, `${REPETITION} is counted by repeat`, "choose another name");
      const [list = "", ...leaders] = splitOutside(definition, "!");
      const follows = leaders.length > 0 ? leaders.join("!") : undefined;
      const later = { name, place, list, follows, isShadowed: shadowed.has(entry) };
      const earlier = definitions.get(name);
      if (earlier === undefined || (earlier.isShadowed && !later.isShadowed)) definitions.set(name, later);
      else if (!later.isShadowed && isOption(earlier) === isOption(later))
        refuse(place, `${name} is already defined at ${describePlace(earlier.place)}`, `write \${${name}} to use it`);
    }
  }
  return definitions;
}

/** The loops from the outermost on, the repetitions' among them. Those that the option leaves out go at its `*`, or last. */
export function nestingOrder(variables: readonly Variable[], option: Entry | undefined): string[] {
  const loops = [...variables.filter(({ name, leader }) => name === leader).map(({ name }) => name), REPETITION];
  if (!option) return loops;
  const named = unquote(option.value)
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((written) => {
      const name = written.replace(/^\$\{?|\}$/g, "");
      const loop = variables.find((variable) => variable.name === name)?.leader ?? name;
      if (loop === "*" || loops.includes(loop)) return loop;
      return refuse(
        option.place,
        `${quote(written)} is no variable of the study`,
        `choose from ${[...loops, "*"].join(", ")}`,
      );
    });
  const rest = loops.filter((name) => !named.includes(name));
  return [...new Set([...named, "*"].flatMap((name) => (name === "*" ? rest : name)))];
}
