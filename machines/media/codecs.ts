import { present } from "../core/chart.ts";

/** The rates, in bits a second, of the codecs that may be named without a picture format. */
export const codecRates = {
  dv25: 28.8e6,
  imx: 50e6,
  "xdcam-hd422": 50e6,
  "xavc-i-hd": 100e6,
  "dnxhd-120": 120e6,
  "dnxhd-185": 185e6,
  "prores-422-hq": 220e6,
};

/** One channel of 24-bit PCM at 48 kHz. */
export const AUDIO_CHANNEL_RATE = 24 * 48_000;

export interface Format {
  readonly width: number;
  readonly height: number;
  readonly frameRate: number;
}

export interface Codec {
  /** The picture sizes that it has, as `1920x1080`. Absent if it takes any. */
  readonly sizes?: readonly string[];
  bitRateAt(format: Format): number;
  /** Each frame is a file. */
  readonly isSequence?: boolean;
}

export const sizeOf = ({ width, height }: Omit<Format, "frameRate">): string => `${width}x${height}`;

const [HD, UHD, DCI] = ["1920x1080", "3840x2160", "4096x2160"];
const SD = ["720x576", "720x480", "720x486"];

const constant = (bitRate: number, sizes: readonly string[]): Codec => ({ sizes, bitRateAt: () => bitRate });

const bytesAFrame = (bySize: Readonly<Record<string, number>>): Codec => ({
  sizes: Object.keys(bySize),
  bitRateAt: (format) => 8 * present(bySize[sizeOf(format)], "such picture size") * format.frameRate,
});

const inThreeSizes = (hd: number, uhd: number, dci: number) => bytesAFrame({ [HD]: hd, [UHD]: uhd, [DCI]: dci });

/** Apple's target rates, in Mbit/s at 25 frames a second. */
const proRes = (hd: number, uhd: number, dci: number) => inThreeSizes(hd * 5000, uhd * 5000, dci * 5000);

const class100: Codec = {
  sizes: [HD],
  bitRateAt: ({ frameRate }) => 8 * (frameRate % 25 === 0 ? 568_832 : 472_576) * frameRate,
};

const uncompressed = (bytesOf: (format: Format) => number, isSequence: boolean): Codec => ({
  bitRateAt: (format) => 8 * bytesOf(format) * format.frameRate,
  isSequence,
});

/** Studio codecs, taken to run at a constant rate. Frame sizes were measured on files from FFmpeg 5.1. */
export const codecs = {
  dv25: constant(codecRates.dv25, SD),
  imx: constant(codecRates.imx, SD),
  "xdcam-hd422": constant(codecRates["xdcam-hd422"], [HD, "1280x720"]),
  "xavc-i-hd": class100,
  "avc-intra-100": class100,
  "xavc-i-100": class100,
  "xavc-i-300": bytesAFrame({ [UHD]: 1_260_032 }),
  "xavc-i-480": bytesAFrame({ [UHD]: 2_009_600 }),
  "dnxhd-120": bytesAFrame({ [HD]: 606_208 }),
  "dnxhd-185": bytesAFrame({ [HD]: 917_504 }),
  "dnxhr-lb": inThreeSizes(188_416, 749_568, 798_720),
  "dnxhr-sq": inThreeSizes(606_208, 2_408_448, 2_568_192),
  "dnxhr-hq": inThreeSizes(917_504, 3_641_344, 3_887_104),
  "dnxhr-hqx": inThreeSizes(917_504, 3_641_344, 3_887_104),
  "dnxhr-444": inThreeSizes(1_835_008, 7_286_784, 7_770_112),
  "prores-422-proxy": proRes(38, 151, 162),
  "prores-422-lt": proRes(85, 342, 365),
  "prores-422": proRes(122, 492, 524),
  "prores-422-hq": proRes(184, 737, 786),
  "prores-4444": proRes(275, 1106, 1180),
  "prores-4444-xq": proRes(413, 1659, 1769),
  v210: uncompressed(({ width, height }) => Math.ceil(width / 48) * 128 * height, false),
  dpx: uncompressed(({ width, height }) => 4 * width * height + 1664, true),
  exr: uncompressed(({ width, height }) => (6 * width + 16) * height + 392, true),
} satisfies Record<string, Codec>;
