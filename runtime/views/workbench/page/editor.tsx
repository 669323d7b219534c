import { useRef } from "preact/hooks";
import type { Remark } from "../protocol.ts";

interface Props {
  readonly text: string;
  readonly mistakes: readonly Remark[];
  readonly warnings: readonly Remark[];
  edit(change: () => string): void;
}

/** The ini text. A copy behind it wraps in the same way, and carries the line numbers and the marks. */
export function Editor({ text, edit, mistakes, warnings }: Props) {
  const area = useRef<HTMLTextAreaElement>(null);
  const lines = text.split("\n").map((line, index) => ({ line, number: index + 1 }));
  const on = (remarks: readonly Remark[], number: number) => remarks.some(({ line }) => line === number);

  function goTo(number: number): void {
    const start = lines.slice(0, number - 1).reduce((sum, { line }) => sum + line.length + 1, 0);
    area.current?.focus();
    area.current?.setSelectionRange(start, start + (lines[number - 1]?.line.length ?? 0));
  }

  return (
    <section class="panel editor">
      <h2>
        <label for="ini">omnetpp.ini</label>
      </h2>
      <div class="text">
        <ol aria-hidden="true">
          {lines.map(({ line, number }) => (
            <li key={number} class={on(mistakes, number) ? "wrong" : on(warnings, number) ? "doubtful" : ""}>
              {line || " "}
            </li>
          ))}
        </ol>
        <textarea
          id="ini"
          ref={area}
          value={text}
          spellcheck={false}
          aria-invalid={mistakes.length > 0}
          onInput={({ currentTarget: { value } }) => edit(() => value)}
        />
      </div>
      {[...mistakes, ...warnings].map(
        ({ line, text: remark }) =>
          line && (
            <p key={`${line} ${remark}`} class="note">
              <button type="button" onClick={() => goTo(line)}>
                Line {line}
              </button>{" "}
              {remark}
            </p>
          ),
      )}
    </section>
  );
}
