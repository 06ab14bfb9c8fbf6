import { isIPv6 } from "node:net";
import type { NetworkInterfaceInfo } from "node:os";
import { UserError } from "../../../user-error.js";
import type { Address } from "../../wire/tcp-link.js";

type Interfaces = NodeJS.Dict<readonly Pick<NetworkInterfaceInfo, "address" | "family" | "internal">[]>;

const LOOPBACK = "127.0.0.1";
/** The interfaces of containers, virtual machines and tunnels, which a phone can seldom reach. */
const VIRTUAL =
  /^(docker|br-|veth|virbr|vmnet|vboxnet|lx[cd]|cni|podman|bridge|u?tun|wg|tailscale|zt|vmware|virtualbox)/i;
const LINK_LOCAL = /^(169\.254\.|fe[89ab].:)/i;

/** `HOST`, `PORT` or `HOST:PORT`. Port 0 stands for any free one. */
export function parseListen(given: string = LOOPBACK): Address {
  const text = given.trim();
  if (isIPv6(text)) return { host: text, port: 0 };
  const match = /^(?:\[([^\]]+)\]|([\w.-]+))(?::(\d+))?$/.exec(text.replace(/^:?(\d+)$/, `${LOOPBACK}:$1`));
  const port = Number(match?.[3] ?? 0);
  if (!match || port > 65535) {
    throw new UserError(`--listen takes HOST, PORT or HOST:PORT with a port up to 65535, not "${given}".`);
  }
  return { host: match[1] ?? match[2], port };
}

function reachableHosts(bound: string, interfaces: Interfaces): string[] {
  if (bound !== "0.0.0.0" && bound !== "::") return [bound];
  const hosts = Object.entries(interfaces).flatMap(([name, addresses = []]) =>
    addresses
      .filter(
        ({ address, family, internal }) =>
          !internal && !LINK_LOCAL.test(address) && (family === "IPv4" || bound === "::"),
      )
      .map(({ address, family }) => ({ address, rank: 2 * Number(VIRTUAL.test(name)) + Number(family === "IPv6") })),
  );
  return hosts.length === 0 ? [LOOPBACK] : hosts.sort((a, b) => a.rank - b.rank).map(({ address }) => address);
}

/** The addresses of a page whose server is bound as given, with the likeliest to work from a phone first. */
export function pageAddresses({ host, port }: Address, path: string, interfaces: Interfaces): string[] {
  return reachableHosts(host, interfaces).map((each) => `http://${isIPv6(each) ? `[${each}]` : each}:${port}${path}`);
}
