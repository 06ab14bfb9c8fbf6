import { expect, it } from "vitest";
import { UserError } from "../user-error.js";
import { inShard, parseShard } from "./shard.js";

const shardsOf = (id, count) =>
  Array.from({ length: count }, (_, index) => index + 1).filter((index) => inShard(id, { index, count }));

it("parses I/N", () => {
  expect(parseShard(" 2 / 4 ")).toEqual({ index: 2, count: 4 });
});

it.each(["0/4", "5/4", "1/0", "1", "a/b", "1.5/2", "-1/2", "1/10001"])("refuses %s", (text) => {
  expect(() => parseShard(text)).toThrow(UserError);
});

it.each([1, 2, 7, 16])("puts each id in one of %d shards of about equal size", (count) => {
  const placed = Array.from({ length: 4000 }, (_, index) => shardsOf(`wrap.2d.case_${index}`, count));
  expect(placed.every((shards) => shards.length === 1)).toBe(true);
  for (let index = 1; index <= count; index++) {
    const size = placed.filter(([shard]) => shard === index).length;
    expect(Math.abs((size * count) / placed.length - 1)).toBeLessThan(0.2);
  }
});

it("follows the documented hash", () => {
  // FNV-1a of "foobar" is 0xbf9cf968, and 0xf968 xor 0xbf9c is 0x46f4.
  expect(shardsOf("foobar", 1000)).toEqual([(0xbf9c46f4 % 1000) + 1]);
});
