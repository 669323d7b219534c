import type { AdmissionToClientManager, AdmissionToDirectory, ToAdmission } from "./admission.ts";
import type { ClientToServer, ServerToClient } from "./client-server.ts";
import type { TransferToVideo, VideoToTransfer } from "./client-units.ts";
import type { DeviceToDirectory, DirectoryToDevice } from "./device.ts";
import type { ClientManagerToDirectory, DirectoryToClientManager, WithinDirectory } from "./directory.ts";
import type { MemoryToClientManager, MemoryToDevice, ToMemory } from "./memory.ts";
import type { Address, Messages, Plain } from "./message.ts";
import type { ClientManagerToNetwork, NetworkToClientManager, WithinNetworkManager } from "./network-client.ts";
import type { OperatingSystemToDevice, OperatingSystemToDirectory, ToOperatingSystem } from "./operating-system.ts";
import type { FromReceiver, ToReceiver } from "./playout.ts";
import type { StorageToOperatingSystem, ToDisk, ToRounds, ToTape } from "./storage.ts";

export type ToNetworkManager = ClientToServer | ClientManagerToNetwork | WithinNetworkManager;
export type ToClientManager =
  NetworkToClientManager | DirectoryToClientManager | AdmissionToClientManager | MemoryToClientManager;
export type ToDirectory =
  ClientManagerToDirectory | WithinDirectory | AdmissionToDirectory | DeviceToDirectory | OperatingSystemToDirectory;
export type ToDevice = DirectoryToDevice | MemoryToDevice | OperatingSystemToDevice;
export type ToSystem = ToOperatingSystem | StorageToOperatingSystem;
export type ToTransferUnit = ServerToClient | VideoToTransfer | FromReceiver | Messages<{ FLT_VANISH: Plain }>;

export const NETWORK_MANAGER: Address<ToNetworkManager> = "Server.network";
export const CLIENT_MANAGER: Address<ToClientManager> = "Server.client";
export const DIRECTORY: Address<ToDirectory> = "Server.directory";
export const DEVICE: Address<ToDevice> = "Server.device";
export const MEMORY: Address<ToMemory> = "Server.memory";
export const ADMISSION: Address<ToAdmission> = "Server.admission";
export const OS: Address<ToSystem> = "Server.os";
export const ROUNDS: Address<ToRounds> = "Server.rounds";
export const DISK: Address<ToDisk> = "Server.disk";
export const TAPE: Address<ToTape> = "Server.tape";

export interface ClientAddresses {
  /** The transfer unit is all that the server sees of a client, so it bears the client's name. */
  readonly transfer: Address<ToTransferUnit>;
  readonly video: Address<TransferToVideo>;
  readonly playout: Address<ToReceiver>;
}

export const clientAddresses = (clientId: number): ClientAddresses => ({
  transfer: `Client[${clientId}]`,
  video: `Client[${clientId}].video`,
  playout: `Client[${clientId}].playout`,
});
