import type { Shell } from "../suite/results/run-record.js";

const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** As C and `$'...'` read them: each byte of what cannot be printed, in octal. */
export function withOctalEscapes(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    Array.from(new TextEncoder().encode(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
}

/** A path that begins with a hyphen would be read as a flag. */
export function pathWord(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

/** Control characters become `$'...'` escapes, so that what is shown is what runs. */
function posixWord(word: string): string {
  // A leading "=" is left out because zsh expands it to a program's path.
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (word.search(UNPRINTABLE) < 0) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${withOctalEscapes(word.replace(/['\\]/g, "\\$&"))}'`;
}

/** PowerShell reads a comma as a list, splits `-a.b` at the dot, and takes curly quotes for quotes. */
function powershellWord(word: string): string {
  if (/^(-[\w-]+|[\w./\\][\w+=:./\\-]*)$/.test(word)) return word;
  if (word.search(UNPRINTABLE) < 0) return `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
  const units = (character: string): string => character.replace(/[\s\S]/g, (unit) => `$([char]${unit.charCodeAt(0)})`);
  return `"${word.replace(/[`$"\u201c-\u201e]/g, "`$&").replace(UNPRINTABLE, units)}"`;
}

/** cmd has no way to write a control character. */
const forCmd = (text: string): string => text.replace(UNPRINTABLE, "?");

/** Quoted for the C runtime, which splits the line. cmd expands %NAME% even in quotes, so a % stands outside them. */
function cmdWord(word: string): string {
  if (/^[\w@+:./\\-]+$/.test(word)) return word;
  const quoted = (part: string): string => `"${part.replace(/\\+(?="|$)/g, "$&$&").replaceAll('"', '""')}"`;
  const parts = forCmd(word).split("%");
  return parts.map((part) => (part === "" && parts.length > 1 ? "" : quoted(part))).join("^%");
}

interface Syntax {
  word(word: string): string;
  /** What goes before a command to give it a variable. */
  setting(name: string, value: string): string;
  /** What runs a second command if the first worked. */
  after(first: string, second: string): string;
}

const SYNTAX: Readonly<Record<Shell, Syntax>> = {
  posix: {
    word: posixWord,
    setting: (name, value) => `${name}=${posixWord(value)} `,
    after: (first, second) => `${first} && ${second}`,
  },
  cmd: {
    word: cmdWord,
    setting: (name, value) => `set ${name}=${forCmd(value).replace(/[\^&|<>()"%]/g, "^$&")}&& `,
    after: (first, second) => `${first} && ${second}`,
  },
  powershell: {
    word: powershellWord,
    setting: (name, value) => `$env:${name} = ${powershellWord(value).replace(/^[^'"].*/, "'$&'")}; `,
    // Windows PowerShell 5 has no &&.
    after: (first, second) => `${first}; if ($?) { ${second} }`,
  },
};

/** One printable line. `env` has `NAME=value` for each variable that the command needs. */
export function commandLine(words: readonly string[], shell: Shell = "posix", env: readonly string[] = []): string {
  const { word, setting } = SYNTAX[shell];
  const settings = env.map((pair) => setting(pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)));
  return settings.join("") + words.map(word).join(" ");
}

export function inSequence(shell: Shell, first: string, second: string): string {
  return SYNTAX[shell].after(first, second);
}
