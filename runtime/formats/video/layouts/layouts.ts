import type { Layout } from "../trace/layout.ts";
import { asuVerbose } from "./asu-verbose.ts";
import { berlinVerbose } from "./berlin-verbose.ts";
import { evalVid } from "./evalvid.ts";
import { ffprobeCompact } from "./ffprobe-compact.ts";
import { ffprobeCsv } from "./ffprobe-csv.ts";
import { ffprobeJson } from "./ffprobe-json.ts";
import { ffprobeNumbered, ffprobeXml } from "./ffprobe-listings.ts";
import { ffprobeSections } from "./ffprobe-sections.ts";
import { mpegStatRates } from "./mpeg-stat-rates.ts";
import { mpegStatSizes } from "./mpeg-stat-sizes.ts";
import { namedColumns } from "./named-columns.ts";
import { terse } from "./terse.ts";

/** The first that fits is taken, so what a file says of itself comes before what its rows look like. */
export const LAYOUTS: readonly Layout[] = [
  ffprobeJson,
  ffprobeXml,
  ffprobeNumbered,
  ffprobeSections,
  ffprobeCompact,
  mpegStatSizes,
  mpegStatRates,
  asuVerbose,
  namedColumns,
  berlinVerbose,
  evalVid,
  ffprobeCsv,
  terse,
];
