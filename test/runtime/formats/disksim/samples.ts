/** A made-up drive in DiskSim's syntax: 6,000 rpm, two surfaces, and two zones of 500 cylinders. */

const kinds = ["Read hit", "Read miss", "Write hit", "Write miss"];

export const diskspecs = (model = "source toy.model") => `# A toy
disksim_disk TOY-1 {
  Model = ${model},
  Per-request overhead time = 0.01, Time scale for overheads = 2.0,
  Bulk sector transfer time = 0.02,
  Scheduler = disksim_ioqueue { Scheduling policy = 1, Timeout time/weight = 0 },
  Number of buffer segments = 4, Maximum number of write segments = 1, Segment size (in blks) = 256,
  Use separate write segment = 1, Allow read hits on write data = 0,
  Enable caching in buffer = 1, Buffer continuous read = 3, Maximum read-ahead (blks) = 128, Fast write level = 1,
${kinds.map((kind, n) => `  ${kind} over. after read = 0.${n + 1}, ${kind} over. after write = 0.${n + 5},`).join("\n")}
  Read completion overhead = 0.02, Write completion overhead = 0,
  Data preparation overhead = 0, First reselect overhead = 0.03
} # TOY-1
instantiate [ disk0 .. disk3 ] as TOY-1
`;

const zone = (type: string, first: number, perTrack: number, more: string) => `
      ${type} { First cylinder number = ${first}, Last cylinder number = ${first + 499},
        Blocks per track = ${perTrack}, ${more} }`;

const inSectors = (skew: number) => `Skew for track switch = ${skew}, Skew for cylinder switch = ${skew}, slips = [ ]`;
const inTurns = (first: number, last: number) =>
  `First LBN = ${first}, Last LBN = ${last}, Skew units = revolutions,
        Skew for track switch = 0.25, Skew for cylinder switch = 0.25`;

/** The same drive three times: every switch of track costs a quarter of a turn. */
export const LAYOUTS = {
  g1: `dm_layout_g1 { Zones = [${zone("dm_layout_g1_zone", 0, 200, inSectors(50))},
    ${zone("dm_layout_g1_zone", 500, 100, inSectors(25))} ] }`,
  g2: `dm_layout_g2 { Layout Map File = toy.map, Zones = [${zone("dm_layout_g2_zone", 0, 200, inTurns(0, 199_999))},
    ${zone("dm_layout_g2_zone", 500, 100, inTurns(200_000, 299_999))} ] }`,
  g4: `dm_layout_g4 { TP = [ 0, 199, 200, 0, 99, 100 ], Slips = [], Remaps = [], IDX = [
    [ 0, 0, 0.0, 200, 1, 0.25, 10000, 50, TRACK, 0, 0, 10000, 49, 0.5, 200, -1, 0.25, 10000, -50, TRACK, 0, 1 ],
    [ 0, 0, 0.0, 100, 1, 0.25, 5000, 50, TRACK, 1, 0, 5000, 49, 0.5, 100, -1, 0.25, 5000, -50, TRACK, 1, 1 ],
    [ 0, 0, 0.0, 20000, 50, 0.0, 200000, 500, IDX, 0, 200000, 500, 0.0, 10000, 50, 0.0, 100000, 500, IDX, 1 ] ] }`,
};

export const model = ({ layout = LAYOUTS.g1, seek = "extracted" } = {}) => `dm_disk TOY-1.model {
  Number of data surfaces = 2, Number of cylinders = 1000,
  Block count = 300000,
  Mechanical Model = dm_mech_g1 {
    Access time type = trackSwitchPlusRotation,
    Seek type = ${seek},
    Full seek curve = toy.seek,
    Constant seek time = 7, Single cylinder seek time = 1, Average seek time = 6, Full strobe seek time = 13,
    HPL seek equation values = [ 400, 2, 0.25, 5, 0.005, 1.5 ],
    First ten seek times = [ 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9 ],
    Add. write settling delay = 0.5, Head switch time = 0.8, Rotation speed (in rpms) = 6000
  },
  Layout Model = ${layout}
}
`;

export const TOY = {
  "toy.diskspecs": diskspecs(),
  "toy.model": model(),
  "toy.seek": "Seek distances measured: 3\n1,\t1.0\n99,\t3.0\n899,\t11.0\n",
};
