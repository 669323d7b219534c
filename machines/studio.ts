import { playout } from "./client/playout.ts";
import type { Command } from "./client/script.ts";
import { transferUnit } from "./client/transfer-unit.ts";
import { videoUnit } from "./client/video-unit.ts";
import { component, type Host } from "./host.ts";
import type { Film } from "./media/film.ts";
import type { ModelSettings } from "./parameters.ts";
import * as at from "./protocol/addresses.ts";
import { admissionController } from "./server/admission/controller.ts";
import type { Limits } from "./server/admission/load.ts";
import { clientManager } from "./server/client/manager.ts";
import { deviceManager } from "./server/device/manager.ts";
import { Catalogue, type Shelved } from "./server/directory/catalogue.ts";
import { directoryManager } from "./server/directory/manager.ts";
import { memoryManager } from "./server/memory/manager.ts";
import { networkManager } from "./server/network/manager.ts";
import { operatingSystem } from "./server/os/manager.ts";
import { diskRounds } from "./storage/rounds.ts";
import { diskSchedulers } from "./storage/schedulers.ts";
import { simpleDisk, simpleDiskBudget } from "./storage/simple-disk.ts";
import { simpleTape } from "./storage/tape/simple-tape.ts";

export interface Client {
  readonly id: number;
  readonly script: readonly Command<Film>[];
}

export interface Studio {
  readonly settings: ModelSettings;
  readonly films: readonly Shelved[];
  readonly clients: readonly Client[];
}

/** Every machine of a studio, at its address and with its input. */
export const hostsOf = (studio: Studio): Host[] => [
  serverOf(studio),
  ...studio.clients.map((client) => workstationOf(client, studio.settings)),
];

/** What admission holds a studio's streams to. */
export const limitsOf = ({ settings: { server, disk } }: Studio): Limits => ({
  server,
  disk: simpleDiskBudget(disk, server.diskRound),
});

function serverOf(studio: Studio): Host {
  const { settings, films } = studio;
  const { server, scheduling, disk, tape, network } = settings;
  const { diskRound } = server;
  const catalogue = new Catalogue(films, { diskBits: disk.capacity ?? Infinity, tapeBits: tape.capacity ?? Infinity });
  const scheduler = diskSchedulers[scheduling.method];
  return {
    name: "Server",
    components: [
      component(at.NETWORK_MANAGER, networkManager, { network }),
      component(at.CLIENT_MANAGER, clientManager, { server }),
      component(at.ADMISSION, admissionController, limitsOf(studio)),
      component(at.DIRECTORY, directoryManager, { catalogue }),
      component(at.DEVICE, deviceManager, { server }),
      component(at.MEMORY, memoryManager, {}),
      component(at.OS, operatingSystem, { server, films: new Map(films.map(({ film }) => [film.name, film])) }),
      component(at.ROUNDS, diskRounds, { diskRound }),
      component(at.DISK, simpleDisk, { disk, diskRound, scheduler, quantum: scheduling.quantum ?? diskRound }),
      component(at.TAPE, simpleTape, { tape }),
    ],
  };
}

function workstationOf({ id: clientId, script }: Client, { network }: ModelSettings): Host {
  const addresses = at.clientAddresses(clientId);
  return {
    name: `Workstation[${clientId}]`,
    components: [
      component(addresses.transfer, transferUnit, { clientId, addresses, network }),
      component(addresses.playout, playout, { clientId }),
      component(addresses.video, videoUnit, { addresses, script }),
    ],
  };
}
