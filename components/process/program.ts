/** A running program: its pipes, its time-outs, and its end. */
import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../coupler/core/errors.js';
import { endFamily, GRACE } from './family.js';
import { AnswerReader, encode, type Frame, printable } from './frames.js';

const KEPT_LINES = 25;
const KEPT_CHARACTERS = 4000;
const BEAT = 100; // [ms]

export interface Launch {
  readonly command: readonly string[];
  readonly folder: string;
  readonly environment: NodeJS.ProcessEnv;
  readonly echo: boolean;
}

export interface Question {
  readonly frame: Frame;
  /** The numbers of values that the answer may have. */
  readonly counts: readonly number[];
  /** [s] */
  readonly timeout: number;
}

/** How a program ended. */
export interface Ending {
  /** The end of a sentence about it; undefined if it closed when asked to. */
  readonly fault?: string;
  readonly cause?: 'launch' | 'timeout';
  /** The last of its standard error. */
  readonly output: string;
}

export class Program {
  /** Settles once none of its processes is left. */
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly guard: ChildProcess;
  private finish: (ending: Ending) => void = () => undefined;
  private verdict?: Omit<Ending, 'output'>;
  private swept?: Promise<unknown>;
  private reader?: AnswerReader;
  private timer?: NodeJS.Timeout;
  private isClosing = false;
  private output = '';

  constructor(
    { command, folder, environment, echo }: Launch,
    private readonly tell: (news: Frame | string) => void,
  ) {
    this.ended = new Promise((resolve) => {
      this.finish = resolve;
    });
    // Each has a session of its own, so that Ctrl-C reaches the run alone, and that can still finish its interval.
    this.guard = spawn(process.execPath, [fileURLToPath(new URL('guard.js', import.meta.url))], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env: { ...process.env, NODE_OPTIONS: '' },
    });
    this.child = spawn(command[0], command.slice(1), { detached: true, cwd: folder, env: environment });
    const { child, guard } = this;
    for (const each of [guard, child])
      each.on('error', (error) => this.end({ fault: (error as NodeJS.ErrnoException).code, cause: 'launch' }));
    // A broken pipe is only the first sign of an exit.
    for (const pipe of [guard.stdin, child.stdin]) pipe?.on('error', () => undefined);
    guard.stdin?.write(String(child.pid));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.output = (this.output + text).slice(-KEPT_CHARACTERS);
      if (echo) tell(text);
    });
    child.on('exit', async (code, signal) => {
      await this.sweep();
      const fault = signal ? `was killed by ${signal}` : `ended with exit code ${code}`;
      await this.end(this.isClosing && code === 0 ? {} : { fault: fault + (this.reader?.progress ?? '') });
    });
  }

  ask({ frame, counts, timeout }: Question): void {
    if (this.verdict) return;
    this.isClosing = frame.kind === 'close';
    if (!this.reader) this.child.stdout.on('data', (chunk) => this.read(chunk));
    this.reader = new AnswerReader(frame, counts);
    for (const part of encode(frame)) this.child.stdin.write(part);
    if (this.isClosing) this.child.stdin.end();
    // Beats are counted, not the clock's time, so that a job that was suspended does not time out as it wakes.
    let beats = 0;
    this.timer = setInterval(() => {
      if (++beats * BEAT < 1000 * timeout) return;
      const fault = `did not ${this.isClosing ? 'end' : 'answer'} within ${timeout} s${this.reader?.progress}`;
      void this.end({ fault, cause: 'timeout' });
    }, BEAT);
  }

  /** The first verdict stands. */
  async end(verdict: Omit<Ending, 'output'>): Promise<void> {
    if (this.verdict) return;
    this.verdict = verdict;
    clearInterval(this.timer);
    await this.sweep();
    const lines = printable(this.output.replace(/\r\n?/g, '\n')).trimEnd().split('\n');
    this.finish({ ...verdict, output: lines.slice(-KEPT_LINES).join('\n') });
  }

  private read(chunk: Buffer): void {
    if (this.verdict || this.isClosing) return;
    try {
      const frame = this.reader?.push(chunk);
      if (!frame) return;
      clearInterval(this.timer);
      this.tell(frame);
    } catch (error) {
      void this.end({ fault: messageOf(error) });
    }
  }

  /** Ends every process, and reads what they left in the pipes. */
  private sweep(): Promise<unknown> {
    const { child, guard } = this;
    const closing = (each: ChildProcess): Promise<unknown> => new Promise((resolve) => each.once('close', resolve));
    this.swept ??= (async () => {
      const closed = Promise.all([child, guard].map((each) => each.pid && closing(each)));
      if (child.pid) await endFamily(child.pid);
      guard.kill('SIGKILL');
      await Promise.race([closed, setTimeout(GRACE)]);
    })();
    return this.swept;
  }
}
