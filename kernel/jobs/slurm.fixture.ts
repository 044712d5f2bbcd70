// For tests: a Slurm cluster of one node on loopback, with its own configuration, key and ports in a scratch folder.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, vi } from "vitest";
import { findExecutable } from "../lab/executables";

const daemonPath = (name: string): string => findExecutable(name) ?? join("/usr/sbin", name);

/** Whether to skip `what`, which is then said. In CI nothing is skipped. */
export function lacksSlurm(what: string): boolean {
  const isThere = ["munged", "slurmctld", "slurmd"].map(daemonPath).every(existsSync) && findExecutable("sbatch");
  if (isThere || process.env.CI === "true") return false;
  process.stderr.write(`Skipped ${what}: install slurmctld, slurmd, slurm-client and munge.\n`);
  return true;
}

/** The output of one of Slurm's programs, asked of the test's cluster. */
export function slurm(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8" }).trim();
}

async function configuration(folder: string): Promise<string> {
  // Slurm listens either on every address or on that of the host's name.
  const { address } = await lookup(hostname(), 4);
  if (!address.startsWith("127.")) {
    throw new Error(`Slurm would listen on ${address}; map ${hostname()} to 127.0.0.1 in /etc/hosts for this test`);
  }
  const servers = [0, 1].map(() => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  const [host] = hostname().split(".");
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=${host}(${address})
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.sock
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=${host} NodeAddr=${address} CPUs=2 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
`;
}

/** Keeps a cluster up for the tests of a suite, and points them and the commands that they start at it. */
export function useCluster(): void {
  const daemons: ChildProcess[] = [];
  let folder: string;
  const start = (name: string, ...args: string[]): void => {
    const log = openSync(join(folder, "log"), "a");
    daemons.push(spawn(daemonPath(name), args, { stdio: ["ignore", log, log] }));
  };
  const until = async (isReady: () => boolean): Promise<void> => {
    for (const deadline = Date.now() + 90_000; !isReady(); await sleep(200)) {
      if (Date.now() < deadline && daemons.every(({ exitCode }) => exitCode === null)) continue;
      throw new Error(`the cluster did not start:\n${readFileSync(join(folder, "log"), "utf8")}`);
    }
  };
  const ask = (program: string, ...args: string[]): string => spawnSync(program, args, { encoding: "utf8" }).stdout;
  let isUp = false;

  beforeAll(async () => {
    // Not `scratchFolder`: slurm.conf has no way to write a space.
    folder = mkdtempSync(join(tmpdir(), "superconv-slurm-"));
    for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
    writeFileSync(join(folder, "key"), randomBytes(128), { mode: 0o600 });
    writeFileSync(join(folder, "slurm.conf"), await configuration(folder));
    for (const name of Object.keys(process.env)) if (/^(SLURM|SBATCH)_/.test(name)) vi.stubEnv(name, undefined);
    vi.stubEnv("SLURM_CONF", join(folder, "slurm.conf"));
    const files = Object.entries({ socket: "munge.sock", "key-file": "key", "pid-file": "pid", "seed-file": "seed" });
    start("munged", "--foreground", "--force", ...files.map(([option, name]) => `--${option}=${join(folder, name)}`));
    await until(() => existsSync(join(folder, "munge.sock")));
    start("slurmctld", "-D");
    start("slurmd", "-D");
    await until(() => ask("sinfo", "--noheader", "--format=%t").trim() === "idle");
    isUp = true;
  });

  afterAll(async () => {
    try {
      if (isUp) ask("scancel", "--partition=main");
      if (isUp) await until(() => ask("squeue", "--noheader") === "");
    } finally {
      for (const daemon of daemons.reverse()) if (daemon.kill("SIGKILL")) await once(daemon, "exit");
      vi.unstubAllEnvs();
      rmSync(folder, { recursive: true, force: true });
    }
  });
}
