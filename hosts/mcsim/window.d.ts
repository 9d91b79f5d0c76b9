/** What the mcsim host needs of its window. A manifest gives this name to the module that draws one. */
declare module "glowbus/window" {
  /** Gives the function that answers each message from the window. `runLine` returns a line's error, if any. */
  export function createWindow(
    runner: import("glowbus/runner/runner").Runner,
    board: import("glowbus/hosts/virtual/board").VirtualBoard,
    runLine: (line: string) => string | undefined,
  ): (message: string) => string;
}
