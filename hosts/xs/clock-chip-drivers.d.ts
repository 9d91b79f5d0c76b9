// The SDK has no types for its clock chip drivers.
declare module "embedded:RTC/DS3231" {
  export default class DS3231 {
    constructor(options: { clock: object });
    time: number | undefined;
    close(): void;
  }
}
