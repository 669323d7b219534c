import { createInspector, type StatelyInspectionEvent } from "@statelyai/inspect";
import type { AnyActor, AnyEventObject, AnyMachineSnapshot, AnyStateMachine, InspectionEvent } from "xstate";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { childId } from "../../../machines/protocol/stream-manager.ts";
import type { Delivery } from "../../kernel/kernel.ts";
import { brief } from "../brief.ts";
import { definitionOf } from "../charts/definition.ts";

interface Identity {
  readonly rootId: string;
  readonly parentId: string | undefined;
  readonly definition: string;
}

const briefEvent = (event: AnyEventObject) => ({ ...brief(event), type: event.type });

const briefSnapshot = ({ status, value, context }: AnyMachineSnapshot) => ({
  status,
  value,
  context: brief(context ?? {}),
});

/** A host may have the name of one of its components, so it is marked. */
function nameOf({ id, _parent: parent }: Pick<AnyActor, "id" | "_parent">): string {
  if (!parent) return `${id} (host)`;
  return parent._parent ? `${nameOf(parent)}/${id}` : id;
}

/** Turns XState's inspection events into Stately's, with addresses for names and the bus's senders for sources. */
export class Translator {
  private readonly inspector;
  private readonly names = new WeakMap<object, string>();
  private readonly identities = new Map<string, Identity>();
  private readonly definitions = new Map<AnyStateMachine, string>();
  /** Actors that ended in this instant. Their last messages are still on the bus. */
  private ended: string[] = [];
  private delivery: Delivery | undefined;

  constructor(send: (event: StatelyInspectionEvent) => void) {
    // The library drops the parent and the definition of an actor that is given by name.
    const serialize = (event: StatelyInspectionEvent): StatelyInspectionEvent => {
      const identity = this.identities.get(event.sessionId);
      if (!identity) return event;
      return event.type === "@xstate.actor" ? { ...event, ...identity } : { ...event, rootId: identity.rootId };
    };
    this.inspector = createInspector({ send }, { serialize });
  }

  /** The bus is about to hand this over. XState will report it without a sender. */
  expect(delivery: Delivery): void {
    if (delivery.at !== this.delivery?.at) for (const name of this.ended.splice(0)) this.identities.delete(name);
    this.delivery = delivery;
  }

  inspect(inspected: InspectionEvent): void {
    if (inspected.type === "@xstate.event") {
      const { actorRef, sourceRef, event } = inspected;
      const source = sourceRef ? this.introduce(sourceRef as AnyActor) : this.senderOf(event);
      this.inspector.event(this.introduce(actorRef as AnyActor), briefEvent(event), { source });
    } else if (inspected.type === "@xstate.snapshot") {
      const name = this.introduce(inspected.actorRef as AnyActor);
      const snapshot = briefSnapshot(inspected.snapshot as AnyMachineSnapshot);
      this.inspector.snapshot(name, snapshot, { event: briefEvent(inspected.event) });
      if (snapshot.status !== "active") this.ended.push(name);
    }
  }

  private senderOf(event: AnyEventObject): string | undefined {
    const from = event === this.delivery?.message ? this.delivery.from : event.type === "BUS_DIVERTED" && event.from;
    if (!from) return undefined;
    const child = `${from}/${childId(event.streamId)}`;
    return this.identities.has(child) ? child : from;
  }

  /** Announces an actor, after its parent, when it is first involved: at its creation it has no state yet. */
  private introduce(actor: AnyActor): string {
    const known = this.names.get(actor);
    if (known !== undefined) return known;
    const name = nameOf(actor);
    const parentId = actor._parent && this.introduce(actor._parent as AnyActor);
    const machine = actor.logic as AnyStateMachine;
    const definition = remembered(this.definitions, machine, () => JSON.stringify(definitionOf(machine).config));
    this.names.set(actor, name);
    this.ended = this.ended.filter((other) => other !== name);
    this.identities.set(name, { parentId, definition, rootId: this.identities.get(parentId ?? "")?.rootId ?? name });
    this.inspector.actor(name, briefSnapshot(actor.getSnapshot()));
    return name;
  }
}
