import { quoted } from "../files/file-error.js";
import { UserError } from "../user-error.js";

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export const SHARD_LIMIT = 10_000;

export function parseShard(text: string): Shard {
  const match = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text);
  if (!match) throw new UserError(`--shard takes I/N, such as 1/4, not ${quoted(text)}.`);
  const [index, count] = [Number(match[1]), Number(match[2])];
  if (count < 1 || count > SHARD_LIMIT) throw new UserError(`--shard ${text}: N must be from 1 to ${SHARD_LIMIT}.`);
  if (index < 1 || index > count) throw new UserError(`--shard ${text}: shards are numbered from 1 to ${count}.`);
  return { index, count };
}

/** Depends on the id alone, so a new case moves no other. */
export function inShard(id: string, shard: Shard): boolean {
  return (hash(id) % shard.count) + 1 === shard.index;
}

/** 32-bit FNV-1a. Its low bits mix poorly, so the high half is folded in. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value ^ (value >>> 16)) >>> 0;
}
