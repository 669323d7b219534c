import type { AnyActorRef, AnyMachineSnapshot } from "xstate";
import { type Nanos, toSeconds } from "../../machines/core/units.ts";
import type { Message } from "../../machines/protocol/message.ts";

/** A machine threw, or got a message that none of its states handles. That is our fault, never the user's. */
export class ModelFault extends Error {
  override readonly name = "ModelFault";

  constructor(root: AnyActorRef, at: Nanos, message: Message | undefined, cause: unknown) {
    const path = pathToFault(root);
    const { value } = (path.at(-1) as AnyActorRef).getSnapshot() as AnyMachineSnapshot;
    const actor = path.slice(path.length > 1 ? 1 : 0).map(({ id }) => id);
    const trigger = message ? `${message.type} for stream ${message.streamId}` : "a timer";
    const what = cause instanceof Error ? cause.message : String(cause);
    super(`at ${toSeconds(at)} s, ${actor.join("/")} in state ${JSON.stringify(value)}, on ${trigger}: ${what}`, {
      cause,
    });
  }
}

/** An error passes up from child to parent, so the deepest failed actor is where it began. */
function pathToFault(actor: AnyActorRef): AnyActorRef[] {
  const { children = {} } = actor.getSnapshot() as AnyMachineSnapshot;
  const failed = Object.values<AnyActorRef | undefined>(children).find(
    (child) => child?.getSnapshot().status === "error",
  );
  return failed ? [actor, ...pathToFault(failed)] : [actor];
}
