const OWN_SECTIONS = /^(cmdenv|tkenv|qtenv|outvectors|displaystrings|machines|slaves|partitioning)$/i;

const OWN_OPTIONS = new RegExp(
  `^(${[
    "network|description|extends|abstract|user-interface|ned-path|image-path|load-libs|preload-ned-files",
    "(cmdenv|tkenv|qtenv|eventlog|parsim|output|debug|debugger)-[\\w-]+",
    "result-dir|snapshot-file|record-eventlog|fname-append-host|(experiment|measurement|replication)-label",
    "ini-warnings|warnings|print-undisposed|check-signals|pause-in-sendmsg|total-stack(-kb)?|distributed",
    "(cpu|real)-time-limit|simtime-(resolution|scale)|num-rngs|rng-class|(.*\\.)?rng-\\d+|runnumber-width",
    "(.*\\.)?((vector|scalar|statistic|param|bin)-recording|result-recording-modes|cmdenv-[\\w-]+)",
  ].join("|")})$`,
  "i",
);

/** OMNeT++'s own sections and options steer its interface and its output, and say nothing about the model. */
export const isOmnetSection = (heading: string): boolean => OWN_SECTIONS.test(heading);

export const isOmnetOption = (key: string): boolean => OWN_OPTIONS.test(key);

export const isStudyOption = (key: string): boolean => /^(repeat|constraint|iteration-nesting-order)$/i.test(key);
