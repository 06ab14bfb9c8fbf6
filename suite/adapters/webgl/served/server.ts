import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { networkInterfaces } from "node:os";
import type { WebSocket } from "ws";
import { messageOf, UserError } from "../../../user-error.js";
import { within } from "../../wire/link.js";
import type { Address } from "../../wire/tcp-link.js";
import { pageAddresses } from "./address.js";
import { pageDocument } from "./document.js";

export interface PageServer {
  /** Each holds the token. The likeliest to work from another device is first. */
  readonly addresses: readonly string[];
  close(): Promise<void>;
}

/** A reply holds the pixels of one case, which take a small part of this. */
export const MOST_MESSAGE_BYTES = 8 * 2 ** 20;
const CLOSE_SECONDS = 1;

/** A page of another site may not connect. A client that is no browser sends no Origin, and the token decides. */
function isSameOrigin({ headers: { origin, host } }: IncomingMessage): boolean {
  return origin === undefined || origin === `http://${host}` || origin === `https://${host}`;
}

/**
 * Serves the page and its socket at one random path, and nothing anywhere else. Host is not checked: a name that is
 * made to resolve to this machine still lacks the token, and tunnels and forwarded ports have names of their own.
 */
export async function servePage(
  { host, port }: Address,
  onSocket: (socket: WebSocket, pageId: string) => void,
): Promise<PageServer> {
  // Loaded here, so that no other target waits for them.
  const [{ createServer }, { randomBytes, timingSafeEqual }, { WebSocketServer }] = await Promise.all([
    import("node:http"),
    import("node:crypto"),
    import("ws"),
  ]);
  const path = `/${randomBytes(16).toString("hex")}`;
  const hasToken = ({ url = "" }: IncomingMessage): boolean => {
    const asked = Buffer.from(url.replace(/\/?(\?.*)?$/, ""));
    return asked.length === path.length && timingSafeEqual(asked, Buffer.from(path));
  };
  const { html, headers } = pageDocument(randomBytes(16).toString("hex"));

  const server = createServer((request, response) => {
    if (hasToken(request)) response.writeHead(200, headers).end(html);
    else response.writeHead(404).end();
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  server.on("upgrade", (request, stream, head) => {
    if (!hasToken(request) || !isSameOrigin(request)) {
      stream.on("error", () => {}).end("HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n", () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      // An error is followed by `close`.
      socket.on("error", () => {});
      onSocket(socket, request.url?.split("?")[1] ?? "");
    });
  });
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw new UserError(`cannot listen on ${host}${port ? `, port ${port}` : ""} (${messageOf(error)}).`);
  });

  const bound = server.address() as AddressInfo;
  return {
    addresses: pageAddresses({ host: bound.address, port: bound.port }, path, networkInterfaces()),
    async close(): Promise<void> {
      server.close().closeAllConnections();
      // The last message gets a moment to arrive. A device that sleeps would never answer.
      for (const socket of sockets.clients) socket.close();
      await within(CLOSE_SECONDS, new Promise((resolve) => sockets.close(resolve)));
      for (const socket of sockets.clients) socket.terminate();
    },
  };
}
