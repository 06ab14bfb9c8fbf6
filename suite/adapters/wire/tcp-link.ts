import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { messageOf, UserError } from "../../user-error.js";
import { type Link, LinkClosed, within } from "./link.js";

export interface Address {
  readonly host: string;
  readonly port: number;
}

const LOOPBACK = "127.0.0.1";

/** `[HOST:]PORT`, with an IPv6 host in brackets. */
export function parseAddress(flag: string, text: string): Address {
  const match = /^(?:\[([^\]]+)\]:|([^:]+):)?(\d+)$/.exec(text);
  const port = Number(match?.[3]);
  if (!match || port < 1 || port > 65535) {
    throw new UserError(`${flag} takes [HOST:]PORT with a port from 1 to 65535, not "${text}".`);
  }
  return { host: match[1] ?? match[2] ?? LOOPBACK, port };
}

function socketLink(socket: Socket): Link {
  let reason = "the host closed the connection";
  socket.setNoDelay(true).on("error", (error) => {
    reason = `the connection to the host broke (${error.message})`;
  });
  return {
    incoming: socket,
    send: (bytes) => socket.write(bytes),
    explainEnd: async () => reason,
    async close() {
      socket.destroy();
    },
  };
}

/** One attempt. Throws `LinkClosed` when another might succeed. */
export async function dial({ host, port }: Address, seconds: number): Promise<Link> {
  const socket = connect(port, host);
  try {
    if (!(await within(seconds, once(socket, "connect")))) throw new Error("no answer");
    return socketLink(socket);
  } catch (error) {
    socket.destroy();
    if ((error as NodeJS.ErrnoException).code === "ENOTFOUND") throw new UserError(`--connect: ${host} is unknown.`);
    throw new LinkClosed(messageOf(error));
  }
}

/** Takes one connection and stops listening, so that the next adapter can have the port. */
export async function awaitCaller({ host, port }: Address, seconds: number): Promise<Link> {
  const server = createServer();
  server.maxConnections = 1;
  const caller = new Promise<Link>((resolve) => server.once("connection", (socket) => resolve(socketLink(socket))));
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new UserError(`cannot listen on ${host}:${port} (${messageOf(error)}).`);
  }
  const link = await within(seconds, caller);
  server.close();
  if (!link) throw new LinkClosed("no host dialled in");
  return link;
}
