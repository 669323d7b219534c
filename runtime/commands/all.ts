/** Every command. A row here puts it on the command line, and into the library under this name. */
export { buffer } from "./buffer/command.ts";
export { calibrate } from "./calibrate/command.ts";
export { check } from "./check/command.ts";
export { drill } from "./drill/command.ts";
export { importFilm } from "./import/command.ts";
export { init } from "./init/command.ts";
export { mac } from "./mac/command.ts";
export { statecharts } from "./machines/command.ts";
export { mdl } from "./mdl/command.ts";
export { plan } from "./plan/command.ts";
export { presets } from "./presets/command.ts";
export { replay } from "./replay/command.ts";
export { simulate } from "./run/command.ts";
export { size } from "./size/command.ts";
export { sweep } from "./sweep/command.ts";
export { ui } from "./ui/command.ts";
