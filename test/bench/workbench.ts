import { templates } from "../../runtime/commands/ui/opening.ts";
import { connect, startWorkbench } from "../runtime/commands/ui/support.ts";
import { atMost, type Check } from "../validation/check.ts";
import { scenarioWith } from "../validation/scratch.ts";
import { BUILT, build, median } from "./measure.ts";

/** The page waits so long for more typing. */
const TYPING_SECONDS = 0.12;

/** From a change of each template's first count to its answer, with the built package. */
export async function* workbenchBench(): AsyncGenerator<Check> {
  build();
  const { address, stop } = await startWorkbench(scenarioWith({}), BUILT);
  const { socket, ask } = await connect(address);
  for (const { name, text } of templates()) {
    await ask("plan", text, "done");
    const times = [];
    for (const factor of [2, 3, 4, 5, 6]) {
      const start = performance.now();
      await ask(
        "plan",
        text.replace(/(?<=count = )\d+/, (count) => String(factor * Number(count))),
        "answer",
      );
      times.push(TYPING_SECONDS + (performance.now() - start) / 1000);
    }
    yield atMost(`${name}: seconds from a change to its answer`, median(times), 1);
  }
  socket.close();
  stop();
}
