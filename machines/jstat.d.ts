/** The part of jStat that we use. It ships no types. */
declare module "jstat" {
  const jStat: {
    normal: {
      inv(probability: number, mean: number, deviation: number): number;
      cdf(value: number, mean: number, deviation: number): number;
    };
    studentt: { inv(probability: number, degreesOfFreedom: number): number };
  };
  export default jStat;
}
