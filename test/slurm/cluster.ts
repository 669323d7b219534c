import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PROGRAMS = ["munged", "slurmctld", "slurmd", "sbatch", "scancel", "sinfo", "squeue"];
const PATH = [process.env.PATH, "/usr/sbin"].join(delimiter);

export const missingPrograms = () =>
  PROGRAMS.filter((name) => !PATH.split(delimiter).some((folder) => existsSync(join(folder, name))));

/** A Slurm of one node on loopback, which keeps all that it has in one folder. */
export class Cluster {
  readonly env: NodeJS.ProcessEnv;
  private readonly folder: string;
  private readonly daemons: ChildProcess[] = [];

  constructor(folder: string) {
    this.folder = folder;
    const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SCANCEL|SQUEUE)_/.test(name));
    this.env = { ...Object.fromEntries(inherited), PATH, SLURM_CONF: join(folder, "slurm.conf") };
  }

  async start(): Promise<void> {
    const at = (name: string) => join(this.folder, name);
    for (const name of ["state", "spool"]) mkdirSync(at(name), { recursive: true });
    writeFileSync(at("munge.key"), randomBytes(128), { mode: 0o600 });
    writeFileSync(at("slurm.conf"), configuration(this.folder, await freePorts(2)));
    const files = ["pid", "seed"].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
    this.launch("munged", "--foreground", `--key-file=${at("munge.key")}`, `--socket=${at("munge.socket")}`, ...files);
    await this.until("munged listens", () => existsSync(at("munge.socket")));
    this.launch("slurmctld", "-D");
    this.launch("slurmd", "-D", "-N", "node");
    await this.until("the node is idle", () => this.ask("sinfo", "--noheader", "--format=%t") === "idle");
  }

  async stop(): Promise<void> {
    if (this.daemons.length === 3) {
      this.ask("scancel", "--partition=main");
      // A task's slurmstepd lingers if the daemons go first.
      await this.until("the queue is empty", () => this.jobs().length === 0, 3).catch(() => {});
    }
    const running = this.daemons.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null);
    const ended = running.map((daemon) => once(daemon, "exit"));
    this.kill();
    await Promise.all(ended);
  }

  kill(): void {
    for (const daemon of this.daemons) daemon.kill("SIGKILL");
  }

  /** The names of the jobs that wait or run. */
  jobs = () => this.ask("squeue", "--noheader", "--format=%j").split("\n").filter(Boolean);

  async until(what: string, holds: () => boolean, seconds = 15): Promise<void> {
    const deadline = Date.now() + 1000 * seconds;
    while (!holds()) {
      if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}\n${readFileSync(this.log(), "utf8")}`);
      await sleep(100);
    }
  }

  private log = () => join(this.folder, "daemons.log");

  private ask(program: string, ...args: string[]): string {
    return spawnSync(program, args, { env: this.env, encoding: "utf8", timeout: 3000 }).stdout.trim();
  }

  private launch(program: string, ...args: string[]): void {
    const log = openSync(this.log(), "a");
    this.daemons.push(spawn(program, args, { env: this.env, stdio: ["ignore", log, log], detached: true }));
  }
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

const configuration = (folder: string, [controllerPort, nodePort]: number[]) => `
ClusterName=studiosim
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
# sbatch --wait polls ever more slowly, unless finished jobs are forgotten this soon.
MinJobAge=5
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=6
PartitionName=main Nodes=node Default=YES State=UP
`;
