/** The same two requests in every format: 4 KiB read at 1 MiB, and 2 ms later 8 KiB written at 2 MiB. */
export const TRACES = {
  "DiskSim measured": "R Hit 2048 8 5000.5 2000\nW Hit 4096 16 700 9000\n",
  "DiskSim ascii": "0 3 2048 8 0x11\n2.0 3 4096 16 1e\n",
  Alibaba: "3,R,1048576,4096,1577808000000626\n3,W,2097152,8192,1577808000002626\n",
  SPC: "3,2048,4096,r,0.0\n3,4096,8192,W,0.002\n",
  "MSR Cambridge":
    "130000000000000001,edit,3,Read,1048576,4096,50005\n130000000000020001,edit,3,Write,2097152,8192,7000\n",
  "fio iolog 2":
    "fio version 2 iolog\ntake add\ntake open\ntake read 1048576 4096\ntake wait 2 0\ntake write 2097152 8192\ntake close\n",
  "fio iolog 3":
    "fio version 3 iolog\n0 take add\n0 take read 1048576 4096\n2000 take write 2097152 8192\n2001 take close\n",
};
