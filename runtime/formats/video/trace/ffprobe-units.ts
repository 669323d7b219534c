const SIZE = /(\d+(?:\.\d+)?) ([KMG]?)(i?)(?:byte\b|(?<=[KMG]i?)(?=["|,\s]|$))/g;
const SECONDS = /(\d\.\d{6}) s\b/g;
const CLOCK_TIME = /(?<![\d:])(\d+):(\d\d):(-?\d+\.\d{6})/g;

export const hasFfprobeUnits = (line: string): boolean =>
  /\d (?:[KMG]i?)?byte(?:["|,]|\s*$)|\d\.\d{6} (?:s|[KMG]i?)(?:["|,]|\s*$)|\d:\d\d:\d\d\.\d{6}/.test(line);

/** A line as ffprobe writes it without `-unit`, `-prefix`, `-sexagesimal` or `-pretty`. */
export const withoutUnits = (line: string): string =>
  line
    .replace(SIZE, (_, size: string, prefix: string, binary: string) =>
      String(Math.round(Number(size) * (binary ? 1024 : 1000) ** ["", "K", "M", "G"].indexOf(prefix))),
    )
    .replace(SECONDS, "$1")
    .replace(CLOCK_TIME, (_, hours, minutes, seconds) =>
      (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)).toFixed(6),
    );
