import { useRef, useState } from "preact/hooks";
import { withSettings } from "../../../formats/ini/edit.ts";
import type { Answer, Opening } from "../protocol.ts";
import { AnswerView, Mistakes, SizedView } from "./answer.tsx";
import { Editor } from "./editor.tsx";
import { Forms } from "./forms.tsx";
import { useQuestions } from "./questions.ts";
import { Watch } from "./watch.tsx";

function download(text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: "omnetpp.ini" }).click();
  URL.revokeObjectURL(href);
}

export function Workbench({ templates = [], videos = [], benchmarks = [] }: Opening) {
  // Each template keeps its edits, so that looking at another loses nothing.
  const [texts, setTexts] = useState(templates.map(({ text }) => text));
  const [chosen, choose] = useState(0);
  const [pinned, pin] = useState<Answer>();
  const [isWatching, setWatching] = useState(false);
  const text = texts[chosen] ?? "";
  const edit = (change: (text: string) => string) => setTexts((all) => all.with(chosen, change(all[chosen] ?? "")));
  const { known, isLost, ask, control } = useQuestions(text);
  const { answer, mistakes, sized, task, progress } = known;
  const isCurrent = known.answeredText === text;

  function watch(wanted: boolean): void {
    setWatching(wanted);
    ask(wanted ? "run" : "plan");
  }
  const sizeButton = useRef<HTMLButtonElement>(null);
  function apply(set: Readonly<Record<string, string>>): void {
    edit((before) => withSettings(before, set));
    // The focus would vanish with the options.
    sizeButton.current?.focus();
  }

  return (
    <div class="workbench">
      <header>
        <h1>studiosim</h1>
        <label class="menu">
          Template
          <select
            value={chosen}
            disabled={isWatching}
            onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}
          >
            {templates.map(({ name }, index) => (
              <option key={name} value={index}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <nav>
          <button
            type="button"
            disabled={isWatching || !answer}
            aria-pressed={pinned !== undefined}
            onClick={() => pin(pinned ? undefined : answer)}
          >
            {pinned ? "Unpin" : "Pin this answer"}
          </button>
          <button type="button" onClick={() => download(text)}>
            Download the ini
          </button>
          <button
            type="button"
            class="main"
            ref={sizeButton}
            disabled={isWatching}
            onClick={() => ask(task === "size" ? "plan" : "size")}
          >
            {task === "size" ? "Stop sizing" : "Size it"}
          </button>
          <button type="button" class="main" onClick={() => watch(!isWatching)}>
            {isWatching ? "Back to the plan" : "Run and watch"}
          </button>
        </nav>
      </header>
      {isLost && (
        <p class="warning" role="alert">
          The connection to studiosim is lost. You can still download the ini.
        </p>
      )}
      {isWatching ? (
        <main>
          <Mistakes mistakes={mistakes} />
          {mistakes.length === 0 && <Watch frame={known.frame} control={control} mayFail />}
        </main>
      ) : (
        <main class="columns">
          <section class="outcome" aria-label="Answer">
            <Mistakes mistakes={mistakes} />
            {task === "size" && (
              <p class="panel sizing" role="status">
                Sizing… {progress}
              </p>
            )}
            {sized && <SizedView sized={sized} shown={answer?.warnings ?? []} apply={apply} />}
            {answer ? (
              <AnswerView
                answer={answer}
                pinned={pinned}
                isCurrent={isCurrent}
                isAwaited={!isCurrent && mistakes.length === 0}
              />
            ) : (
              mistakes.length === 0 && <p class="note">Working…</p>
            )}
          </section>
          <Forms forms={known.forms} text={text} edit={edit} files={{ videos, benchmarks }} />
          <Editor text={text} edit={edit} mistakes={mistakes} warnings={isCurrent ? (answer?.warnings ?? []) : []} />
        </main>
      )}
    </div>
  );
}
