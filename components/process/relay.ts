/**
 * The thread that tends one program. A pipe holds less than a frame, so the stepping thread could not both feed it and
 * step the other components; nor could it keep time.
 */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Frame } from './frames.js';
import { type Ending, Program, type Question } from './program.js';

/** A request, or the call to stop at once. */
export type Order = Question | 'stop';
/** An answer, some output to echo, or the end. */
export type News = Frame | string | Ending;

const port = parentPort as MessagePort;
const program = new Program(workerData, (news) =>
  port.postMessage(news, typeof news === 'string' ? [] : [news.values.buffer]),
);
port.on('message', (order: Order) => (order === 'stop' ? program.end({}) : program.ask(order)));
port.postMessage(await program.ended);
