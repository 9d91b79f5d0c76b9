/** Keeps a console port open to other programs, on a pseudo-terminal or a TCP port, until it is closed. */
export interface PortServer {
  close(): void;
}
