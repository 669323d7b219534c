/** Studio codecs, which run at a constant rate. In bits a second, as their makers state them. */
export const codecRates = {
  dv25: 28.8e6,
  imx: 50e6,
  "xdcam-hd422": 50e6,
  "xavc-i-hd": 100e6,
  "dnxhd-120": 120e6,
  "dnxhd-185": 185e6,
  "prores-422-hq": 220e6,
};
