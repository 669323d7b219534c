import seedrandom from "seedrandom";

/** Each name has its own stream, so what one component draws never changes what another does. */
export const randomStream = (seed: number, name: string): (() => number) => seedrandom(`${seed}\0${name}\0`);
