/** Offers a port over TCP, to programs on this computer only. */
import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { reasonOf } from "../messages.js";
import { streamSink, type StreamPort } from "../../hosts/desktop/stream-port.js";
import type { PortServer } from "./server.js";

const LOOPBACK = "127.0.0.1";

/** The one line that a second client gets. */
export const BUSY_REPLY = "error: another program has this port open";

/** Any web page can have a browser post text to a local port, and its lines must not run as commands. */
const WEB_REQUEST = /^(GET|HEAD|POST|OPTIONS) \//;

/** Serves one client at a time, as a serial port does. Port number 0 picks a free one. */
export async function offerOnLoopback(port: StreamPort, number: number): Promise<PortServer> {
  let client: Socket | undefined;
  // Sockets may be half open, so that `echo status | nc` still gets its reply after it has stopped sending.
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    if (client && !client.readableEnded && !client.destroyed) {
      socket.resume().end(`${BUSY_REPLY}\r\n`);
      return;
    }
    client?.destroy();
    client = socket;
    serve(socket, port);
  });
  await once(server.listen(number, LOOPBACK), "listening").catch((error: unknown) => {
    throw new Error(`cannot listen on port ${number}: ${reasonOf(error)}`);
  });
  port.address = `tcp://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    close() {
      client?.destroy();
      server.close();
    },
  };
}

/** How long a client that has stopped sending may stay silent before it is dropped. */
const LINGER_MS = 500;

function serve(socket: Socket, port: StreamPort): void {
  const sink = streamSink(socket);
  port.sink = sink;
  socket.on("close", () => {
    if (port.sink === sink) port.sink = undefined;
  });
  socket.on("end", () => socket.setTimeout(LINGER_MS, () => socket.destroy()));
  socket.once("data", (first: Buffer) => {
    if (WEB_REQUEST.test(first.toString("latin1", 0, 16))) {
      socket.destroy();
      return;
    }
    port.listenTo(socket);
    port.receive(first);
  });
}
