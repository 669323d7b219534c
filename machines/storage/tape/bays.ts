import { present } from "../../core/chart.ts";
import type { Address, StreamId } from "../../protocol/message.ts";
import type { Cartridge, ToTapeDrive } from "./protocol.ts";

interface Bay {
  readonly drive: Address<ToTapeDrive>;
  /** The cartridge that the drive holds, or has been told to fetch. */
  cartridge?: Cartridge;
  /** The one before, until it is back on the shelf. */
  leaving?: Cartridge;
  user?: StreamId;
}

/** Who has which drive and where each cartridge is. Empty drives come first, then the least recently used. */
export class Bays {
  private readonly bays: Bay[];

  constructor(drives: readonly Address<ToTapeDrive>[]) {
    this.bays = drives.map((drive) => ({ drive }));
  }

  canMount(cartridge: Cartridge): boolean {
    return this.bayFor(cartridge) !== undefined;
  }

  take(cartridge: Cartridge, user: StreamId): Address<ToTapeDrive> {
    const bay = present(this.bayFor(cartridge), "free drive");
    if (bay.cartridge !== cartridge) bay.leaving = bay.cartridge;
    bay.cartridge = cartridge;
    bay.user = user;
    return bay.drive;
  }

  shelve(user: StreamId): void {
    this.bayOf(user).leaving = undefined;
  }

  release(user: StreamId): Address<ToTapeDrive> {
    const bay = this.bayOf(user);
    bay.user = undefined;
    this.bays.push(...this.bays.splice(this.bays.indexOf(bay), 1));
    return bay.drive;
  }

  private bayOf(user: StreamId): Bay {
    const bay = this.bays.find((bay) => bay.user === user);
    return present(bay, `drive for stream ${user}`);
  }

  private bayFor(cartridge: Cartridge): Bay | undefined {
    const holder = this.bays.find((bay) => bay.cartridge === cartridge || bay.leaving === cartridge);
    return (holder ? [holder] : this.bays).find((bay) => bay.user === undefined);
  }
}
