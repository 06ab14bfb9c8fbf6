import { describe, expect, it } from "vitest";
import { pageAddresses, parseListen } from "./address.js";

describe("--listen", () => {
  it.each([
    [undefined, "127.0.0.1", 0],
    ["8080", "127.0.0.1", 8080],
    [":8080", "127.0.0.1", 8080],
    ["0.0.0.0", "0.0.0.0", 0],
    [" 192.0.2.7:8080 ", "192.0.2.7", 8080],
    ["desk.example:0", "desk.example", 0],
    ["::", "::", 0],
    ["[::1]:8080", "::1", 8080],
  ])("reads %j as host %s, port %d", (text, host, port) => {
    expect(parseListen(text)).toEqual({ host, port });
  });

  it.each(["", "65536", "desk:", "desk:http", "http://desk:80", "a b"])("refuses %j", (text) => {
    expect(() => parseListen(text)).toThrow("--listen takes HOST, PORT or HOST:PORT");
  });
});

describe("the page's addresses", () => {
  const entry = (address, internal = false) => ({ address, family: address.includes(":") ? "IPv6" : "IPv4", internal });
  const lo = [entry("127.0.0.1", true), entry("::1", true)];
  const interfaces = {
    lo,
    docker0: [entry("198.51.100.1")],
    "vEthernet (WSL)": [entry("203.0.113.1")],
    eth0: [entry("169.254.7.7")],
    wlan0: [entry("fe80::1"), entry("2001:db8::7"), entry("192.0.2.7")],
  };
  const hosts = (host, given = interfaces) =>
    pageAddresses({ host, port: 81 }, "/token", given).map((address) => /^http:\/\/(.*):81\/token$/.exec(address)[1]);

  it("put a real network before those of containers, and leave out what a phone cannot use", () => {
    expect(hosts("0.0.0.0")).toEqual(["192.0.2.7", "198.51.100.1", "203.0.113.1"]);
    expect(hosts("::")).toEqual(["192.0.2.7", "[2001:db8::7]", "198.51.100.1", "203.0.113.1"]);
  });

  it("are only the one that was asked for", () => {
    expect(hosts("198.51.100.1")).toEqual(["198.51.100.1"]);
    expect(hosts("::1")).toEqual(["[::1]"]);
  });

  it("are loopback on a machine with no network", () => {
    expect(hosts("0.0.0.0", { lo })).toEqual(["127.0.0.1"]);
  });
});
