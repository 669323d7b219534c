import type { Theme } from "./chance.ts";

export function arrivalLines({ pick, sometimes }: Theme): string[] {
  return [
    `Workload.interarrival = ${pick(4, 8)}\nWorkload.holding = ${pick(5, 15)}\nWorkload.zipf = ${pick(0, 1)}`,
    ...sometimes("Workload.holdingDistribution = fixed"),
    ...sometimes("Workload.recordShare = 0.4", 0.5),
    ...sometimes(
      `Workload.stopInterval = ${pick(2, 6)}\nWorkload.pause = ${pick(0, 1)}\nWorkload.windShare = 0.6\nWorkload.windDistance = 5`,
      0.6,
    ),
  ];
}

export function appLines({ pick, sometimes, happens }: Theme): string[] {
  if (!happens(0.12)) return [];
  return [
    `App.copy.size = ${pick(1, 2)}MB\nApp.copy.mode = ${pick("read", "write")}\nApp.copy.start = ${pick(0, 6)}`,
    `App.*.request = 256KiB\nApp.copy.file = ${pick("/copy", "/films/copy")}`,
    ...sometimes("App.check.size = 500kB\nApp.check.after = copy"),
  ];
}

export function cpuLines({ pick, sometimes, happens, isHealthy, runsOut }: Theme): string[] {
  const module = [
    `Module.db.script = db.xml\nModule.db.cpuFactor = ${isHealthy ? 0.1 : pick(1, 5, 40)}`,
    ...sometimes("Module.db.host = other\nHost.other.cores = 2", 0.2),
    ...sometimes(`Server.cpu.cores = ${pick(1, 2)}`),
    "Server.cpu.quantum = 100ms",
  ];
  return [
    ...sometimes(`Server.cpu.perMessage = ${isHealthy ? 0.01 : pick(0.01, 2, 15)}ms`, 0.15),
    ...sometimes(`Server.cpu.perBit = ${isHealthy ? 1e-10 : pick(1e-9, 1e-7, runsOut ? 2e-7 : 1e-5)}`, 0.1),
    ...(happens(0.12) ? module : []),
  ];
}

/** Its searches come to an end, so that a run can. */
export const MODULE = `<MDLScript Name="Database" Threads="4">
  <OnMessage Message="$Begin"><Create Message="Tick" Hop="20"/></OnMessage>
  <OnMessage Message="Tick"><Delay Wait="1000" PDF="$Exp"/><Forward/><Create Message="Search" NewSession="true"/></OnMessage>
  <OnMessage Message="Search"><Delay CPU="40" Wait="5" PDF="$Gamma"/></OnMessage>
  <OnMessage Message="CLT_CMDPLA"><Delay CPU="5"/><Record/></OnMessage>
</MDLScript>`;
