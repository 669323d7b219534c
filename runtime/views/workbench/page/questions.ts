import { useEffect, useRef, useState } from "preact/hooks";
import type { Frame } from "../../live/protocol.ts";
import type { Answer, Form, Remark, Reply, Request, RunControl, Sized, Task } from "../protocol.ts";
import { useSocket } from "./socket.ts";
import { withCharts } from "./watch.tsx";

const TYPING_MILLISECONDS = 120;
const MOST_CHARACTERS = 60_000;

export interface Known {
  readonly forms: readonly Form[];
  /** The last that there was. It is out of date unless `answeredText` is the text. */
  readonly answer?: Answer;
  readonly answeredText?: string;
  readonly mistakes: readonly Remark[];
  readonly sized?: Sized;
  readonly frame?: Frame;
  readonly progress?: string;
  /** What the server is working on. */
  readonly task?: Task;
}

function withReply(known: Known, reply: Reply, text: string): Known {
  if (reply.type === "forms") return { ...known, forms: reply.forms };
  if (reply.type === "answer") return { ...known, answer: reply.answer, answeredText: text, mistakes: [] };
  if (reply.type === "refused") return { ...known, mistakes: reply.mistakes };
  if (reply.type === "sized") return { ...known, sized: reply.sized };
  if (reply.type === "progress") return { ...known, progress: reply.text };
  if (reply.type === "frame") return { ...known, frame: withCharts(reply, known.frame) };
  return { ...known, task: undefined, progress: undefined };
}

/** Asks for a plan whenever the text changes, and keeps what comes back to the latest question. */
export function useQuestions(text: string) {
  const [known, setKnown] = useState<Known>({ forms: [], mistakes: [] });
  const latest = useRef({ id: 0, text, timer: 0 });
  const { send, isLost } = useSocket<Reply>((reply) => {
    const asked = latest.current;
    if (reply.id === asked.id) setKnown((before) => withReply(before, reply, asked.text));
  });
  const request = (one: Request) => send(JSON.stringify(one));

  function ask(task: Task, delay = 0): void {
    const id = latest.current.id + 1;
    const isTooLong = text.length > MOST_CHARACTERS;
    clearTimeout(latest.current.timer);
    latest.current = {
      id,
      text,
      timer: setTimeout(() => request(isTooLong ? { type: "cancel" } : { type: task, id, text }), delay),
    };
    const mistakes = isTooLong ? [{ text: "The text is too long for the workbench; use the command line." }] : [];
    setKnown((before) => ({
      ...before,
      task: isTooLong ? undefined : task,
      mistakes,
      sized: undefined,
      frame: undefined,
      progress: undefined,
    }));
  }
  useEffect(() => ask("plan", TYPING_MILLISECONDS), [text]);

  return { known, isLost, ask, control: (control: RunControl) => request({ type: "control", control }) };
}
