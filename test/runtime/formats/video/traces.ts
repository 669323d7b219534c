import { type Options, range } from "./support.ts";

/** Three GoPs of IPBB in decode order, at 25 frames a second. */
const FRAMES = range(12).map((n) => {
  const shown = n + ([0, 2, -1, -1][n % 4] ?? 0);
  const bytes = ([4000, 900, 210, 230][n % 4] ?? 0) + n;
  const key = n % 4 === 0;
  return { n, type: "IPBB".charAt(n % 4), key, bytes, bits: bytes * 8, ms: shown * 40, flags: key ? "K_" : "__" };
});
type Frame = (typeof FRAMES)[number];

/** 4000 + 900 + 210 + 230 bytes, plus the four frames' numbers. */
export const BLOCKS = [5340 + 6, 5340 + 22, 5340 + 38].map((bytes) => bytes * 8);

const rows = (row: (frame: Frame) => string, above = "") => `${above}${FRAMES.map(row).join("\n")}\n`;
const pts = ({ ms }: Frame) => (900 + ms / 1000).toFixed(6);
const dts = ({ n }: Frame) => (899.96 + n * 0.04).toFixed(6);
const stamps = (f: Frame) => `${81e6 + f.ms * 90},${pts(f)},${81e6 + f.n * 3600},${dts(f)}`;
const wholeFrame = (f: Frame, duration: string, crop: string) =>
  `frame,video,0,${+f.key},${stamps(f)},${81e6 + f.ms * 90},${pts(f)},${duration},${f.n * 5000},${f.bytes},720,576,${crop}yuv420p,1:1,${f.type},0,0\n` +
  `frame,audio,1,1,${stamps(f)},0,0.000000,${duration},77,417,fltp,1024,2,stereo`;

const packets = FRAMES.flatMap((f) => [
  { codec_type: "audio", stream_index: 0, pts_time: dts(f), size: "417", flags: "K_" },
  { codec_type: "video", stream_index: 2, pts_time: pts(f), size: "55", flags: "K_" },
  {
    codec_type: "video",
    stream_index: 1,
    pts_time: pts(f),
    size: `${f.bytes}`,
    flags: f.flags,
    side_data_list: [{ size: 9, note: '}"]' }],
  },
]);
const frames = FRAMES.flatMap((f) => [
  { key_frame: 1, pkt_pts_time: dts(f), pkt_size: "417" },
  { key_frame: +f.key, pkt_pts_time: pts(f), pkt_size: `${f.bytes}`, pict_type: f.type },
]);

interface Trace {
  readonly layout: string;
  readonly text: string;
  readonly options?: Options;
}

const csv = (row: (frame: Frame) => string, above?: string): Trace => ({
  layout: "ffprobe CSV",
  text: rows(row, above),
});
const named = (header: string, row: (frame: Frame) => string): Trace => ({
  layout: "named columns",
  text: rows(row, `${header}\n`),
});
const TERSE: Options = { fps: 25, unit: "bytes", gop: 4 };

/** The same film in every layout. */
export const TRACES = {
  berlin: { layout: "TU Berlin verbose", text: rows((f) => `${f.n + 1}\t\t${f.type}\t\t${f.ms}\t\t${f.bytes}`) },
  "berlin from a spreadsheet": {
    layout: "TU Berlin verbose",
    text: rows((f) => `${f.n};;${f.type};;${f.ms};;${f.bytes}`),
  },
  asu: {
    layout: "ASU verbose",
    text: rows(
      (f) => `${f.n}\t${f.ms}.00000\t${f.n ? f.type : "IDR"}\t${f.bits}\t41.5\t42.5`,
      "# Frame  Time [ms]  Type  Size [Bit]  PSNR-Y  PSNR-U  VQM\n",
    ),
  },
  evalvid: {
    layout: "EvalVid",
    text: rows((f) => `${f.n + 1}\t${f.key ? "H" : "P"}\t${f.bytes}\t1\t${(f.n * 0.04).toFixed(3)}`),
  },
  terse: { layout: "terse", text: rows((f) => `${f.bytes}`), options: TERSE },
  "terse with PSNR": { layout: "terse", text: rows((f) => `${f.bytes} 38.25`), options: TERSE },
  "names in a comment": named(
    "% no | type | timestamp | size (Bytes)\n% by hand",
    (f) => `${f.n} ${f.type} ${f.ms / 1000} ${f.bytes}`,
  ),
  "names with spaces": named(
    "Frame No. Frametype Time[ms] Length [byte]\n-----",
    (f) => `${f.n} ${f.type} ${f.ms} ${f.bytes}`,
  ),
  "names that overrule the shape": named(
    "frame,type,size_bits,time_s",
    (f) => `${f.n},${f.type},${f.bits},${f.ms / 1000}`,
  ),
  "names from a spreadsheet": named(
    '"Clip";"Bytes";"Key";"Time (s)"',
    (f) => `"a; b";${f.bytes};${+f.key};${pts(f).replace(".", ",")};;`,
  ),
  mpeg_stat: {
    layout: "mpeg_stat sizes",
    text: rows(
      (f) => `${2 * f.n}\t${f.type}\t${`${f.bits}`.padStart(8)}`,
      "/* Size file output from a.mpg */\nNum\tType\tSize\n",
    ),
    options: { fps: 25 },
  },
  "whole packets": csv(
    (f) =>
      `packet,audio,1,0,0.000000,0,0.000000,1,0.020000,417,5,K_\npacket,video,0,${stamps(f)},3600,0.040000,${f.bytes},N/A,${f.flags},side_data,ID,224\n`,
  ),
  "whole frames of ffprobe 5": csv((f) => wholeFrame(f, "3600,0.040000", "")),
  "whole frames of ffprobe 7": csv((f) => wholeFrame(f, "3600,0.040000", "0,0,0,0,")),
  "chosen entries of frames": csv(
    (f) =>
      `frame,${+f.key},${f.type === "P" ? "N/A" : pts(f)},${f.bytes},${f.type},side_data,\nside_data,\nframe,1,${dts(f)},417`,
  ),
  "no section names": csv((f) => `${pts(f)},0.040000,${f.bytes},${f.n * 5000},${f.flags}_,`),
  "tracks known by index": csv((f) => `packet,0,${dts(f)},417,K_\npacket,1,${pts(f)},${f.bytes},${f.flags}`),
  "a header added": csv(
    (f) => `video,${f.bytes},${pts(f)},${f.flags}\naudio,417,${dts(f)},K_`,
    "codec_type,size,pts_time,flags\n",
  ),
  "JSON packets": { layout: "ffprobe JSON", text: JSON.stringify({ packets, format: { size: "1" } }, null, 2) },
  "JSON frames on one line": { layout: "ffprobe JSON", text: JSON.stringify({ streams: [{ index: 0 }], frames }) },
  compact: {
    layout: "ffprobe key=value",
    text: rows((f) => `packet|pts_time=${pts(f)}|size=${f.bytes}|flags=${f.flags}`),
  },
  sections: {
    layout: "ffprobe key=value",
    text: rows((f) => `[FRAME]\npts_time=${pts(f)}\npkt_size=${f.bytes}\npict_type=${f.type}\n[/FRAME]`),
  },
} satisfies Record<string, Trace>;

export const ALL_TRACES: [string, Trace][] = Object.entries(TRACES);
