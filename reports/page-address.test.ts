import { encode } from "uqr";
import { expect, it } from "vitest";
import { invitationText } from "./page-address.js";

const addresses = ["http://192.0.2.7:81/token", "http://198.51.100.1:81/token"];
const invitation = { addresses, waitSeconds: 120, withCode: true, color: false };

it("gives every address, and a QR code of the first whose blocks are the light modules", async () => {
  const text = await invitationText(invitation);
  expect(text.match(/http:\S+/g)).toEqual(addresses);
  const lines = text.split("\n").filter((line) => line.startsWith("█"));
  const dark = lines.flatMap((line) => ["█▀", "█▄"].map((light) => [...line].map((block) => !light.includes(block))));
  expect(dark).toEqual(encode(addresses[0], { border: 4 }).data.slice(0, -1));
});

it("sets the code's colours on a terminal, which may be a light one", async () => {
  expect(await invitationText({ ...invitation, color: true })).toContain("\x1b[97;40m█");
});

it("states the wait, and has no code unless asked", async () => {
  const text = await invitationText({ ...invitation, withCode: false });
  expect(text).toContain("120 s");
  expect(text).not.toContain("█");
});
