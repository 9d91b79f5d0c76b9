/** The apps in cases.js, in the order of their numbers. */
export const CASES = [
  "module, before start",
  "module, after start",
  "main, before start",
  "main, between createHost and start",
  "main, after start",
  "async main",
  "a timer",
  "a promise that nothing awaits",
  "analog",
  "sensor",
];
