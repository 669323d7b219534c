import type { StatelyActorEvent, StatelyEventEvent, StatelyInspectionEvent } from "@statelyai/inspect";

const MOST_MESSAGES = 200;

/** What a viewer that comes late needs: every live actor as it is now, and the latest messages among them. */
export class Backlog {
  private readonly actors = new Map<string, StatelyActorEvent>();
  private readonly messages: StatelyEventEvent[] = [];

  note(event: StatelyInspectionEvent): void {
    const { actors, messages } = this;
    if (event.type === "@xstate.actor") actors.set(event.sessionId, event);
    else if (event.type === "@xstate.event") {
      if (messages.push(event) > MOST_MESSAGES) messages.shift();
    } else {
      const actor = actors.get(event.sessionId);
      if (actor && event.snapshot.status === "active")
        actors.set(event.sessionId, { ...actor, snapshot: event.snapshot });
      else actors.delete(event.sessionId);
    }
  }

  get events(): StatelyInspectionEvent[] {
    const isLive = (name: string | undefined) => name === undefined || this.actors.has(name);
    const messages = this.messages.filter(({ sessionId, sourceId }) => isLive(sessionId) && isLive(sourceId));
    return [...this.actors.values(), ...messages];
  }
}
