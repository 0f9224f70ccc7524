// Lines of words to and from the test. All of it blocks, so emulated time waits for an answer.
// Importing `node:process` would make standard input non-blocking: use the global.

import { Buffer } from 'node:buffer';
import { readSync, writeSync } from 'node:fs';

const chunk = Buffer.alloc(65536);
let unread = '';

/** @param {(string | number)[]} words */
export function send(...words) {
  writeSync(1, `${words.join(' ')}\n`);
}

/**
 * The next line. The process ends with its input.
 * @returns {{ name: string, numbers: number[] }}
 */
export function receive() {
  while (!unread.includes('\n')) {
    const length = readSync(0, chunk);
    if (length === 0) process.exit();
    unread += chunk.toString('ascii', 0, length);
  }
  const end = unread.indexOf('\n');
  const [name, ...numbers] = unread.slice(0, end).split(' ');
  unread = unread.slice(end + 1);
  return { name, numbers: numbers.map(Number) };
}

/**
 * Sends an event, and returns the number that answers it.
 * @param {(string | number)[]} words
 */
export function ask(...words) {
  send(...words);
  return receive().numbers[0];
}
